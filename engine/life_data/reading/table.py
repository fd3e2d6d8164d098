"""Finding the header among a sheet's rows."""

import re
from collections import Counter
from dataclasses import dataclass
from itertools import accumulate, takewhile

from ...errors import InputError, quoted
from . import vocabulary as words
from .numerals import is_number, is_value, value_of
from .options import NONE, Options, Question
from .sheets import SAMPLE, Row, Sheet, read_sheet, rows_listed

_MOST_ABOVE = 40
_HEADINGS = words.TIME | words.STATUS | words.COUNT | words.FAILURES | words.SURVIVORS | words.DEMANDS | words.DATE
_LABELS = "|".join(sorted(words.SUMMARY))
_SUMMARY = re.compile(
    rf"^(?:{_LABELS})(?:\W*$|\s+(?:of\b|\(|{'|'.join(sorted(words.TIME | words.FAILURES))})\b)|\stotal$", re.IGNORECASE
)
_SAME_SUM = 1e-3  # since the rows may have been rounded
_FEWEST_SUMMED = 4  # rows; the sum of fewer may be a life by chance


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
        notes.append(f"Skipped as comments, since they start with #: {rows_listed(comments)}.")
    if not any(is_value(cell) or words.key(cell) in words.STARTED for _, cells in rows[:SAMPLE] for cell in cells):
        raise InputError("there are no numbers in this file: it needs a column of times")
    header, first = _find_header(rows)
    if above := [number for index, (number, _) in enumerate(rows[:first]) if index != header]:
        notes.append(f"Skipped as a title or units: {rows_listed(above)}.")
    labels, rows = [] if header is None else rows[header][1], rows[first:]
    if not (rows := _without_unwanted(sheet, rows, options, notes)):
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


def _without_unwanted(sheet: Sheet, rows: list[Row], options: Options, notes: list[str]) -> list[Row]:
    """Those that are hidden, that sum up the others, or that the user has listed."""
    numbers, skipped = {number for number, _ in rows}, dict[str, list[int]]()
    listed = [each for each in options.skip_row if each != NONE]
    if wrong := [each for each in listed if not (each.isdecimal() and len(each) < 9 and int(each) in numbers)]:
        raise InputError(f"there is no row {quoted(wrong[0])} of data to skip")
    skipped["Skipped, as you asked"] = sorted(map(int, listed))
    skipped["Skipped as a total or an average"] = [number for number, cells in rows if _is_summary(cells)]
    if hidden := sorted(numbers.intersection(sheet.hidden).difference(*skipped.values())):
        if options.hidden_rows is None:
            reason = f"the sheet hides {rows_listed(hidden)}, as a filter would; say whether to use or skip them"
            raise Question(reason, "hidden_rows")
        if options.hidden_rows == "skip":
            skipped["Skipped as hidden"] = hidden
        else:
            notes.append(f"Used, though hidden: {rows_listed(hidden)}.")
    notes += [f"{why}: {rows_listed(own)}." for why, own in skipped.items() if own]
    gone = set[int]().union(*skipped.values())
    rows = [row for row in rows if row[0] not in gone]
    if not options.skip_row and _ends_in_a_sum(rows):
        reason = f"row {rows[-1][0]} is the sum of those above it; list it as a row to skip, or say none"
        raise Question(reason, "skip_row")
    return rows


def _is_summary(cells: list[str]) -> bool:
    """By a label before its first number, such as "Total", "Total hours" or "Site A total"."""
    for cell in cells:
        if cell[:1].isdecimal() or cell[:1] == "#":
            return False
        if len(cell) > 2 and _SUMMARY.search(cell):
            return True
    return False


def _ends_in_a_sum(rows: list[Row]) -> bool:
    filled = [(column, cell) for column, cell in enumerate(rows[-1][1]) if cell] if len(rows) > _FEWEST_SUMMED else []
    if any(words.key(cell) in words.FAILED | words.SUSPENDED | words.IN_SERVICE for _, cell in filled):
        return False
    for column, cell in ((column, cell) for column, cell in filled if is_number(cell)):
        for mark in ".,":
            total = value_of(cell, mark)
            above = (value_of(cells[column], mark) for _, cells in rows[:-1] if column < len(cells) and cells[column])
            # It gives up as soon as the sum is passed, which in a long file is at once.
            sums = list(takewhile(lambda so_far, most=total * (1 + _SAME_SUM): so_far <= most, accumulate(above)))  # type: ignore[misc]
            if len(sums) == len(rows) - 1 and sums[-1] >= total * (1 - _SAME_SUM) > max(sums[-2] - sums[-1] / 2, 1):
                return True
    return False


def _find_header(rows: list[Row]) -> tuple[int | None, int]:
    """The places in `rows` of the header, if there is one, and of the first row of data."""
    filled = [sum(map(bool, cells)) for _, cells in rows[:SAMPLE]]
    usual = Counter(filled[len(filled) // 2 :]).most_common(1)[0][0]
    candidates, first_data = [], None
    numeric = {column for _, cells in rows[1:SAMPLE] for column, cell in enumerate(cells) if is_value(cell)}
    for index, (_, cells) in enumerate(rows[:_MOST_ABOVE]):
        lead = next(filter(None, cells))
        if not _is_data(cells, numeric if first_data is None else set()):
            known = sum(words.mentions(cell, _HEADINGS) for cell in cells)
            # Below something like "Units, 70", only a row that names its columns can be the header.
            if filled[index] >= min(usual, 2) and (first_data is None or known):
                merit: tuple[int, ...] = (known,)
                if usual <= 1:
                    # In a lone column, words with a number in them may be a bad cell below the true header.
                    merit = (known > 0, not any(map(str.isdecimal, lead)))
                candidates.append((filled[index] >= usual, merit, index))
        else:
            first_data = index if first_data is None else first_data
            if _is_data([lead], set()) and not (filled[index] < usual and is_number(lead) and index == 0):
                break
    units = [index for index in range(len(rows[:_MOST_ABOVE])) if all(c[:1] in "([" for c in rows[index][1])]
    header = max((c for c in candidates if c[2] not in units), default=None)
    if header is None:
        return None, first_data or 0
    place = header[2]
    if place + 1 in units:
        return place, place + 2
    return place, place + 1


def _is_data(cells: list[str], numeric: set[int]) -> bool:
    """A row with a bad time is still data, so that it is reported rather than taken for a title.
    A status word above one of the `numeric` columns is its header."""
    if any(is_value(cell) or (cell.startswith("#") and cell.endswith(("!", "?"))) for cell in cells):
        return True
    if any(words.mentions(cell, words.TIME) for cell in cells if not cell[:1].isdecimal()):
        return False
    statuses = (words.FAILED | words.SUSPENDED | words.STARTED) - words.STATUS
    return any(
        words.key(cell) in words.MISSING | {""}
        or (words.key(cell) in statuses and column not in numeric)
        or (cell[0].isdecimal() and len(cell.split()) < 3)
        for column, cell in enumerate(cells)
        if cell
    )
