"""Integrals over the ways to split a time t into a first part x and a rest y = t − x.

The variable is w with ln(x / y) = 2 sinh w. It crowds points into both ends, where densities may be
infinite, and gives x and y each without a subtraction. It is a double-exponential substitution, after
Takahasi and Mori (1974). scipy's `tanhsinh` passes x alone, so t − x loses its digits where it is small.

In w a smooth integrand dies away so fast that the trapezoid rule doubles its digits with each halving. Times with a
narrow feature, or at which the rule does not converge so, go to the adaptive quadrature.
"""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass

import numpy as np

from ..arrays import TINY, Floats, Ints
from ..interruption import checkpoint
from .quadrature import UNDERFLOW, Integrand, integrate

_EVEN_PANELS = 5
_NARROW = 0.25  # in w: a feature this narrow could slip between the first nodes
_TIMES_AT_ONCE, _POINTS_AT_ONCE = 2000, 8000  # these bound the memory, and keep temporaries in the cache
_FIRST_STEPS, _MOST_STEPS = 80, 320  # of the trapezoid rule
_RESOLVED = 0.05  # in w: marks this far apart are seen by its first steps
# The last halving's relative change: either all but none; or small, and far smaller than the one before.
_NO_CHANGE, _SMALL_CHANGE, _FAR_SMALLER = 1e-11, 2e-7, 1e-3
_MOST_LOG_ODDS = 690  # exp of it is still finite

Found = tuple[Ints, Floats, Floats]  # the numbers of some times, and their integrals and errors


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
    floor: float = UNDERFLOW,
) -> tuple[Floats, Floats]:
    """∫₀ᵗ integrand(x, t − x) dx at each time, and a bound on the error; both (k, n). Integrals far below
    `floor` are not refined."""
    times = np.maximum(times, TINY)
    low, high = (_position(np.clip(side.least, TINY, times / 3), times) for side in (first, rest))
    low, high = np.minimum(low, 0), np.minimum(high, 0)
    marks = np.hstack([_narrow(first.marks, times, _RESOLVED), -_narrow(rest.marks, times, _RESOLVED)])
    smooth = ~((marks > low[:, None]) & (marks < -high[:, None])).any(axis=1)

    def in_w(rows: Ints, w: Floats) -> list[Floats]:
        grown = np.exp(w)
        shrunk = 1 / grown
        odds = np.exp(grown - shrunk)
        t = times[rows]
        y = t / (1 + odds)
        x = y * odds
        slope = x * (y / t) * (grown + shrunk)
        return [value * slope for value in integrand(x, y)]

    def adaptively(rows: Ints) -> Found:
        start, end, at = low[rows, None], -high[rows, None], times[rows]
        even = np.linspace(start[:, 0], end[:, 0], _EVEN_PANELS + 1, axis=1)
        edges = np.hstack([even, _narrow(first.marks, at, _NARROW), -_narrow(rest.marks, at, _NARROW)])
        return rows, *integrate(lambda own, w: in_w(rows[own], w), np.sort(np.clip(edges, start, end)), floor)

    found = list(_by_trapezoids(in_w, np.flatnonzero(smooth), low, -high, floor))
    left = np.setdiff1d(np.arange(len(times)), np.concatenate([np.zeros(0, np.intp), *(each[0] for each in found)]))
    found += [adaptively(left[at : at + _TIMES_AT_ONCE]) for at in range(0, len(left), _TIMES_AT_ONCE)]
    rows, values, errors = (np.concatenate(each, axis=-1) for each in zip(*found, strict=True))
    order = np.argsort(rows)
    return values[:, order], errors[:, order]


def _by_trapezoids(integrand: Integrand, rows: Ints, low: Floats, high: Floats, floor: float) -> Iterator[Found]:
    """Those of the rows that converge. The integrand is negligible at both ends."""

    def means(shares: Floats, strides: tuple[int, ...]) -> Floats:
        """Over every so many of these points; shape (strides, k, rows)."""
        weights = np.column_stack([stride * (np.arange(len(shares)) % stride == 0) for stride in strides]) / len(shares)
        pieces, step = [], _POINTS_AT_ONCE // len(shares)
        for some in (rows[at : at + step, None] for at in range(0, len(rows), step)):
            checkpoint()
            width = high[some] - low[some]
            pieces.append(np.array([each @ weights * width for each in integrand(some, low[some] + width * shares)]))
        return np.concatenate(pieces, axis=1).transpose(2, 0, 1)

    if not len(rows):
        return
    steps = _FIRST_STEPS
    coarsest, coarse, fine = means(np.arange(steps) / steps, (4, 2, 1))
    while True:
        change, size = np.abs(fine - coarse), np.abs(fine) + floor
        falling = (change <= _SMALL_CHANGE * size) & (change <= _FAR_SMALLER * np.abs(coarse - coarsest))
        done = (falling | (change <= _NO_CHANGE * size)).all(axis=0)
        yield rows[done], fine[:, done], change[:, done]
        if done.all() or steps >= _MOST_STEPS:
            return
        rows, coarsest, coarse = rows[~done], coarse[:, ~done], fine[:, ~done]
        fine = (coarse + means((np.arange(steps) + 0.5) / steps, (1,))[0]) / 2
        steps *= 2


def _position(x: Floats, times: Floats) -> Floats:
    """The w at which the first part is x."""
    log_odds = np.log(x) - np.log(np.maximum(times - x, 0))
    return np.asarray(np.arcsinh(np.clip(log_odds, -_MOST_LOG_ODDS, _MOST_LOG_ODDS) / 2))


def _narrow(marks: Floats, times: Floats, gap: float) -> Floats:
    """Positions of the marks that lie close to a neighbour; the others are sent out of range."""
    positions = _position(marks[None], times[:, None, None])
    tight = np.diff(positions) < gap
    keep = np.zeros(positions.shape, dtype=bool)
    keep[..., 1:] = tight
    keep[..., :-1] |= tight
    return np.where(keep, positions, np.inf).reshape(len(times), -1)
