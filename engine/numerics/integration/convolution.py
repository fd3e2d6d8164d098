"""Integrals over the ways to split a time t into a first part x and a rest y = t − x.

The variable is w with ln(x / y) = 2 sinh w. It crowds points into both ends, where densities may be
infinite, and gives x and y each without a subtraction. It is a double-exponential substitution, after
Takahasi and Mori (1974). scipy's `tanhsinh` passes x alone, so t − x loses its digits where it is small.
"""

from collections.abc import Callable, Iterable
from dataclasses import dataclass

import numpy as np

from ..arrays import TINY, Floats, Ints
from .quadrature import integrate

_EVEN_PANELS = 5
_NARROW = 0.25  # in w: a feature this narrow could slip between the first nodes
_TIMES_AT_ONCE = 2000  # bounds the memory
_MOST_LOG_ODDS = 690  # exp of it is still finite


@dataclass(frozen=True)
class Side:
    """One of the two parts. Below `least`, shape (n,), it adds nothing that counts.

    Each row of `marks` holds ascending times around which the integrand changes.
    """

    least: Floats
    marks: Floats


def convolve(
    integrand: Callable[[Floats, Floats], Iterable[Floats]],
    times: Floats,
    first: Side,
    rest: Side,
) -> tuple[Floats, Floats]:
    """∫₀ᵗ integrand(x, t − x) dx at each time, and a bound on the error; both (k, n)."""
    times = np.maximum(times, TINY)
    low, high = (_position(np.clip(side.least, TINY, times / 3), times) for side in (first, rest))
    low, high = np.minimum(low, 0), np.minimum(high, 0)
    even = np.linspace(low, -high, _EVEN_PANELS + 1, axis=1)
    edges = np.hstack([even, _narrow(first.marks, times), -_narrow(rest.marks, times)])
    edges = np.sort(np.clip(edges, low[:, None], -high[:, None]))

    def some(part: slice) -> tuple[Floats, Floats]:
        def in_w(rows: Ints, w: Floats) -> list[Floats]:
            grown = np.exp(w)
            shrunk = 1 / grown
            odds = np.exp(grown - shrunk)
            t = times[part][rows]
            y = t / (1 + odds)
            x = y * odds
            slope = x * (y / t) * (grown + shrunk)
            return [value * slope for value in integrand(x, y)]

        return integrate(in_w, edges[part])

    parts = [some(slice(at, at + _TIMES_AT_ONCE)) for at in range(0, len(times), _TIMES_AT_ONCE)]
    return np.hstack([value for value, _ in parts]), np.hstack([error for _, error in parts])


def _position(x: Floats, times: Floats) -> Floats:
    """The w at which the first part is x."""
    log_odds = np.log(x) - np.log(np.maximum(times - x, 0))
    return np.asarray(np.arcsinh(np.clip(log_odds, -_MOST_LOG_ODDS, _MOST_LOG_ODDS) / 2))


def _narrow(marks: Floats, times: Floats) -> Floats:
    """Positions of the marks that lie close to a neighbour; the others are sent out of range."""
    positions = _position(marks[None], times[:, None, None])
    tight = np.diff(positions) < _NARROW
    keep = np.zeros(positions.shape, dtype=bool)
    keep[..., 1:] = tight
    keep[..., :-1] |= tight
    return np.where(keep, positions, np.inf).reshape(len(times), -1)
