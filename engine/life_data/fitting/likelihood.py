"""The log-likelihood, and its maximum.

An exact failure adds ln f(t), a suspension −H(t), a failure between l and u ln(R(l) − R(u)), and an entry at age e
adds H(e). Times are divided by a typical failure time first, so that the unit of time changes nothing.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy import optimize, special

from ...distributions import Family
from ...numerics.arrays import Floats
from ..records import LifeData

_COARSE_POINTS, _COARSE_INTERVALS = 300, 1500
_STEP = 2e-4  # of a numerical derivative, in standard errors of a single failure
_LOG_ROOT = math.log(2 * math.pi) / 2

# Written out, since scipy.stats takes longer to check its arguments than to compute, and the searches call it often.
_LOG_DENSITIES: dict[str, Callable[[Any, Floats], Any]] = {
    "exponential": lambda d, t: np.log(d.rate) - d.rate * t,
    "weibull": lambda d, t: np.log(d.shape / t) + d.shape * np.log(t / d.scale) - (t / d.scale) ** d.shape,
    "gamma": lambda d, t: d.shape * np.log(t / d.scale) - t / d.scale - np.log(t) - special.gammaln(d.shape),
    "lognormal": lambda d, t: -((np.log(t / d.median) / d.sigma) ** 2) / 2 - np.log(t * d.sigma) - _LOG_ROOT,
    "normal": lambda d, t: (
        -(((t - d.mean) / d.sd) ** 2) / 2 - np.log(d.sd) - _LOG_ROOT - special.log_ndtr(d.mean / d.sd)
    ),
    "rayleigh": lambda d, t: np.log(t / d.scale**2) - (t / d.scale) ** 2 / 2,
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


@dataclass(frozen=True)
class Evidence:
    """Exact `failures`; the ages up to which the others `survived`; the ages of `entries`; and the `intervals` in
    which failures lie, as rows of their lower and upper ends and counts."""

    failures: Sample
    survived: Sample
    entries: Sample
    intervals: Floats

    @classmethod
    def of(cls, data: LifeData, unit: float) -> "Evidence":
        inexact, times, counts = data.inexact, data.times / unit, data.counts
        exact, lower, entries = data.failed & ~inexact, data.last_good / unit, data.watched_from / unit
        used = inexact & (counts > 0)
        ends, which = np.unique(lower[used] + 1j * times[used], return_inverse=True)
        return cls(
            Sample.of(times[exact], counts[exact]),
            Sample.of(lower[~exact], counts[~exact]),
            Sample.of(entries[entries > 0], counts[entries > 0]),
            np.array([ends.real, ends.imag, np.bincount(which, counts[used], len(ends))]),
        )

    @property
    def failure_count(self) -> float:
        return float(self.failures.counts.sum() + self.intervals[2].sum())

    def coarse(self) -> "Evidence":
        """For quick searches. It is the same object if it is small already."""
        samples = self.failures, self.survived, self.entries
        if max(len(each.times) for each in samples) <= _COARSE_POINTS and len(self.intervals[0]) <= _COARSE_INTERVALS:
            return self
        intervals = self.intervals
        if len(intervals[0]) > _COARSE_INTERVALS:  # evenly spaced ones stand for all
            running = np.cumsum(intervals[2])
            intervals = intervals[
                :, np.searchsorted(running, (np.arange(_COARSE_INTERVALS) + 0.5) / _COARSE_INTERVALS * running[-1])
            ]
            intervals[2] = running[-1] / _COARSE_INTERVALS
        return Evidence(self.failures.coarse(), self.survived.coarse(), self.entries.coarse(), intervals)


def log_likelihood(family: str, distribution: Family, evidence: Evidence) -> float:
    failures, (lower, upper, counts) = evidence.failures, evidence.intervals
    value = failures.counts @ _LOG_DENSITIES[family](distribution, failures.times)
    for sign, sample in ((-1, evidence.survived), (1, evidence.entries)):
        if len(sample.times):
            value += sign * sample.counts @ distribution.cumulative_hazard(sample.times)
    if len(counts):
        before, after = distribution.cumulative_hazard([lower, upper])
        value += counts @ np.log(-np.expm1(before - after))
    return float(value) if np.isfinite(value) else -np.inf


Objective = Callable[[Floats, Evidence], float]


def loss_around(
    objective: Objective, best: Floats, covariance: Floats, evidence: Evidence
) -> Callable[[Floats], float]:
    """How far the log-likelihood lies below its maximum. For many rows it is that of the coarse ones, corrected to
    have the true slope and curvature there."""
    coarse, root = evidence.coarse(), np.linalg.cholesky(covariance)
    height = objective(best, coarse)
    if coarse is evidence:
        return lambda x: height - objective(x, evidence)
    step = _STEP * math.sqrt(evidence.failure_count)
    _, slope, curvature = _shape(lambda x: objective(x, coarse), best, step * root)
    slope, excess, to_errors = slope / step, curvature / step**2 + np.eye(len(best)), np.linalg.inv(root)

    def loss(x: Floats) -> float:
        errors = to_errors @ (x - best)
        return float(height - objective(x, coarse) + slope @ errors + errors @ excess @ errors / 2)

    return loss


def maximise(objective: Objective, start: Floats, evidence: Evidence) -> tuple[Floats, Floats] | None:
    """The maximum, and the inverse of the observed information there; None if there is no clear one.

    scipy's simplex search gets close on coarse data. Newton steps on all the data finish the job,
    with derivatives taken along the likelihood's own axes, since heavy censoring makes it a ridge.
    """
    coarse, count = evidence.coarse(), evidence.failure_count
    simplex = start + np.vstack([np.zeros(len(start)), _SIMPLEX_SIZE * np.eye(len(start))])
    options: Any = {"initial_simplex": simplex, **_SIMPLEX_STOP}

    def depth(x: Any) -> Any:
        return -objective(x, coarse) / count

    point: Floats = optimize.minimize(depth, start, method="Nelder-Mead", options=options).x
    axes = _FIRST_STEP * np.eye(len(start))
    for attempt in range(_MOST_NEWTON_STEPS):
        height, slope, curvature = _shape(lambda x: objective(x, evidence), point, axes)
        if not np.isfinite(curvature).all() or (values := np.linalg.eigh(-curvature))[0].min() <= 0:
            return None
        root = axes @ values[1] / np.sqrt(values[0])  # of the covariance
        move = values[1].T @ slope / np.sqrt(values[0])  # in standard errors
        step = root @ move
        if attempt and np.abs(move).max() < _CONVERGED * np.sqrt(count):
            return point + step, root @ root.T
        for _ in range(_MOST_HALVINGS):
            if objective(point + step, evidence) >= height - _NOISE * count:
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
