"""Recognising a unit of time in free text, such as a scenario's `time_unit`."""

from fractions import Fraction
from types import MappingProxyType

HOURS_A_YEAR = 8760

# "m" is left out: it could be minutes or months.
_SPELLINGS = (
    (Fraction(1, 3_600_000), "ms millisecond milliseconds"),
    (Fraction(1, 3600), "s sec secs second seconds"),
    (Fraction(1, 60), "min mins minute minutes"),
    (Fraction(1), "h hr hrs hour hours"),
    (Fraction(24), "d day days"),
    (Fraction(168), "w wk wks week weeks"),
    (Fraction(HOURS_A_YEAR, 12), "mo mos mth mths month months"),
    (Fraction(HOURS_A_YEAR), "a y yr yrs year years annum"),
)
_HOURS = MappingProxyType({name: hours for hours, names in _SPELLINGS for name in names.split()})


def hours_in(unit: str) -> Fraction | None:
    """How many hours one of this unit is, exactly. None for "", "cycles" and all else that is not known."""
    return _HOURS.get(_tidy(unit))


def same_unit(one: str, other: str) -> bool:
    """Whether two names mean one unit, known or not: "h" and "Hours", or "cycle" and "cycles"."""
    if hours_in(one) or hours_in(other):
        return hours_in(one) == hours_in(other)
    one, other = _tidy(one), _tidy(other)
    return bool(one and other) and (one in (other, f"{other}s") or other == f"{one}s")


def _tidy(unit: str) -> str:
    return " ".join(unit.casefold().split()).removesuffix(".")
