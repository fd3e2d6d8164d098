"""Reading what a person types into a number box: 1%, 0,5, 8 760, 1/8760, 5 years, 2/yr, 200 FIT.

The arithmetic is in fractions and is rounded once, so 99.9% is the same float as 0.999.
Text with two sensible readings is refused, with a way to write each.
"""

import re
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from types import MappingProxyType

from ..errors import InputError, quoted
from ..schema.digits import short
from ..schema.parameters import Kind
from ..schema.time_units import hours_in, same_unit

MOST_CHARACTERS = 100
_PLAIN_POWERS = range(-4, 10)  # of ten, that are easier to edit written out
_ROUNDING_ERROR = 1e-14  # relative, after a few operations
_PER_HOUR = MappingProxyType({"fit": Fraction(1, 10**9), "fits": Fraction(1, 10**9), "fpmh": Fraction(1, 10**6)})
_WANTED = MappingProxyType(
    {
        Kind.RATE: ("a rate", "1e-5, 2/yr or 200 FIT"),
        Kind.TIME: ("a time", "8760, 30 min or 5 years"),
        Kind.MONEY_RATE: ("money per time", "250 or 6000/day"),
        Kind.MONEY: ("an amount of money", "250 or 12 000.50"),
        Kind.PROBABILITY: ("a probability", "0.25, 25% or 1/4"),
        Kind.COUNT: ("a whole number", "3 or 20 000"),
        Kind.NUMBER: ("a number without a unit", "0.5 or 1/20"),
        Kind.SHAPE: ("a number without a unit", "1.5 or 3/2"),
    }
)

# Unicode's own normal forms will not do: they turn 10⁵ into 105.
_SIGNS = str.maketrans("−–‐‑⁄∕×·⋅*’％", "----//xxxx'%")
_RAISED = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁺", "0123456789-+")

_NUMERAL = r"[+-]?[.,]?[0-9](?:[0-9.,]|[ '](?=[0-9]))*(?:e[+-]?[0-9]+)?"
_UNIT = r"[^\W\d][^/()]*?"
_AMOUNT = rf"(?P<top>{_NUMERAL})(?: ?/ ?(?P<bottom>{_NUMERAL}))?(?P<percent> ?%)?"
_ALONE = re.compile(rf"{_AMOUNT}(?: ?(?P<unit>{_UNIT}))?")
_PER_TIME = re.compile(
    rf"{_AMOUNT} ?(?P<per>/|per\b) ?(?P<open>\( ?)?(?:(?P<span>{_NUMERAL}) ?)?(?P<unit>{_UNIT})(?(open) ?\))"
)
_TIME_IN_A_TIME = re.compile(rf"(?P<down>{_NUMERAL}) ?(?P<of>[a-z]+) ?(?:/| per | an? ) ?(?P<within>[a-z]+)")
_PLAIN = re.compile(r"[+-]?(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][+-]?[0-9]+)?")
_EITHER_WAY = re.compile(r"[+-]?[1-9][0-9]{0,2}[.,][0-9]{3}")  # a decimal mark, or one between thousands


@dataclass(frozen=True)
class Reading:
    """`value` is an int for a count. `note` says how the text was read, unless it was a plain number."""

    value: float
    note: str


def read_number(text: str, kind: Kind, time_unit: str = "", *, mean_time: bool = False) -> Reading:
    """The value in the scenario's time unit. Its range is for the caller to check.

    A rate may be given as a time, and a `mean_time` as a rate: each is then 1 divided by the other.
    """
    text = " ".join(text.split())
    if len(text) > MOST_CHARACTERS:
        raise InputError(f"{quoted(text)} is too long for a number; use at most {MOST_CHARACTERS} characters")
    try:
        exact, how = _Reader(kind, time_unit.strip(), mean_time).read(_tidy(text))
        value = _rounded(exact, kind)
    except ZeroDivisionError:
        raise InputError(f"{quoted(text)} means dividing by 0; give a number other than 0") from None
    except InputError as error:
        raise InputError(f"{quoted(text)} {error.reason}") from None
    if _PLAIN.fullmatch(text) and not _EITHER_WAY.fullmatch(text):
        return Reading(value, "")
    return Reading(value, f"{quoted(text)} is read as {how}{stated(value, kind, time_unit)}.")


def exact_text(value: float) -> str:
    """The shortest plain number that is read back as exactly this value."""
    if isinstance(value, int):
        return str(value)
    digits = Decimal(repr(float(value) + 0.0)).normalize()
    if digits.adjusted() in _PLAIN_POWERS:
        return f"{digits:f}"
    return f"{digits:e}".replace("e+", "e")


def derived_text(value: float) -> str:
    """For a value that is worked out from a stored one: in full if it is round but for rounding error."""
    rounded = float(f"{value:.11g}")
    return exact_text(rounded) if abs(rounded - value) <= _ROUNDING_ERROR * abs(value) else short(value)


def stated(value: float, kind: Kind, time_unit: str) -> str:
    """A value with its unit, for a sentence."""
    text = exact_text(value)
    if kind is not Kind.COUNT and float(f"{value:.12g}") != value:
        text = f"about {short(value)}"
    return f"{text} {kind.unit(time_unit.strip()).removeprefix('money ')}".strip()


def _tidy(text: str) -> str:
    """One spelling for each sign, for powers of ten and for "per"."""
    text = text.casefold().translate(_SIGNS)
    text = re.sub("[⁻⁺]?[⁰¹²³⁴⁵⁶⁷⁸⁹]+", lambda raised: "^" + raised[0].translate(_RAISED), text)
    text = re.sub(r"(?<=[0-9]) ?x ?10 ?\^ ?(?=[+-]?[0-9])", "e", text)  # 2 x 10^-5
    text = re.sub(r"(^|[/(] ?|per )10 ?\^ ?(?=[+-]?[0-9])", r"\g<1>1e", text)  # 10^-5
    text = re.sub(r"(?<=[0-9%]) ?([a-z]+)\^-1$", r"/\1", text)  # 2 h^-1
    return re.sub(r"(?<=[0-9]) 1/(?=[a-z])", "/", text)  # 2 1/h


@dataclass(frozen=True)
class _Reader:
    """Its errors finish a sentence that starts with the text."""

    kind: Kind
    time_unit: str
    mean_time: bool

    def read(self, text: str) -> tuple[Fraction, str]:
        """The value, and the words that say so if it is a reciprocal."""
        share = _TIME_IN_A_TIME.fullmatch(text) if self.kind is Kind.PROBABILITY else None
        if share and (unit := hours_in(share["of"])) and (within := hours_in(share["within"])):
            return _Reader(Kind.TIME, "", False)._numeral(share["down"]) * unit / within, "a share of the time: "
        if self._is_fraction_of_a_time(text):
            parts = _ALONE.fullmatch(text)
        else:
            parts = _PER_TIME.fullmatch(text) or _ALONE.fullmatch(text)
        if parts is None:
            raise self._refusal("is not a number")
        value, power = self._measured(parts)
        if parts["percent"] and (power > 0 or not self._takes_percent(power)):
            raise self._wrong_kind("a percentage")
        if power in (0, self.kind.time_power):
            return value, ""
        if self.kind is Kind.RATE:
            return 1 / value, "a rate of once in that time: "
        if self.mean_time:
            return 1 / value, "a mean time of 1 divided by that rate: "
        raise self._wrong_kind("a time" if power > 0 else "a rate")

    def _is_fraction_of_a_time(self, text: str) -> bool:
        """1/5 years can be a fifth of a year, or once in five years."""
        parts = _ALONE.fullmatch(text)
        if not (parts and parts["bottom"] and parts["unit"] and self._is_time(parts["unit"])):
            return False
        if self.kind is Kind.RATE or self.mean_time:
            top, bottom, unit = parts["top"], parts["bottom"], parts["unit"]
            time = short(float(_rounded(self._numeral(top) / self._numeral(bottom), Kind.TIME)))
            raise InputError(f"could be a rate or a time; write {top} per {bottom} {unit}, or {time} {unit}")
        return self.kind is not Kind.MONEY_RATE

    def _measured(self, parts: re.Match[str]) -> tuple[Fraction, int]:
        """The value in the scenario's unit, and the power of time in it."""
        top, bottom, unit = parts["top"], parts["bottom"], parts["unit"]
        span = parts.groupdict().get("span")
        value = self._numeral(top) / self._numeral(bottom or "1") / self._numeral(span or "1")
        if parts["percent"]:
            value /= 100
        if not unit:
            return value, 0
        if parts.re is _PER_TIME:
            return value / self._length(unit), -1
        if unit in _PER_HOUR:
            if parts["percent"] or not (self.kind is Kind.RATE or self.mean_time):
                raise self._wrong_kind("a failure rate")
            return value * _PER_HOUR[unit] / self._length("h"), -1
        return value * self._length(unit), 1

    def _takes_percent(self, power: int) -> bool:
        if self.mean_time:
            return power < 0  # 2% per year
        return self.kind in (Kind.PROBABILITY, Kind.NUMBER, Kind.SHAPE, Kind.RATE)

    def _is_time(self, unit: str) -> bool:
        return hours_in(unit) is not None or same_unit(unit, self.time_unit)

    def _length(self, unit: str) -> Fraction:
        """One of this unit, in the scenario's."""
        if not self.kind.time_power:
            raise (
                self._wrong_kind("a number with a unit of time") if hours_in(unit) else self._refusal("is not a number")
            )
        if same_unit(unit, self.time_unit):
            return Fraction(1)
        hours, own_hours = hours_in(unit), hours_in(self.time_unit)
        if unit == "m":
            raise InputError("could be in minutes or in months; write min or months")
        if hours is None:
            raise self._refusal(f"ends in {quoted(unit)}, which is not a known unit of time")
        if own_hours is None:
            state = f"{quoted(self.time_unit)} is not a known one" if self.time_unit else "is empty"
            raise InputError(
                f"cannot be converted, as the scenario's time unit {state}; "
                "set the time unit to one such as h or years, or type a plain number"
            )
        return hours / own_hours

    def _numeral(self, text: str) -> Fraction:
        digits, _, exponent = text.partition("e")
        if len(exponent.lstrip("+-0")) > 3:
            raise InputError("has too large an exponent; keep it between -300 and 300")
        # No probability is in the thousands, so 99,999% has one reading.
        if "," in text and _EITHER_WAY.fullmatch(text) and self.kind is not Kind.PROBABILITY:
            thousands, decimal = text.replace(",", ""), exact_text(float(text.replace(",", ".")))
            raise InputError(f"has a comma that can be read two ways: it could be {thousands} or {decimal}; write one")
        for mark, separators in ((".", " '"), (",", " '."), (".", ",")):
            whole, _, decimals = digits.partition(mark)
            grouped = rf"[1-9][0-9]{{0,2}}([{separators}])[0-9]{{3}}(?:\1[0-9]{{3}})*"
            if re.fullmatch(rf"[+-]?(?:[0-9]*|{grouped})", whole) and re.fullmatch("[0-9]*", decimals):
                whole = re.sub("[ '.,]", "", whole)
                return Fraction(f"{whole}.{decimals}e{exponent or 0}")
        raise self._refusal("is not a number, as its digits are not grouped in thousands")

    def _wrong_kind(self, what: str) -> InputError:
        return self._refusal(f"is {what}, but {_WANTED[self.kind][0]} is needed here")

    def _refusal(self, cause: str) -> InputError:
        return InputError(f"{cause}; write it like {_WANTED[self.kind][1]}")


def _rounded(exact: Fraction, kind: Kind) -> float:
    if exact and not Fraction(1, 10**300) <= abs(exact) <= 10**300:
        raise InputError("is too far from 1 to compute with; keep its size between 1e-300 and 1e300")
    if kind is Kind.COUNT:
        if exact.denominator != 1:
            raise InputError(f"is not a whole number; write it like {_WANTED[kind][1]}")
        return exact.numerator
    if kind is Kind.PROBABILITY and exact != 1 and float(exact) == 1:
        raise InputError("is too near 1 to be told from it; use at most 15 decimals")
    return float(exact)
