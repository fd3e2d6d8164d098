"""Piecewise Chebyshev approximation: f ≈ Σ cₙ·Tₙ on each panel, halved until the last cₙ are small.

For a smooth f the cₙ fall geometrically, so the last ones measure the error (Trefethen, Approximation
Theory and Approximation Practice, 2013). The nodes include each panel's ends, so a steep drop in a
monotone function cannot hide. scipy's splines and numpy's `chebinterpolate` do not choose their own panels.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from numpy.polynomial import chebyshev

from ..arrays import Floats

_DEGREE = 16
_NODES = chebyshev.chebpts2(_DEGREE + 1)
_TO_COEFFICIENTS = np.linalg.inv(chebyshev.chebvander(_NODES, _DEGREE)).T
_MEANS = np.array([0 if n % 2 else 1 / (1 - n * n) for n in range(_DEGREE + 1)])  # of each Tₙ on [−1, 1]
# A jump or noise is never resolved. Refining stops at these, and `excess` reports the shortfall.
_MOST_PANELS, _NARROWEST = 600, 1e-10


@dataclass(frozen=True)
class Piecewise:
    """k functions on p panels. `coefficients` is (k, p, degree + 1)."""

    left: Floats
    right: Floats
    coefficients: Floats
    excess: float  # the largest error as a multiple of the allowed one

    def __call__(self, x: Floats) -> Floats:
        """Values (k, *x.shape). Points outside the panels take the value at the nearer end."""
        panel = np.minimum(np.searchsorted(self.right, x), len(self.right) - 1)
        twice = np.clip(4 * (x - self.left[panel]) / (self.right - self.left)[panel] - 2, -2, 2)
        by_order = self.coefficients.transpose(2, 0, 1).take(panel, axis=2)
        later, last = by_order[-1], 0.0
        for terms in by_order[-2:0:-1]:  # Clenshaw's recurrence, in place
            terms -= last
            terms += twice * later
            later, last = terms, later
        return np.asarray(by_order[0] + twice / 2 * later - last)

    def integral(self) -> Floats:
        return np.asarray(self.coefficients @ _MEANS @ (self.right - self.left))


def approximate(
    function: Callable[[Floats], Floats],
    edges: Floats,
    allowed: Callable[[Floats, Floats], Floats],
) -> Piecewise:
    """Approximate `function`, which maps points (n,) to values (k, n), between `edges`.

    `allowed(values, widths)` gets (k, p, nodes) and (p,), and gives the error allowed, (k, p) or (p,).
    """
    left, right = edges[:-1], edges[1:]
    kept: list[tuple[Floats, Floats, Floats]] = []
    excess, panels = 0.0, len(left)
    while len(left):
        points = left[:, None] + (right - left)[:, None] * (1 + _NODES) / 2
        values = function(points.ravel()).reshape(-1, *points.shape)
        coefficients = values @ _TO_COEFFICIENTS
        misfit = (np.abs(coefficients[..., -2:]).max(axis=-1) / allowed(values, right - left)).max(axis=0)
        split = (misfit > 1) & (right - left > _NARROWEST) & (panels < _MOST_PANELS)
        kept.append((left[~split], right[~split], coefficients[:, ~split]))
        excess = max(excess, misfit[~split].max(initial=0))
        panels += int(split.sum())
        middle = (left[split] + right[split]) / 2
        left, right = np.concatenate([left[split], middle]), np.concatenate([middle, right[split]])
    lefts, rights, all_coefficients = zip(*kept, strict=True)
    left, right = np.concatenate(lefts), np.concatenate(rights)
    order = np.argsort(left)
    return Piecewise(left[order], right[order], np.hstack(all_coefficients)[:, order], excess)
