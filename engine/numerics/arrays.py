"""Array types, and the floating-point policy."""

from collections.abc import Callable
from functools import wraps
from typing import ParamSpec, TypeVar

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Ints = NDArray[np.intp]
Bools = NDArray[np.bool_]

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
    return np.where(np.equal(probability, 0), 0.0, product) if np.isnan(product).any() else product
