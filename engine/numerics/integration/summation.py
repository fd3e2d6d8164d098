"""Σ g(k) over very many whole numbers k, for a g that is smooth on the scale of k itself.

On each panel a polynomial goes through g at a few whole numbers, and is summed exactly by the Euler–Maclaurin
formula in its midpoint form. A panel is halved until its last coefficients are small. scipy's `nsum` needs g between
the whole numbers too, where ours does not exist.
"""

from collections.abc import Callable
from itertools import pairwise

import numpy as np
from numpy.polynomial import chebyshev

from ..arrays import Floats

_DEGREE = 10
_NODES = chebyshev.chebpts2(_DEGREE + 1)
_SHORTEST = 32  # terms in a panel, below which its nodes would coincide, and all are added up
_RATIO = 3.0  # of a first panel's ends
_MOST_PANELS = 400
# (2^(1 − n) − 1)·Bₙ / n! for n = 2, 4, …, which multiply the odd derivatives at the ends.
_CORRECTIONS = (-1 / 24, 7 / 5760, -31 / 967_680, 127 / 154_828_800, -73 / 3_503_554_560)


def smooth_sum(terms: Callable[[Floats], Floats], first: int, end: float, tolerance: float) -> tuple[Floats, float]:
    """The sum from `first` up to but not including `end`, and an estimate of its relative error.
    `terms` maps whole numbers (n,) to values (m, n) that are not negative."""
    edges = [float(first)]
    while edges[-1] < end:
        edges.append(min(max(_RATIO * edges[-1], _SHORTEST), float(np.ceil(end))))
    panels, total, error, count = list(pairwise(edges)), np.zeros(1), np.zeros(1), len(edges)
    while panels:
        points = [_points(low, high) for low, high in panels]
        values = np.split(terms(np.concatenate(points)), np.cumsum([len(each) for each in points])[:-1], axis=1)
        sums = [_panel_sum(*panel, at, own) for panel, at, own in zip(panels, points, values, strict=True)]
        size, halves = np.abs(total + sum(each for each, _ in sums)), []
        for (low, high), (value, doubt) in zip(panels, sums, strict=True):
            if (doubt > tolerance * size).any() and count < _MOST_PANELS:
                middle = float(np.floor((low + high) / 2))
                halves += [(low, middle), (middle, high)]
                count += 1
            else:
                total, error = total + value, error + doubt
        panels = halves
    return total, float((error / (total + 1e-300)).max())


def _points(low: float, high: float) -> Floats:
    if high - low <= _SHORTEST:
        return np.arange(low, high)
    return np.asarray(np.round(low + (high - 1 - low) * (1 + _NODES) / 2))


def _panel_sum(low: float, high: float, points: Floats, values: Floats) -> tuple[Floats, Floats]:
    if high - low <= _SHORTEST:
        return values.sum(axis=1), np.zeros(len(values))
    half = (high - low) / 2
    series = np.linalg.solve(chebyshev.chebvander((points + 0.5 - low) / half - 1, _DEGREE), values.T)

    def across(coefficients: Floats) -> Floats:
        return np.asarray(chebyshev.chebval(1.0, coefficients) - chebyshev.chebval(-1.0, coefficients))

    total = half * across(chebyshev.chebint(series))
    for number, correction in enumerate(_CORRECTIONS):
        total = total + correction * across(chebyshev.chebder(series, 2 * number + 1, scl=1 / half))
    return total, np.abs(series[-2:]).max(axis=0) * half / _DEGREE
