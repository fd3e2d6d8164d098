"""Exponential phases in a row, without cancellation at equal rates or at short times.

The textbook form, Σᵢ e^(−rᵢ·t) / Πⱼ≠ᵢ (rⱼ − rᵢ), divides by 0 at equal rates and cancels near them. It is a
divided difference of the exponential, for which McCurdy, Ng and Parlett (1984) give the remedy: a series
where the rates are close. scipy has no hypoexponential distribution, and its special functions take longer to import
than a small scenario takes to solve.
"""

import math
from collections.abc import Sequence

import numpy as np

from ..arrays import HUGE, TINY, Floats

_SERIES_TERMS = 20  # the series is used where its nth term is below 1/n!, and 1/20! is below rounding
_INVERSE_FACTORIALS = np.array([1 / math.factorial(n) for n in range(_SERIES_TERMS + 1)])


def exprel(x: Floats) -> Floats:
    """(e^x − 1) / x."""
    return np.asarray(np.divide(np.expm1(x), x, out=np.ones_like(x), where=x != 0))


def _two_events(mean: Floats) -> Floats:
    """The chance of at least two, where their number is Poisson."""
    near = np.minimum(mean, 1)
    series = near**2 * np.exp(-near) * np.polyval(_INVERSE_FACTORIALS[:1:-1], near)
    return np.asarray(np.where(mean <= 1, series, -np.expm1(-mean) - np.minimum(mean, HUGE) * np.exp(-mean)))


def decay_between(first: float, second: float, times: Floats) -> Floats:
    """∫₀ᵗ e^(−first·x) · e^(−second·(t − x)) dx."""
    value: Floats = times * np.exp(-min(first, second) * times) * exprel(-abs(first - second) * times)
    return value


def both_phases_over(first: float, second: float, times: Floats) -> Floats:
    """The chance that the sum of two exponential times with these rates is at most t."""
    slow, gap = min(first, second) * times, abs(first - second) * times
    # 1 − exprel(−gap), from terms that differ by a factor of 2 or more
    head_start = -np.expm1(-gap) - _two_events(gap) / np.maximum(gap, TINY)
    value: Floats = _two_events(slow) + slow * np.exp(-slow) * head_start
    return value


def decay_through(rates: Sequence[float], times: Floats) -> Floats:
    """The convolution of e^(−r·t) over all the rates: a divided difference of the exponential.

    Its recurrence cancels where the rates are close or the time is short; a series takes over there.
    """
    ordered = sorted(rates)
    spread, order = ordered[-1] - ordered[0], len(ordered) - 1
    if order == 1:
        return decay_between(ordered[0], ordered[1], times)
    terms = np.eye(1, _SERIES_TERMS)[0]  # complete symmetric polynomials of the gaps
    for rate in ordered[1:]:
        gap = (rate - ordered[0]) / spread if spread else 0.0
        terms = np.convolve(terms, gap ** np.arange(_SERIES_TERMS))[:_SERIES_TERMS]
    near = np.vander(-np.minimum(spread * times, 1), _SERIES_TERMS, increasing=True)
    coefficients = terms / [float(math.factorial(order + n)) for n in range(_SERIES_TERMS)]
    series = times**order * np.exp(-ordered[0] * times) * (near @ coefficients)
    if spread * times.max() <= 1:
        return np.asarray(series)
    apart = (decay_through(ordered[:-1], times) - decay_through(ordered[1:], times)) / spread
    return np.where(spread * times <= 1, series, apart)
