"""What each row's status means."""

from collections import Counter
from dataclasses import dataclass

import numpy as np

from ...errors import InputError, quoted
from ...numerics.arrays import Bools
from . import vocabulary as words
from .columns import Column, status_key
from .options import Options, Question

_VALUES_LISTED = 8  # so that a message stays short
_CODES = words.YES | words.NO | {"0", "1"}


@dataclass(frozen=True)
class Statuses:
    """Of those that `failed`, some were `found` so only later; and of these, some `between` two inspections."""

    failed: Bools
    found: Bools
    between: Bools
    exact: Bools  # said to be so in as many words


def says_none_failed(column: Column) -> bool:
    return column.values == {"0"} and column.says(words.FAILURES) and not column.says(words.SURVIVORS | words.TIME)


def says_whether_running(column: Column) -> bool:
    is_running = words.key(column.name) in (words.SUSPENDED | words.IN_SERVICE) - {"s", "c", "right"}
    return is_running and bool(column.values) and column.values <= words.YES | words.NO


def read_statuses(column: Column, options: Options, notes: list[str], is_open: Bools) -> Statuses:
    """A row that `is_open` has no end, and so needs no status."""
    keys = {cell: status_key(cell) for cell in set(column.cells)}
    cells = [keys[cell] for cell in column.cells]
    seen = Counter(cells)
    found = _found_later(column, seen, options)
    failing, surviving = _meanings(column, seen, options, found)

    def among(values: set[str] | words.Words) -> Bools:
        return np.array([cell in values for cell in cells])

    unknown = ~among(failing | surviving | found) & ~(is_open & among({""}))
    others = _listed({cell for cell, bad in zip(cells, unknown, strict=True) if bad} - {cells[unknown.argmax()]})
    problem = f"is not known as failed or as suspended{f', nor is {others}' if others else ''}"
    if (unknown & among({""})).any():
        problem += " (an empty cell is listed as '')"
    column.refuse(
        unknown, f"{problem}; correct it, or list the values that mean each", "suspended", "failed", "found_failed"
    )
    sides = {
        "failed": failing - found,
        "found failed at an inspection": found,
        "suspended": surviving - failing - found,
    }
    meanings = [
        f"{_listed(side & seen.keys())} means {meaning}" for meaning, side in sides.items() if side & seen.keys()
    ]
    notes.append(f"In {column}, {'; '.join(meanings)}.")
    return Statuses(among(failing | found), among(found), among(found & words.BETWEEN), among({"exact"}))


def _listed(values: set[str]) -> str:
    return ", ".join(map(quoted, sorted(values)[:_VALUES_LISTED]))


def _found_later(column: Column, seen: Counter[str], options: Options) -> set[str]:
    """Even if the user lists such a word as failed, it is never an exact failure."""
    failing, surviving, found = (
        set(map(status_key, side)) for side in (options.failed, options.suspended, options.found_failed)
    )
    if "left" in seen.keys() - failing - surviving - found and not seen.keys() & (
        words.BETWEEN | {"right", "right censored"}
    ):
        reason = f"in {column}, 'left' could mean found failed at an inspection, or taken out while it still worked"
        raise Question(f"{reason}; say which", "found_failed", "suspended")
    return (found | (words.FOUND_FAILED - surviving)) & seen.keys()


def _meanings(column: Column, seen: Counter[str], options: Options, found: set[str]) -> tuple[set[str], set[str]]:
    """The values that mean failed, and those that mean suspended."""
    failing, surviving = ({status_key(value) for value in side} for side in (options.failed, options.suspended))
    values, running = [value for value, _ in seen.most_common() if value], words.SUSPENDED | words.IN_SERVICE
    if both := (failing | found) & surviving:
        raise InputError(f"{quoted(min(both))} cannot mean both failed and suspended")
    none_failed = set(values) <= running | surviving or (len(values) == 1 and {*values, *failing} <= _CODES)
    if failing and not failing & seen.keys() and not none_failed:
        raise InputError(f"there are no failures: {column} holds {_listed(set(values))}, never {quoted(min(failing))}")
    if failing and not failing <= words.FAILED | words.FOUND_FAILED:
        # One other value is the other status. A third may be a slip, unless the user has listed it.
        others = [value for value in values if value not in failing | found | words.SUSPENDED]
        return failing, surviving | words.SUSPENDED | set([] if surviving else others[:1])
    header = words.key(column.name)
    if not failing and says_none_failed(column):
        return set(), {"0"}
    if not failing and says_whether_running(column):
        return set(words.NO), set(words.YES)
    if not failing and set(values) <= words.YES | words.NO and header in ("failed", "censored", "suspended"):
        yes, no = set(words.YES), set(words.NO)
        return (yes, no) if header == "failed" else (no, yes)
    if not (failing or found or words.FAILED & seen.keys() or (none_failed and set(values) <= running | surviving)):
        why = "tools disagree on whether 1 means failed or censored" if column.numeric else "we do not know these"
        raise Question(f"{column} holds {_listed(set(values))}, and {why}; say which value means failed", "failed")
    return failing | (words.FAILED - surviving), surviving | running
