"""The log-likelihood with right censoring, Σ ln f(failures) − Σ H(suspensions), and its maximum.

Times are divided by a typical failure time first, so that the unit of time changes nothing.
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy import optimize, special, stats

from ...distributions import Family
from ...numerics.arrays import Floats

_COARSE_POINTS = 300
_STEP = 2e-4  # of a numerical derivative, in standard errors of a single failure

_LOG_DENSITIES: dict[str, Callable[[Any, Floats], Any]] = {
    "exponential": lambda d, t: np.log(d.rate) - d.rate * t,
    "weibull": lambda d, t: stats.weibull_min.logpdf(t, d.shape, scale=d.scale),
    "gamma": lambda d, t: stats.gamma.logpdf(t, d.shape, scale=d.scale),
    "lognormal": lambda d, t: stats.lognorm.logpdf(t, d.sigma, scale=d.median),
    "normal": lambda d, t: stats.norm.logpdf(t, d.mean, d.sd) - special.log_ndtr(d.mean / d.sd),
    "rayleigh": lambda d, t: stats.rayleigh.logpdf(t, scale=d.scale),
}
_FIRST_STEP = 1e-4  # the same, in the parameters themselves, until the standard errors are known
_SIMPLEX_SIZE = 0.3  # a start is seldom out by much more, in the parameters' logarithms
_SIMPLEX_STOP = {"xatol": 1e-5, "fatol": 1e-9, "maxfev": 1200}  # close enough for Newton's method to take over
_MOST_NEWTON_STEPS, _MOST_HALVINGS = 25, 20  # far more than a clear maximum needs
_CONVERGED = 1e-6  # a Newton step, in standard errors of a single failure
_NOISE = 1e-9  # in the log-likelihood, for each failure: a step that loses no more is taken


@dataclass(frozen=True)
class Sample:
    """Different times in ascending order, each with its number of units."""

    times: Floats
    counts: Floats

    @classmethod
    def of(cls, times: Floats, counts: Floats) -> "Sample":
        different, which = np.unique(times[counts > 0], return_inverse=True)
        return cls(different, np.bincount(which, counts[counts > 0], len(different)).astype(float))

    def coarse(self) -> "Sample":
        """Neighbours merged, for a quick first search."""
        if len(self.times) <= _COARSE_POINTS:
            return self
        group = np.arange(len(self.times)) * _COARSE_POINTS // len(self.times)
        counts = np.bincount(group, self.counts).astype(float)
        return Sample(np.bincount(group, self.counts * self.times) / counts, counts)


def log_likelihood(family: str, distribution: Family, failures: Sample, suspensions: Sample) -> float:
    value = failures.counts @ _LOG_DENSITIES[family](distribution, failures.times)
    value -= suspensions.counts @ distribution.cumulative_hazard(suspensions.times)
    return float(value) if np.isfinite(value) else -np.inf


def maximise(
    objective: Callable[[Floats, Sample, Sample], float], start: Floats, failures: Sample, suspensions: Sample
) -> tuple[Floats, Floats] | None:
    """The maximum, and the inverse of the observed information there; None if there is no clear one.

    scipy's simplex search gets close on coarse data. Newton steps on all the data finish the job,
    with derivatives taken along the likelihood's own axes, since heavy censoring makes it a ridge.
    """
    coarse, count = (failures.coarse(), suspensions.coarse()), failures.counts.sum()
    simplex = start + np.vstack([np.zeros(len(start)), _SIMPLEX_SIZE * np.eye(len(start))])
    options: Any = {"initial_simplex": simplex, **_SIMPLEX_STOP}

    def depth(x: Any) -> Any:
        return -objective(x, *coarse) / count

    point: Floats = optimize.minimize(depth, start, method="Nelder-Mead", options=options).x
    axes = _FIRST_STEP * np.eye(len(start))
    for attempt in range(_MOST_NEWTON_STEPS):
        height, slope, curvature = _shape(lambda x: objective(x, failures, suspensions), point, axes)
        if not np.isfinite(curvature).all() or (values := np.linalg.eigh(-curvature))[0].min() <= 0:
            return None
        root = axes @ values[1] / np.sqrt(values[0])  # of the covariance
        move = values[1].T @ slope / np.sqrt(values[0])  # in standard errors
        step = root @ move
        if attempt and np.abs(move).max() < _CONVERGED * np.sqrt(count):
            return point + step, root @ root.T
        for _ in range(_MOST_HALVINGS):
            if objective(point + step, failures, suspensions) >= height - _NOISE * count:
                point = point + step
                break
            step /= 2
        axes = root * _STEP * np.sqrt(count)
    return None


def _shape(function: Callable[[Floats], float], point: Floats, axes: Floats) -> tuple[float, Floats, Floats]:
    """The value, gradient and Hessian by central differences, in units of the columns of `axes`."""
    height = function(point)
    ahead, behind = (np.array([function(point + side * axis) for axis in axes.T]) for side in (1, -1))
    curvature = np.diag(ahead + behind - 2 * height)
    if len(point) == 2:
        both = sum(function(point + side * axes.sum(axis=1)) for side in (1, -1)) - 2 * height
        curvature[0, 1] = curvature[1, 0] = (both - np.trace(curvature)) / 2
    return height, (ahead - behind) / 2, curvature
