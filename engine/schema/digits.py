"""Plain numbers as text, for messages and for the presentation of figures."""

import math
from decimal import ROUND_CEILING, ROUND_FLOOR, Context

MISSING = "not available"
_LEAST_PLAIN, _MOST_PLAIN = -4, 6  # the powers of ten that are easier to read written out
_NEAR_ONE = 0.999  # above it, digits are counted in the distance from 1
_FLOAT_DIGITS = 16


def number(value: float | None, digits: int = 4) -> str:
    if value is None or math.isnan(value):
        return MISSING
    if math.isinf(value):
        return "infinite"
    if value == 0:
        return "0"
    mantissa, exponent = f"{value:.{digits - 1}e}".split("e")
    if _LEAST_PLAIN <= int(exponent) <= _MOST_PLAIN:
        return f"{float(f'{mantissa}e{exponent}'):,.{max(digits - 1 - int(exponent), 0)}f}"
    return f"{mantissa}e{int(exponent)}"


def short(value: float, digits: int = 6) -> str:
    """As a person would type it: no trailing zeros, and 0.9999996 stays below 1."""
    if _NEAR_ONE < value < 1:
        digits = min(digits - 1 - math.floor(math.log10(1 - value)), _FLOAT_DIGITS)
    mantissa, _, exponent = f"{value:.{digits}g}".partition("e")
    if exponent and 0 < int(exponent) <= _MOST_PLAIN:
        return f"{float(f'{mantissa}e{exponent}'):.0f}"
    return f"{mantissa}e{int(exponent)}" if exponent else mantissa


def outward(value: float, up: bool) -> float:
    """The end of an interval to two digits, rounded so that the interval only grows."""
    return float(Context(2, ROUND_CEILING if up else ROUND_FLOOR).create_decimal(f"{value:.12g}"))
