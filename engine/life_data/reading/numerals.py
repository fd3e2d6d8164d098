"""Numbers as people write them. One column follows one convention."""

import math
import re
from collections.abc import Sequence

from ...errors import quoted
from .dates import is_date
from .options import Question
from .workbook_process import UNCOMPUTED

_SPACES = " \u00a0\u202f\u2009'’"


def _convention(decimal: str, thousands: str) -> re.Pattern[str]:
    whole = rf"(?:\d+|[1-9]\d{{0,2}}(?:[{thousands}{_SPACES}]\d{{3}})+)"
    return re.compile(rf"[+-]?(?:{whole}(?:[{decimal}]\d*)?|[{decimal}]\d+)(?:[eE][+-]?\d+)?", re.ASCII)


_PATTERNS = {".": _convention(".", ","), ",": _convention(",", ".")}
_PLAIN = {".": str.maketrans("", "", "," + _SPACES), ",": str.maketrans(",", ".", "." + _SPACES)}
DURATION = re.compile(r"(\d{1,9}):([0-5]\d)(?::([0-5]\d(?:\.\d+)?))?", re.ASCII)  # hours, minutes and seconds
EITHER_WAY = re.compile(r"[+-]?[1-9]\d{0,2}[.,]\d{3}")


def is_number(cell: str) -> bool:
    return any(pattern.fullmatch(cell) for pattern in _PATTERNS.values())


def is_value(cell: str) -> bool:
    """A number, a duration or a date; or a formula, which may be any of them."""
    return is_number(cell) or bool(DURATION.fullmatch(cell)) or is_date(cell) or cell == UNCOMPUTED


def value_of(cell: str, decimal: str) -> float:
    """NaN if it is not a duration, or a number under this convention."""
    if _PATTERNS[decimal].fullmatch(cell):
        return float(cell.translate(_PLAIN[decimal]))
    if duration := DURATION.fullmatch(cell):
        return int(duration[1]) + int(duration[2]) / 60 + float(duration[3] or 0) / 3600
    return math.nan


def decimal_mark(cells: Sequence[str], rows: Sequence[int], delimiter: str) -> tuple[str, str]:
    """The column's decimal mark, and a note if it had to be inferred."""
    if not any("," in cell for cell in cells) and any(
        "." in c and is_number(c) and not EITHER_WAY.fullmatch(c) and c.count(".") == 1 for c in cells
    ):
        return ".", ""
    votes, unclear = dict.fromkeys(_PATTERNS, 0), {}
    for row, cell in zip(rows, cells, strict=True):
        if EITHER_WAY.fullmatch(cell):
            unclear[row] = cell
        elif "." in cell or "," in cell:
            for mark, pattern in _PATTERNS.items():
                if pattern.fullmatch(cell):
                    votes[mark] += 1
    if not unclear or (votes["."] != votes[","] and not min(votes.values())):
        return max(votes, key=votes.__getitem__), ""
    row, cell = next(iter(unclear.items()))
    mark, other = cell[-4], ".,".replace(cell[-4], "")  # an unclear cell ends in a mark and three digits
    read_as_whole = f"{quoted(cell)} in row {row} is read as {cell.replace(mark, '')}."
    whole = [text for text in cells if text.isdecimal()]
    if not any(votes.values()) and all(text[-4] == mark for text in unclear.values()):
        if any(len(text) > 3 for text in whole):  # thousands are not marked in this column
            return mark, ""
        # A format that writes 450 bare would not write 1.15 as 1.150.
        if whole and any(text.endswith("0") for text in unclear.values()):
            return other, read_as_whole
        if delimiter == ",":  # commas between columns go with decimal points
            return ".", (read_as_whole if mark == "," else "")
    readings = f"{cell.replace(mark, '.')} or {cell.replace(mark, '')}"
    raise Question(f"row {row}: {quoted(cell)} could be {readings}; say which is the decimal mark", "decimal")
