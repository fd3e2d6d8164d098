"""Figures as text, with the digits that they have and no more."""

import csv
import io
import math
from collections.abc import Iterable, Sequence

from ..figure import Figure
from ..result import Result, figure_of
from ..schema.digits import MISSING, number, outward, short
from ..schema.measures import MEASURES
from ..schema.parameters import Kind

_NEAR_ONE = 0.9  # above it, a chance's digits are counted in its distance from 1
_TOO_MANY_NINES = 1e-7  # closer to 1 than this, a chance is written as 1 − x
_ROUNDING_ERROR = 1e-14  # a smaller difference from 1, found by subtraction, means nothing
_LEAST_DECIMALS = 4
_MOST_DIGITS = 15  # that a float always holds


def chance(value: float | None, complement: float | None = None) -> str:
    """A probability, with three digits of its distance from 1."""
    if value is None or not value > _NEAR_ONE:
        return number(value)
    rest = 1 - value if complement is None else complement
    if rest <= (_ROUNDING_ERROR if complement is None else 0):
        return "1"
    if rest < _TOO_MANY_NINES:
        return f"1 − {number(rest, digits=3)}"
    decimals = max(2 - math.floor(math.log10(rest)), _LEAST_DECIMALS)
    return f"{value:.{decimals}f}"


def with_error(value: float, error: float) -> str:
    """Rounded to the second digit of the standard error."""
    if not (error > 0 and math.isfinite(value)):
        return number(value)
    digits = math.floor(math.log10(abs(value) or error)) - math.floor(math.log10(error)) + 2
    return f"{number(value, min(max(digits, 1), _MOST_DIGITS))} ± {number(error, 2)}"


def signed(change: float, error: float = 0.0) -> str:
    return f"{'+' if change > 0 else ''}{with_error(change, error) if error else number(change, 3)}"


def end_text(figure: Figure, kind: Kind, upper: bool) -> str:
    """One end of a figure's interval."""
    part = figure.part + figure.above if upper else figure.part - figure.below
    if kind is Kind.PROBABILITY and figure.offset == 1:
        rest = max(outward(-part, not upper), 0)
        return f"1 − {number(rest, 2)}" if 0 < rest < _TOO_MANY_NINES else short(1 - rest)
    return number(outward(figure.offset + part, upper), 2)


def figure_text(figure: Figure, kind: Kind, unit: str = "") -> str:
    """A value with the digits that it has and its error if simulated; or a bound; or that there is neither."""
    if not figure.is_known:
        return MISSING
    if math.isinf(figure.part):
        return "all but infinite"
    if figure.is_bound:
        near_one = kind is Kind.PROBABILITY and figure.low > 1 - figure.high
        if near_one or math.isinf(figure.above):
            text = f"> {end_text(figure, kind, upper=False)}"
        else:
            text = f"< {end_text(figure, kind, upper=True)}"
    elif figure.simulated and figure.offset == 1 and -figure.part < _TOO_MANY_NINES:
        text = f"1 − ({with_error(-figure.part, figure.error)})"
    elif figure.simulated:
        text = with_error(figure.value, figure.error)
    elif kind is Kind.PROBABILITY:
        text = chance(figure.value, -figure.part if figure.offset == 1 else None)
    else:
        text = number(figure.value)
    return f"{text} {unit}".strip()


def change_text(change: Figure, unit: str = "") -> str:
    """A difference of figures, with its sign."""
    if not change.is_known:
        return "unknown"
    if math.isinf(change.part):
        return "without limit"
    low, high = (
        f"{'+' if end > 0 else ''}{number(outward(end, up), 2)}" if math.isfinite(end) else ""
        for end, up in ((change.low, False), (change.high, True))
    )
    if not (low and high):
        text = f"more than {low}" if low else f"less than {high}"
    elif not change.is_bound:
        text = signed(change.value, change.error)
    elif change.simulated:
        text = f"between {low} and {high}"
    else:
        text = f"0, to within {number(outward(max(-change.low, change.high), up=True), 2)}"
    return f"{text} {unit}".strip()


def unit_of(kind: Kind, time_unit: str) -> str:
    """To stand after a number."""
    return kind.unit(time_unit).removeprefix("money ")


def may_never_fail(result: Result) -> bool:
    return "ever_fails" in result.measures and math.isinf(figure_of(result, "mttf").part)


def measure_text(result: Result, name: str, time_unit: str = "") -> str:
    kind, figure = MEASURES[name].kind, figure_of(result, name)
    if math.isinf(figure.part) and may_never_fail(result):
        return "infinite" if name in ("mttf", "iqr") else "never"
    return figure_text(figure, kind, unit_of(kind, time_unit))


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
