"""Plain numbers as text, for messages and for the presentation of figures."""

import math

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
