"""From the bytes of a file to rows of text cells."""

import csv
import io
import re
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from itertools import islice, takewhile

from ...errors import InputError, LimitError, quoted, suggestion
from ...formats.text import decoded
from . import vocabulary as words
from .numerals import DURATION, is_number, is_value
from .options import Options, Question
from .workbook import is_workbook, worksheets

MOST_BYTES = 20_000_000
MOST_ROWS, MOST_COLUMNS, MOST_CELLS = 1_000_000, 200, 5_000_000
DELIMITERS = {"tab": "\t", "semicolon": ";", "comma": ",", "bar": "|", "space": " ", "none": "\x1f"}
SAMPLE = 300
_SAMPLE_WIDTH = 20_000  # characters of a line that are enough to guess the delimiter from
_MOSTLY = 0.8  # of the lines are one number in a lone column, which may have a few bad cells
_SHEETS_LISTED, ROWS_LISTED = 8, 10  # so that a message stays short
_LIMITS = f"life data can have at most {MOST_ROWS:,} rows, {MOST_COLUMNS} columns and {MOST_CELLS:,} cells"
_MOST = MOST_ROWS + 100, MOST_COLUMNS, MOST_CELLS

Row = tuple[int, list[str]]  # its number in the file, and its cells


@dataclass(frozen=True)
class Sheet:
    """Without its empty rows."""

    rows: list[Row]
    delimiter: str = ""
    notes: list[str] = field(default_factory=list)
    hidden: list[int] = field(default_factory=list)


def read_sheet(content: bytes, options: Options) -> Sheet:
    if len(content) > MOST_BYTES:
        raise LimitError(f"a life-data file can be at most {MOST_BYTES // 10**6} MB")
    return _workbook(content, options.sheet) if is_workbook(content) else _text(content, options)


def _kept(rows: Iterable[tuple[int, Sequence[str]]]) -> list[Row]:
    kept, cells = [], 0
    for number, row in rows:
        trimmed = [cell.strip() for cell in row]
        cells += len(trimmed)
        while trimmed and not trimmed[-1]:
            trimmed.pop()
        if number > MOST_ROWS + 100 or len(trimmed) > MOST_COLUMNS or cells > MOST_CELLS:
            raise LimitError(f"row {number}: {_LIMITS}")
        if trimmed:
            kept.append((number, trimmed))
    return kept


def _text(content: bytes, options: Options) -> Sheet:
    text, notes = _decoded(content, options.encoding)
    if max(text.count("\n"), text.count("\r")) > MOST_ROWS + 100:
        raise LimitError(f"life data can have at most {MOST_ROWS:,} rows")
    if "\0" in text:
        raise InputError("this is not a text file or a workbook")
    text = text.rstrip("\x1a")
    if declared := re.match(r'"?sep=([\t ,;|:])"?(?=[\r\n])', text, re.IGNORECASE):
        text = text[declared.end() :]
    if options.delimiter is not None and options.delimiter not in DELIMITERS:
        raise InputError(f"unknown delimiter {quoted(options.delimiter)}; {suggestion(None, DELIMITERS)}")
    if options.delimiter:
        delimiter = DELIMITERS[options.delimiter]
    elif declared:
        delimiter = declared[1]
    else:
        delimiter = _delimiter(text)
    reader = csv.reader(io.StringIO(text, newline=""), delimiter=delimiter, skipinitialspace=True)
    try:
        rows = _kept((reader.line_num, row) for row in reader)
    except (csv.Error, ValueError) as error:
        if isinstance(error, InputError):
            raise
        raise InputError(f"row {reader.line_num} cannot be split into cells: {error}") from None
    if '"' in text:
        _check_quotes(rows, delimiter)
    return Sheet(rows, delimiter, notes)


def _check_quotes(rows: list[Row], delimiter: str) -> None:
    """A quote that is never closed swallows the rows after it."""
    for number, cells in rows:
        for cell in cells:
            later = cell.splitlines()[1:]
            if any(delimiter in line and any(map(is_number, line.split(delimiter))) for line in later):
                raise InputError(f"row {number - len(later)}: a quotation mark is not closed, and hides the next rows")


def _decoded(content: bytes, encoding: str | None) -> tuple[str, list[str]]:
    if encoding:
        try:
            return content.decode(encoding).lstrip("\ufeff"), []
        except (LookupError, ValueError):
            raise InputError(f"the file cannot be read in the encoding {quoted(encoding)}") from None
    try:
        return decoded(content), []
    except InputError:
        # Digits and separators are the same in every Windows code page; only names can come out wrong.
        note = "The file is not Unicode, so it is read as Windows-1252. If names look wrong, give its encoding."
        return content.decode("cp1252", "replace"), [note]


def _delimiter(text: str) -> str:
    """The one that splits the most lines into the same number of cells."""
    lines = [line[:_SAMPLE_WIDTH] for line in islice(io.StringIO(text, newline=None), 5 * SAMPLE) if line.strip()]
    lines = [line for line in lines if not line.startswith("#")][:SAMPLE] or [""]
    scores = {}
    for delimiter in "\t;,|":
        if _heads_two_columns(lines[0].split(delimiter)):  # which may be of very different lengths
            return delimiter
        try:
            widths = Counter(len(row) for row in csv.reader(lines, delimiter=delimiter, skipinitialspace=True))
        except csv.Error:
            continue
        if 2 * widths.pop(1, 0) <= len(lines) and widths:
            scores[delimiter] = max(widths.values())
    best = max(scores, key=scores.__getitem__, default=None)
    numeric = [line.strip().strip('"') for line in lines if line.lstrip(' "+-')[:1].isdecimal()]
    single = sum(map(_is_one_time, numeric)) > _MOSTLY * len(numeric)
    if best == "," and single:
        return _comma_or_decimal(lines, numeric)
    return best or (DELIMITERS["none"] if single or not numeric else " ")


def _is_one_time(line: str) -> bool:
    return is_number(line.removesuffix("+").strip()) or bool(DURATION.fullmatch(line))


def _heads_two_columns(cells: list[str]) -> bool:
    if len(cells) != 2 or any(map(is_value, cells)):
        return False
    return any(
        words.mentions(a, words.FAILURES) and words.mentions(b, words.SURVIVORS) for a, b in (cells, cells[::-1])
    )


def _comma_or_decimal(lines: list[str], numeric: list[str]) -> str:
    """A line such as 17,88 is one number or two cells."""
    above = list(takewhile(lambda line: not line.lstrip(' "+-')[:1].isdecimal(), lines))
    headers = [cells for cells in csv.reader(above) if any(map(words.key, cells))]
    named = [cell for cells in headers[-2:] for cell in cells[1:] if cell.strip()]
    tails = [line.partition(",")[2] for line in numeric]
    coded = all(tail in ("0", "1", "2", "") for tail in tails)
    if any(words.mentions(cell, words.STATUS | words.COUNT) for cell in named) and all(tails):
        return ","
    tight = bool(headers) and any(cell and not cell[0].isspace() for cell in headers[-1][1:])
    if tight or (coded and (named or not headers)):
        return ","  # and a status of 0 and 1 is then asked about
    single_header = bool(headers) and len(headers[-1]) == 1
    if not coded and (single_header or not all(tails) or any(len(tail) > 1 and tail[0] == "0" for tail in tails)):
        return DELIMITERS["none"]
    reason = f"{quoted(numeric[0])} could be one number or two columns; say what separates the columns"
    raise Question(reason, "delimiter")


def sheet_names(content: bytes) -> list[str]:
    return worksheets(content, "", _MOST)[0] if is_workbook(content) and len(content) <= MOST_BYTES else []


def _workbook(content: bytes, title: str | None) -> Sheet:
    titles, sheets = worksheets(content, title, _MOST)
    if title is None:
        title = _only_data({name: sheet.rows[:SAMPLE] if sheet else None for name, sheet in sheets.items()})
    elif title not in sheets:
        raise InputError(f"there is no sheet {quoted(title)}; {suggestion(title, map(quoted, titles))}")
    if (sheet := sheets[title]) is None:
        raise LimitError(f"the sheet {quoted(title)} is too large: {_LIMITS}")
    notes = [f"Read from the sheet {quoted(title)}."] if len(titles) > 1 else []
    rows = _kept(enumerate(sheet.rows, 1))
    if not sheet.searched:
        notes.append("This format does not show us which rows are hidden, so all are read.")
        numbers = [number for number, _ in rows]
        if gaps := sorted(set(range(min(numbers, default=0), max(numbers, default=0))).difference(numbers)):
            notes.append(f"Passed over as empty, as a cell with an error would be: {rows_listed(gaps)}.")
    return Sheet(rows, "", notes, sheet.hidden)


def _only_data(samples: dict[str, list[list[str]] | None]) -> str:
    """A sheet that is too large to be read counts as one that holds numbers."""
    numeric = {
        title: SAMPLE if rows is None else sum(any(is_value(cell.strip()) for cell in cells) for cells in rows)
        for title, rows in samples.items()
    }
    titles = [title for title in samples if numeric[title] > 1] or [max(numeric, key=numeric.__getitem__)]
    if len(titles) > 1:
        raise Question(
            f"several sheets hold numbers ({', '.join(map(quoted, titles[:_SHEETS_LISTED]))}); say which to read",
            "sheet",
        )
    return titles[0]


def rows_listed(numbers: Sequence[int]) -> str:
    listed = ", ".join(map(str, numbers[:ROWS_LISTED])) + (", …" if len(numbers) > ROWS_LISTED else "")
    return f"{'rows' if len(numbers) > 1 else 'row'} {listed}"
