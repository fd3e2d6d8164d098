"""From a table's cells to times, statuses and counts. Every row is used or reported."""

from collections import Counter
from dataclasses import dataclass

import numpy as np

from ...errors import InputError, quoted
from ...numerics.arrays import Bools, Floats
from ...schema.parameters import LARGEST, SMALLEST
from . import vocabulary as words
from .numerals import decimal_mark, value_of
from .options import Options, Question
from .roles import Column, assign, status_key
from .table import DataTable

MOST_COUNT = 10**9
DECIMALS = {"point": ".", "comma": ",", ".": ".", ",": ","}
_ROWS_LISTED, _COLUMNS_LISTED, _VALUES_LISTED = 5, 12, 8  # so that a message stays short


@dataclass(frozen=True, eq=False)
class LifeData:
    """A row stands for `counts` units that failed at its time, or were still working then."""

    times: Floats
    failed: Bools
    counts: Floats
    rows: list[int]
    notes: tuple[str, ...] = ()

    @property
    def failures(self) -> int:
        return int(self.counts[self.failed].sum())

    @property
    def suspensions(self) -> int:
        return int(self.counts[~self.failed].sum())


def interpret(table: DataTable, options: Options) -> LifeData:
    """Raises Question where the table can be read in more than one way."""
    roles, notes = assign(table, options), list(table.notes)
    notes.append(f"Times are from {quoted(roles.time.name)}.")
    times = _numbers(table, roles.time, options, notes)
    usable = (times == 0) | ((times >= SMALLEST) & (times <= LARGEST))
    _refuse(table, roles.time, ~usable, f"is not a time from 0 to {LARGEST:g}")
    failed, counts = np.ones(len(times), dtype=bool), np.ones(len(times))
    if roles.status:
        failed = _failed(table, roles.status, options, notes)
    else:
        notes.append("There is no status column, so every row is a failure.")
    if roles.count:
        notes.append(f"Counts are from {quoted(roles.count.name)}.")
        counts = _numbers(table, roles.count, options, notes)
        whole = (counts >= 0) & (counts <= MOST_COUNT) & (counts == np.floor(counts))
        _refuse(table, roles.count, ~whole, f"is not a whole number from 0 to {MOST_COUNT:,}")
    if roles.unused:
        notes.append(f"Not used: {', '.join(quoted(column.name) for column in roles.unused[:_COLUMNS_LISTED])}.")
    if idle := int(counts[(times == 0) & ~failed].sum()):
        notes.append(f"{idle:,} suspensions at time zero are counted, but say nothing about the life.")
    return LifeData(times, failed, counts, table.rows, tuple(notes))


def _numbers(table: DataTable, column: Column, options: Options, notes: list[str]) -> Floats:
    if options.decimal is None:
        decimal, note = decimal_mark(column.cells, table.rows, table.delimiter)
        notes += [note] if note else []
    elif (decimal := DECIMALS.get(options.decimal, "")) == "":
        raise InputError(f"the decimal mark must be point or comma, not {quoted(options.decimal)}")
    values = {cell: value_of(cell, decimal) for cell in set(column.cells)}
    return np.array([values[cell] for cell in column.cells])


def _refuse(table: DataTable, column: Column, bad: Bools, problem: str) -> None:
    places = np.flatnonzero(bad).tolist()
    if places:
        cell, others = column.cells[places[0]], places[1:]
        rows = ", ".join(str(table.rows[place]) for place in others[:_ROWS_LISTED])
        if len(others) > _ROWS_LISTED:
            rows += ", …"
        more = f" (and {len(others):,} more like it: rows {rows})" if others else ""
        what = quoted(cell) if cell else "an empty cell"
        raise InputError(f"row {table.rows[places[0]]}, {quoted(column.name)}: {what} {problem}{more}")


def _failed(table: DataTable, column: Column, options: Options, notes: list[str]) -> Bools:
    keys = {cell: status_key(cell) for cell in set(column.cells)}
    cells = [keys[cell] for cell in column.cells]
    seen = Counter(cells)
    failing, surviving = _meanings(column, seen, options)
    unknown = np.array([cell not in failing and cell not in surviving for cell in cells])
    try:
        _refuse(table, column, unknown, "is not known as failed or as suspended")
    except InputError as error:
        raise Question(f"{error}; correct it, or list the values that mean suspended", "suspended") from None
    marks = [", ".join(map(quoted, sorted(side & seen.keys()))) or "nothing" for side in (failing, surviving - failing)]
    notes.append(f"In {quoted(column.name)}, {marks[0]} means failed and {marks[1]} suspended.")
    return np.array([cell in failing for cell in cells])


def _meanings(column: Column, seen: Counter[str], options: Options) -> tuple[set[str], set[str]]:
    """The values that mean failed, and those that mean suspended."""
    failing, surviving = ({status_key(value) for value in side} for side in (options.failed, options.suspended))
    values = [value for value, _ in seen.most_common() if value]
    listed = ", ".join(map(quoted, sorted(values)[:_VALUES_LISTED]))
    if failing & surviving:
        raise InputError(f"{quoted(min(failing & surviving))} cannot mean both failed and suspended")
    if failing and not failing & seen.keys():
        raise InputError(f"there are no failures: {quoted(column.name)} holds {listed}, never {quoted(min(failing))}")
    if failing and not failing <= words.FAILED:
        # One other value is the other status. A third may be a slip, unless the user has listed it.
        others = [value for value in values if value not in failing | words.SUSPENDED]
        return failing, surviving | words.SUSPENDED | set([] if surviving else others[:1])
    header = words.key(column.name)
    if not failing and set(values) <= words.YES | words.NO and header in ("failed", "censored", "suspended"):
        yes, no = set(words.YES), set(words.NO)
        return (yes, no) if header == "failed" else (no, yes)
    if not failing and not words.FAILED & seen.keys() and not set(values) <= words.SUSPENDED:
        why = "tools disagree on whether 1 means failed or censored" if column.numeric else "we do not know these"
        raise Question(f"{quoted(column.name)} holds {listed}, and {why}; say which value means failed", "failed")
    return failing | (words.FAILED - surviving), surviving | words.SUSPENDED
