"""Adaptive Gauss–Kronrod quadrature over many integrals at once, to a relative tolerance.

A panel is halved while its 7-point Gauss and 15-point Kronrod sums disagree, as in QUADPACK (Piessens
et al., 1983). scipy's `quad` takes one integral and one point at a time. Its `quad_vec` shares one
subdivision between all integrals and controls their norm. Here each integral has its own, so one of 1e-16
is as exact as its neighbour of 1.
"""

from collections.abc import Callable, Sequence
from functools import cache

import numpy as np
from numpy.polynomial import legendre

from ..arrays import Floats, Ints
from ..interruption import checkpoint

# The 15-point Kronrod extension of the 7-point Gauss rule adds these nodes and their mirror images.
_KRONROD = np.array([0.20778495500789847, 0.5860872354676911, 0.8648644233597691, 0.9914553711208126])
_GAUSS, _GAUSS_WEIGHTS = legendre.leggauss(7)
_NODES = np.concatenate([_GAUSS, _KRONROD, -_KRONROD])
# The weights that integrate the first 15 Legendre polynomials exactly.
_WEIGHTS = np.linalg.solve(legendre.legvander(_NODES, 14).T, np.eye(15)[0] * 2)
_RULES = np.stack([_WEIGHTS, _WEIGHTS - np.pad(_GAUSS_WEIGHTS, (0, 8))], axis=1)  # the value, and its error

# Bounds the error of the 7-point rule. The 15-point value that is kept is some 1000 times closer.
_TOLERANCE = 1e-7
UNDERFLOW = 1e-290
_PANELS_AT_ONCE = 500  # keeps temporaries in the processor's cache
_PANELS_EACH = 400  # an integral that would split more at once is taken to be noise
_MOST_HALVINGS = 49  # after which a panel is a few floats wide

Integrand = Callable[[Ints, Floats], Sequence[Floats]]


@cache
def gauss(points: int) -> tuple[Floats, Floats]:
    """Gauss–Legendre nodes and weights on [0, 1]."""
    nodes, weights = legendre.leggauss(points)
    return (nodes + 1) / 2, weights / 2


def integrate(
    integrand: Integrand, edges: Floats, floor: float = UNDERFLOW, tolerance: float = _TOLERANCE
) -> tuple[Floats, Floats]:
    """Integrate k functions over each of n rows of ascending `edges`, shape (n, m).

    `integrand(rows, x)` gets row numbers (p, 1) and points (p, 15) and gives k arrays like x.
    Returns the integrals and a cautious bound on their errors, both (k, n). Integrals below
    `floor` are not refined.
    """
    count = len(edges)
    rows, columns = np.nonzero(np.diff(edges) > 0)
    if not len(rows):  # one empty panel, to learn k from the integrand
        rows = columns = np.zeros(1, dtype=np.intp)
    left, right = edges[rows, columns], edges[rows, columns + 1]
    total: Floats = np.zeros((1, count))
    error: Floats = np.zeros((1, count))
    for depth in range(_MOST_HALVINGS + 1):
        values, errors = _panels(integrand, rows, left, right)
        size = np.abs(total + _by_row(values, rows, count))
        split = (errors > tolerance * (size[:, rows] + floor)).any(axis=0)
        split &= (np.bincount(rows[split], minlength=count)[rows] < _PANELS_EACH) & (depth < _MOST_HALVINGS)
        total = total + _by_row(values[:, ~split], rows[~split], count)
        error = error + _by_row(errors[:, ~split], rows[~split], count)
        if not split.any():
            break
        middle = (left[split] + right[split]) / 2
        rows = np.tile(rows[split], 2)
        left, right = np.concatenate([left[split], middle]), np.concatenate([middle, right[split]])
    return total, error


def running_integral(
    rates: Callable[[Floats], Sequence[Floats]], times: Floats, marks: Floats, floor: float = UNDERFLOW
) -> Floats:
    """∫₀ᵗ of k bounded functions at each time, shape (k, n). `marks` are times where they change."""
    edges = np.unique(np.concatenate([[0.0, 0.0], times, marks[marks < times.max()]]))
    cells = np.stack([np.concatenate([[0.0], edges[:-1]]), edges], axis=1)
    pieces, _ = integrate(lambda _, x: rates(x), cells, floor)
    return np.cumsum(pieces, axis=1)[:, np.searchsorted(edges, times)]


def _panels(integrand: Integrand, rows: Ints, left: Floats, right: Floats) -> tuple[Floats, Floats]:
    sums = []
    for start in range(0, len(rows), _PANELS_AT_ONCE):
        checkpoint()
        part = slice(start, start + _PANELS_AT_ONCE)
        half = (right[part, None] - left[part, None]) / 2
        values = integrand(rows[part, None], left[part, None] + half * (1 + _NODES))
        sums.append(np.array([value @ _RULES for value in values]) * half)
    both = np.concatenate(sums, axis=1)
    return both[..., 0], np.abs(both[..., 1])


def _by_row(values: Floats, rows: Ints, count: int) -> Floats:
    slots = (rows + count * np.arange(len(values))[:, None]).ravel()
    return np.bincount(slots, values.ravel(), count * len(values)).astype(float).reshape(len(values), count)
