"""Array types, and the floating-point policy."""

from collections.abc import Callable
from functools import wraps
from typing import ParamSpec, TypeVar

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Ints = NDArray[np.intp]
Bools = NDArray[np.bool_]

# Finite stand-ins for 0 and infinity, which a few more operations will not push out of range.
TINY, HUGE = 1e-300, 1e300
EARLIEST, LATEST = 1e-290, 1e290  # the ends of the time axis, with room for a step beyond them

_P = ParamSpec("_P")
_T = TypeVar("_T")


def limits_allowed(function: Callable[_P, _T]) -> Callable[_P, _T]:
    """Let overflow, underflow and log(0) run to their limits. Far tails reach all three by design."""

    @wraps(function)
    def wrapper(*args: _P.args, **kwargs: _P.kwargs) -> _T:
        with np.errstate(all="ignore"):
            return function(*args, **kwargs)

    return wrapper


def weighted(probability: Floats | float, rate: Floats) -> Floats:
    """probability × rate, where an impossible event contributes nothing even at an infinite rate."""
    product = probability * rate
    if np.isnan(product).any():
        return np.where(np.equal(probability, 0), 0.0, product)
    return product


def running(extreme: np.ufunc, values: Floats, times: Floats) -> Floats:
    """The least or the greatest value so far, for times in any order."""
    order = np.argsort(times, kind="stable")
    return np.asarray(extreme.accumulate(values[order])[np.argsort(order)])
