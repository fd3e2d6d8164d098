"""One column of a table: what its header says, what its cells look like, and how a bad one is reported."""

from collections.abc import Set
from dataclasses import dataclass
from itertools import islice

import numpy as np

from ...errors import InputError, quoted
from ...numerics.arrays import Bools, Floats
from ...numerics.lazy import lazy
from . import vocabulary as words
from .dates import PACKED, is_date
from .numerals import DURATION, is_number, value_of
from .options import Question
from .sheets import ROWS_LISTED, SAMPLE, rows_listed
from .workbook_process import UNCOMPUTED

_MOST_VALUES = 40  # a column with more different cells is no status
ENDLESS = frozenset({"∞", "inf", "+inf", "infinity"})
_BLANKS = ENDLESS | {"", "*", "-", "--", "–", "—", ".", "n/a", "na", "nan", "null"}
_NARROW = 0.2  # whole numbers that all differ, yet lie within this share of each other, look like serial numbers


def status_key(cell: str) -> str:
    """The same for "Failed" and "FAILED", and for 1 and 1.0."""
    if not is_number(cell):
        return words.key(cell) or cell
    plain = cell.replace(",", ".")
    return (plain.rstrip("0").rstrip(".") or "0") if "." in plain else cell


def is_blank(cell: str) -> bool:
    """Empty, or one of the marks that stand for an empty cell or an open end."""
    return cell.casefold() in _BLANKS


@dataclass(frozen=True, eq=False)
class Column:
    name: str
    cells: list[str]
    rows: list[int]

    def __str__(self) -> str:
        return quoted(self.name)

    @lazy
    def words(self) -> frozenset[str]:
        return words.of_header(self.name)

    def says(self, *kinds: Set[str]) -> bool:
        """Whether its header has a word of each of these kinds."""
        return all(self.words & kind for kind in kinds)

    def says_only(self, kind: Set[str], beside: Set[str] = frozenset()) -> bool:
        return self.says(kind) and self.words <= kind | beside | words.FILLER

    @lazy
    def sample(self) -> list[str]:
        return list(islice((cell for cell in self.cells if cell and not is_blank(cell)), SAMPLE))

    @lazy
    def numeric(self) -> bool:
        amounts = [cell for cell in self.sample if is_number(cell) or DURATION.fullmatch(cell) or cell == UNCOMPUTED]
        return 2 * len(amounts) >= len(self.sample) > 0 and not self.dated

    @lazy
    def dated(self) -> bool:
        sample = [cell for cell in self.sample if words.key(cell) not in words.SUSPENDED | words.IN_SERVICE]
        if self.says(words.DATE | words.INSTALLED | words.REMOVED | words.FAILURES) and all(
            map(PACKED.fullmatch, sample)
        ):
            return len(sample) > 0
        return 2 * sum(map(is_date, sample)) >= len(sample) > 0

    @lazy
    def rough(self) -> Floats:
        """Its first numbers, by whichever decimal mark reads more of them. It serves to tell what the column is."""
        both = [np.array([value_of(cell, mark) for cell in self.cells[:SAMPLE]]) for mark in ".,"]
        return max(both, key=lambda values: np.isfinite(values).sum())

    @lazy
    def values(self) -> set[str]:
        """Its different values, if they are few."""
        cells = set(self.cells) - {""}
        return set(map(status_key, cells)) if len(cells) <= _MOST_VALUES else set()

    @property
    def binary(self) -> bool:
        return bool(self.values) and self.values <= {"0", "1"}

    @property
    def whole(self) -> bool:
        return self.numeric and bool((np.nan_to_num(self.rough) % 1 == 0).all())

    @property
    def numbers_rows(self) -> bool:
        counted = [[str(start + n) for n in range(min(len(self.cells), SAMPLE))] for start in (0, 1)]
        return len(self.cells) > 2 and self.cells[:SAMPLE] in counted

    @property
    def like_serials(self) -> bool:
        if not (self.whole and len(set(self.sample)) == len(self.sample) > 2):
            return False
        padded = any(len(cell) > 1 and cell[0] == "0" and cell.isdecimal() for cell in self.sample)
        low, high = np.fmin.reduce(self.rough), np.fmax.reduce(self.rough)
        return bool(padded or high - low < max(_NARROW * high, 2 * len(self.sample)))

    @property
    def aside(self) -> bool:
        return self.says(words.ASIDE) and words.key(self.name) not in words.COUNT and not words.counted_thing(self.name)

    def refuse(self, bad: Bools, problem: str, *options: str) -> None:
        """Reports the first of the bad cells. With `options` that could mend it, that is a question."""
        if not (places := np.flatnonzero(bad).tolist()):
            return
        cell, others = self.cells[places[0]], [self.rows[place] for place in places[1 : ROWS_LISTED + 2]]
        more = f" (and {len(places) - 1:,} more like it: {rows_listed(others)})" if others else ""
        where = f"row {self.rows[places[0]]}, {self}"
        if cell == UNCOMPUTED:
            raise InputError(f"{where}: this formula has no stored value{more}; open the workbook and save it again")
        reason = f"{where}: {quoted(cell) if cell else 'an empty cell'} {problem}{more}"
        raise Question(reason, *options) if options else InputError(reason)
