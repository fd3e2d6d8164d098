"""Two ways of writing a censored life in one cell: 1408+ for a survivor, and 200-400 for an interval."""

import re
from dataclasses import replace

from . import vocabulary as words
from .dates import is_date
from .numerals import is_number
from .sheets import SAMPLE
from .table import DataTable

_RANGE = re.compile(r"([\d.,]+)\s*(?:-|–|to)\s*([\d.,]+)")


def spelled_out(table: DataTable) -> DataTable:
    """What the shorthand says goes into a new last column. It is looked for only where a header names a time."""
    timed = [
        number
        for number, name in enumerate(table.names)
        if words.mentions(name, words.TIME) and any(table.columns[number])
    ]
    if len(timed) != 1 or any(words.key(name) in words.STATUS - words.FAILURES for name in table.names):
        return table
    (time,) = timed
    cells, name = table.columns[time], table.names[time]
    if any(cell.endswith("+") and is_number(cell[:-1].strip()) for cell in cells):
        ages = [cell.removesuffix("+").strip() for cell in cells]
        title, added = "Status", ["S" if cell.endswith("+") else "F" for cell in cells]
        note = f"In {name!r}, a + marks a unit that was still working."
    elif all(_is_range(cell) for cell in cells[:SAMPLE]):
        ends = [found.groups() if (found := _RANGE.fullmatch(cell)) else ("", cell) for cell in cells]
        title, added, ages = "Last seen working", [low for low, _ in ends], [high for _, high in ends]
        note = f"Each cell of {name!r} is read as an interval."
    else:
        return table
    columns = [*table.columns[:time], ages, *table.columns[time + 1 :], added]
    return replace(table, names=[*table.names, title], columns=columns, notes=[*table.notes, note])


def _is_range(cell: str) -> bool:
    return bool(_RANGE.fullmatch(cell)) and not is_date(cell)
