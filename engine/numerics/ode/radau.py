"""Collocation at the right Radau points (Radau IIA), and the piecewise polynomial that it gives.

The s points are the roots of Pₛ − Pₛ₋₁, moved to [0, 1]. The method is of order 2s − 1 and damps stiff
parts fully (Hairer and Wanner, Solving Ordinary Differential Equations II). scipy's `Radau` is fixed at s = 3.
"""

from functools import cache

import numpy as np
from numpy.polynomial import legendre

from ..arrays import Floats, Ints
from ..integration.quadrature import gauss

FAILED_MISFIT = 1e30  # of a step whose error is not even finite
_LEAST_MISFIT = 1e-30  # so that an exact step does not divide by 0
_SAFETY = 0.85  # aims below the allowed error, so that few steps are rejected
_CELLS_AT_ONCE = 1_000_000  # bounds the memory
_OFF_NODE = 1e-200  # stands in for a gap of 0, which the product form divides by


class Radau:
    """A polynomial on [0, 1] is given by its values at 0 and at the s `stages`, the last of which is 1."""

    def __init__(self, count: int) -> None:
        self.count = count
        self.stages: Floats = (np.sort(legendre.legroots([0] * (count - 1) + [-1, 1]).real) + 1) / 2
        self.stages[-1] = 1
        self.points = np.append(0.0, self.stages)
        gaps = self.points[:, None] - self.points + np.eye(count + 1)
        self._weights = 1 / gaps.prod(axis=1)
        slopes = self._weights / self._weights[:, None] / gaps - np.eye(count + 1)
        # The slopes at the stages are derivative @ (stage values − start value).
        self.derivative = (slopes - np.diag(slopes.sum(axis=1)))[1:, 1:]
        self.integral = np.linalg.inv(self.derivative)
        self.areas = self.area_basis(self.points)
        # The highest Legendre coefficient, which measures what the polynomial fails to follow.
        self.roughness = np.linalg.inv(legendre.legvander(2 * self.points - 1, count))[-1]

    def basis(self, x: Floats) -> Floats:
        """Lagrange's basis, shape (*x.shape, s + 1), in product form: exact in relative terms near 0."""
        gaps = x[..., None] - self.points
        gaps = np.where(np.abs(gaps) < _OFF_NODE, _OFF_NODE, gaps)
        return np.asarray(gaps.prod(axis=-1, keepdims=True) / gaps * self._weights)

    def area_basis(self, x: Floats) -> Floats:
        """The integrals of the basis from 0 to x."""
        nodes, weights = gauss(self.count // 2 + 1)
        return np.asarray(x[..., None] * (weights @ self.basis(x[..., None] * nodes)))


def step_factor(misfit: float, stages: int, *, least: float, most: float) -> float:
    """What to multiply a step's width by, given its error as a multiple of the allowed one."""
    factor: float = _SAFETY * (misfit + _LEAST_MISFIT) ** (-1 / stages)
    return min(max(factor, least), most)


@cache
def radau(count: int) -> Radau:
    return Radau(count)


class PiecewisePolynomial:
    """A vector of piecewise polynomials that grows by one step at a time, and its running integral."""

    def __init__(self, rule: Radau, start: float) -> None:
        self._rule = rule
        self.edges = [start]
        self._values: list[Floats] = []
        self._areas: list[Floats] = []
        self._stacked: tuple[Floats, Floats] = np.zeros(0), np.zeros(0)

    def append(self, end: float, values: Floats) -> None:
        """`values` is (s + 1, k)."""
        if not self._areas:
            self._areas.append(np.zeros(values.shape[1]))
        self._areas.append(self._areas[-1] + (end - self.edges[-1]) * (self._rule.areas[-1] @ values))
        self._values.append(values)
        self.edges.append(end)

    def __call__(self, x: Floats) -> Floats:
        """Values (n, k) at points between the edges."""
        step, share, _ = self._locate(x)
        return self._combine(self._rule.basis(share), step)

    def integral(self, x: Floats) -> Floats:
        step, share, width = self._locate(x)
        return np.asarray(self._combine(self._rule.area_basis(share) * width[:, None], step) + self._stacked[1][step])

    def _locate(self, x: Floats) -> tuple[Ints, Floats, Floats]:
        if len(self._stacked[0]) != len(self._values):
            self._stacked = np.array(self._values), np.array(self._areas)
        edges = np.array(self.edges)
        step = np.clip(np.searchsorted(edges, x) - 1, 0, len(edges) - 2)
        width = edges[step + 1] - edges[step]
        return step, np.clip((x - edges[step]) / width, 0, 1), width

    def _combine(self, basis: Floats, step: Ints) -> Floats:
        values = self._stacked[0]
        if values[0].size * len(step) <= _CELLS_AT_ONCE:
            return np.asarray((basis[:, None] @ values[step])[:, 0])
        total: Floats = basis[:, :1] * values[step, 0]
        for n in range(1, basis.shape[1]):
            total += basis[:, [n]] * values[step, n]
        return total
