"""Finding the header among a sheet's rows."""

from collections import Counter
from dataclasses import dataclass

from ...errors import InputError, quoted
from . import vocabulary as words
from .numerals import is_number
from .options import Options
from .sheets import SAMPLE, Row, read_sheet

_MOST_ABOVE = 40
_ROWS_LISTED = 10  # so that a note stays short


@dataclass(frozen=True)
class DataTable:
    """`rows` holds each data row's number in the file. Without a header, the names are "column 1" and so on."""

    names: list[str]
    columns: list[list[str]]
    rows: list[int]
    has_header: bool
    delimiter: str
    notes: list[str]


def read_table(content: bytes, options: Options) -> DataTable:
    sheet = read_sheet(content, options)
    notes = list(sheet.notes)
    rows = [row for row in sheet.rows if not _is_comment(row)]
    if comments := [number for number, _ in filter(_is_comment, sheet.rows)]:
        notes.append(f"Skipped as comments, since they start with #: {_listed(comments)}.")
    if not any(is_number(cell) for _, cells in rows[:SAMPLE] for cell in cells):
        raise InputError("there are no numbers in this file: it needs a column of times")
    header, first = _find_header(rows)
    if above := [number for index, (number, _) in enumerate(rows[:first]) if index != header]:
        notes.append(f"Skipped as a title or units: {_listed(above)}.")
    labels, rows = [] if header is None else rows[header][1], rows[first:]
    if not rows:
        raise InputError("there are no rows of data below the header")
    width = max(len(labels), *(len(cells) for _, cells in rows))
    # An unquoted 1,150 in a comma file shifts the cells after it.
    usual = max(len(labels), Counter(len(cells) for _, cells in rows).most_common(1)[0][0])
    if sheet.delimiter == "," and (ragged := next((row for row in rows if len(row[1]) > (len(labels) or usual)), None)):
        raise InputError(f"row {ragged[0]} has more cells than there are columns: {quoted(','.join(ragged[1]))}")
    columns = [[cells[n] if n < len(cells) else "" for _, cells in rows] for n in range(width)]
    names = [" ".join((labels[n] if n < len(labels) else "").split()) or f"column {n + 1}" for n in range(width)]
    return DataTable(names, columns, [number for number, _ in rows], header is not None, sheet.delimiter, notes)


def _is_comment(row: Row) -> bool:
    """But "#" alone heads a column of row numbers, and "#12" or "#N/A" is a cell."""
    first = row[1][0]
    return first.startswith(("# ", "##")) and not any(map(is_number, row[1][1:]))


def _listed(numbers: list[int]) -> str:
    noun = "rows" if len(numbers) > 1 else "row"
    listed = ", ".join(map(str, numbers[:_ROWS_LISTED]))
    if len(numbers) > _ROWS_LISTED:
        listed += ", …"
    return f"{noun} {listed}"


def _find_header(rows: list[Row]) -> tuple[int | None, int]:
    """The places in `rows` of the header, if there is one, and of the first row of data."""
    filled = [sum(map(bool, cells)) for _, cells in rows[:SAMPLE]]
    usual = Counter(filled[len(filled) // 2 :]).most_common(1)[0][0]
    candidates, first_data = [], None
    for index, (_, cells) in enumerate(rows[:_MOST_ABOVE]):
        lead = next(filter(None, cells))
        if not _is_data(cells):
            known = sum(words.mentions(cell, words.TIME | words.STATUS | words.COUNT) for cell in cells)
            # Below something like "Units, 70", only a row that names its columns can be the header.
            if filled[index] >= min(usual, 2) and (first_data is None or known):
                merit: tuple[int, ...] = (known,)
                if usual <= 1:
                    # In a lone column, words with a number in them may be a bad cell below the true header.
                    merit = (known > 0, not any(map(str.isdecimal, lead)))
                candidates.append((filled[index] >= usual, merit, index))
        else:
            first_data = index if first_data is None else first_data
            if _is_data([lead]) and not (filled[index] < usual and is_number(lead) and index == 0):
                break
    units = [index for index in range(len(rows[:_MOST_ABOVE])) if all(c[:1] in "([" for c in rows[index][1])]
    header = max((c for c in candidates if c[2] not in units), default=None)
    if header is None:
        return None, first_data or 0
    place = header[2]
    if place + 1 in units:
        return place, place + 2
    return place, place + 1


def _is_data(cells: list[str]) -> bool:
    """A row with a bad time is still data, so that it is reported rather than taken for a title."""
    if any(is_number(cell) or (cell.startswith("#") and cell.endswith(("!", "?"))) for cell in cells):
        return True
    if any(words.mentions(cell, words.TIME) for cell in cells if not cell[:1].isdecimal()):
        return False
    filled = [cell for cell in cells if cell]
    values = words.FAILED | words.SUSPENDED | words.MISSING | {""}
    return any(
        words.key(cell) in values - words.STATUS or (cell[0].isdecimal() and len(cell.split()) < 3) for cell in filled
    )
