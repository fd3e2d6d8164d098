"""Figures as text, with the digits that they have and no more."""

import csv
import io
import math
from collections.abc import Iterable, Sequence

from .measures import MEASURES
from .parameters import Kind
from .result import Result

MISSING = "not available"


def number(value: float | None, digits: int = 4) -> str:
    if value is None or math.isnan(value):
        return MISSING
    if math.isinf(value):
        return "infinite"
    if value == 0:
        return "0"
    mantissa, exponent = f"{value:.{digits - 1}e}".split("e")
    if -4 <= int(exponent) < 7:
        return f"{float(f'{mantissa}e{exponent}'):,.{max(digits - 1 - int(exponent), 0)}f}"
    return f"{mantissa}e{int(exponent)}"


def short(value: float, digits: int = 6) -> str:
    """As a person would type it: no trailing zeros, and 0.9999996 stays below 1."""
    if 0.999 < value < 1:
        digits = min(digits - 1 - math.floor(math.log10(1 - value)), 16)
    mantissa, _, exponent = f"{value:.{digits}g}".partition("e")
    if exponent and 0 < int(exponent) < 7:
        return f"{float(f'{mantissa}e{exponent}'):.0f}"
    return f"{mantissa}e{int(exponent)}" if exponent else mantissa


def chance(value: float | None, complement: float | None = None, floor: float = 0.0) -> str:
    """A probability, with three digits of its distance from 1. Nothing is claimed below `floor`."""
    if value is not None and value < floor:
        return f"< {floor:g}"
    if complement is not None and complement < floor:
        return f"> 1 − {floor:g}"
    if value is None or not value > 0.9:
        return number(value)
    rest = 1 - value if complement is None else complement
    if rest <= (1e-14 if complement is None else 0):
        return "1"
    return f"1 − {number(rest, 3)}" if rest < 1e-7 else f"{value:.{max(2 - math.floor(math.log10(rest)), 4)}f}"


def with_error(value: float, error: float) -> str:
    """Rounded to the second digit of the standard error."""
    if not (error > 0 and math.isfinite(value)):
        return number(value)
    digits = math.floor(math.log10(abs(value) or error)) - math.floor(math.log10(error)) + 2
    return f"{number(value, min(max(digits, 1), 15))} ± {number(error, 2)}"


def signed(change: float, error: float = 0.0) -> str:
    return f"{'+' if change > 0 else ''}{with_error(change, error) if error else number(change, 3)}"


def estimate(value: float | None, error: float | None, interval: Sequence[float] | None) -> str:
    """A simulated figure. A chance that was never seen to go one way is given as a bound."""
    if value is None:
        return MISSING
    if interval and value == 0 and interval[1] > 0:
        return f"< {number(interval[1], 2)}"
    if interval and value == 1 and interval[0] < 1:
        return f"> {chance(interval[0])}"
    return with_error(value, error or 0)


def measure_text(result: Result, name: str, time_unit: str = "") -> str:
    value, kind = result.measures[name], MEASURES[name].kind
    if name in result.standard_errors:
        text = estimate(value, result.standard_errors[name], result.intervals.get(name))
    elif kind is Kind.PROBABILITY:
        text = chance(value, result.measures.get(name.replace("_", "_un", 1)), result.floor)
    else:
        text = number(value)
    unit = kind.unit(time_unit).removeprefix("money ") if value is not None else ""
    return f"{text} {unit}".strip()


def csv_text(header: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    """Numbers in full. Text that a spreadsheet would run as a formula gets a leading apostrophe."""

    def cell(value: object) -> object:
        if isinstance(value, str):
            return "'" + value if value.lstrip().startswith(("=", "+", "-", "@")) else value
        if isinstance(value, float):
            return repr(float(value)) if math.isfinite(value) else ""
        return value

    out = io.StringIO()
    csv.writer(out, lineterminator="\n").writerows([cell(value) for value in row] for row in (header, *rows))
    return out.getvalue()
