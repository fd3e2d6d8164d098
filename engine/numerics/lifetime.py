"""From a reliability function to its mean and its quantiles, at any scale of time.

The mean is ∫ R dt = ∫ t·R d(ln t), and the quantile p solves H(t) = −ln(1 − p). Both start from one scan of
H in ln t. scipy's `quad` over [0, ∞) assumes a scale near 1, and asks for one time at a time; here the
scale may be anything, and each call may cost a solve.
"""

from collections.abc import Callable, Iterable
from dataclasses import dataclass

import numpy as np

from .arrays import EARLIEST, LATEST, Floats, weighted
from .integration.chebyshev import approximate
from .roots import invert_by_sections, invert_hazard

# The cumulative hazards at a distribution's `landmarks`, from its first failures to its last.
LANDMARK_LEVELS = np.array([1e-14, 1e-4, 0.7, 8.0, 40.0])
MEDIAN_MARK = 2  # the one near ln 2

_STRIDE = 2.0  # between scanned times, in ln t
_NEGLIGIBLE = 1e-10  # the share of the mean that each end of the scan may leave out
_UNDERFLOW = 1e-280  # a reliability too small to divide by
_LONGEST_TAIL = 1e60  # times the longest life: fast repair can make a system last that much longer
_QUANTILE_TOLERANCE = 1e-6  # on Newton's last step; the error is about its square
_MEAN_TOLERANCE = 1e-8  # on each panel's last Chebyshev coefficients
_MEAN_ERROR = 1e-9  # of the integral when they meet it, since it averages them out

# Cumulative hazards that mark the periods of a life.
_UNTOUCHED = 1e-9
_LITTLE_FAILED = 1e-3
_EARLY = 0.1
_BULK_STARTS, _BULK_ENDS = 0.3, 20


@dataclass(frozen=True)
class Life:
    """Reliability and its complement, each computed in its own right, and the hazard."""

    reliability: Floats
    unreliability: Floats
    hazard: Floats

    @classmethod
    def from_hazards(cls, cumulative: Floats, hazard: Floats) -> "Life":
        return cls(np.exp(-cumulative), -np.expm1(-cumulative), hazard)

    @classmethod
    def from_density(cls, reliability: Floats, unreliability: Floats, density: Floats) -> "Life":
        """The smaller of the two chances has the more digits, so it sets the other."""
        early = unreliability < reliability
        reliability = np.clip(np.where(early, 1 - unreliability, reliability), 0, 1)
        unreliability = np.clip(np.where(early, unreliability, 1 - reliability), 0, 1)
        hazard = np.where(reliability > _UNDERFLOW, np.maximum(density, 0) / reliability, np.nan)
        return cls(reliability, unreliability, hazard)

    @property
    def cumulative_hazard(self) -> Floats:
        return np.where(self.unreliability < 0.5, -np.log1p(-self.unreliability), -np.log(self.reliability))

    @property
    def density(self) -> Floats:
        return np.where(self.reliability > _UNDERFLOW, weighted(self.reliability, self.hazard), 0.0)


def in_series(lives: Iterable[Life]) -> Life:
    """Independent parts that are all needed."""
    cumulative, hazard = np.sum([(life.cumulative_hazard, life.hazard) for life in lives], axis=0)
    return Life.from_hazards(cumulative, hazard)


def end_of_time(reach: float) -> float:
    """Where the search for a tail gives up, given when the longest-lived ingredient has ended."""
    return min(reach * _LONGEST_TAIL, LATEST)


class LifeScan:
    """Samples a life on a logarithmic grid that grows only as far as a question needs.

    `typical` is any time of the order of the first failures. `reach` is the time by which the
    longest-lived ingredient has ended.
    """

    def __init__(self, life: Callable[[Floats], Life], typical: float, reach: float) -> None:
        self._life, self._reach = life, reach
        self._end = end_of_time(reach)
        self._times = typical * np.exp(_STRIDE * np.arange(-7.0, 2.0))
        self._levels = life(self._times).cumulative_hazard
        self._finer: list[Floats] = []  # (times, levels) seen by `mean`, which bracket quantiles closely

    def time_at(self, levels: Floats, smooth: bool = True) -> Floats:
        """When the cumulative hazard reaches each level; infinite if it never does."""
        while self._levels[0] >= levels.min() and self._grow_down():
            pass
        while self._levels[-1] < levels.max() and self._grow_up():
            pass
        reached = levels <= self._levels[-1]
        times = np.full_like(levels, np.inf)
        if reached.any():
            known = np.hstack([(self._times, self._levels), *self._finer])
            grid, on_grid = known[:, np.argsort(known[0])]
            if smooth:
                times[reached] = invert_hazard(self._hazards, levels[reached], grid, on_grid, rtol=_QUANTILE_TOLERANCE)
            else:
                times[reached] = invert_by_sections(self._hazards, levels[reached], grid, on_grid)
        return times

    def mean(self) -> tuple[float, float]:
        """∫ R dt and its relative error. Infinite if the tail never becomes negligible."""
        while self._levels[0] > _EARLY and self._grow_down():
            pass
        while not self._tail_over()[-1]:
            if not self._grow_up():
                return np.inf, 0.0
        while not self._head_flat()[0] and self._grow_down():
            pass
        first = max(int(np.argmin(self._head_flat())) - 1, 0)
        last = max(int(np.argmax(self._tail_over())), first + 1)
        size = self._least_mean()
        edges = self._panel_edges(first, last)
        area = approximate(self._area_density, edges, lambda _, widths: _MEAN_TOLERANCE * size / widths)
        return float(self._times[first] + area.integral()[0]), _MEAN_ERROR * area.excess

    def _panel_edges(self, first: int, last: int) -> Floats:
        """In ln t. Panels are two strides wide where little has failed, and half a stride where most does."""
        cells = np.arange(first, last + 1)
        every_other = cells % 2 == first % 2
        kept = (self._levels[cells] > _LITTLE_FAILED) | every_other | (cells == last)
        busy = (self._levels[first + 1 : last + 1] > _BULK_STARTS) & (self._levels[first:last] < _BULK_ENDS)
        return np.union1d(np.log(self._times[cells[kept]]), np.log(self._times[first:last][busy]) + _STRIDE / 2)

    def _area_density(self, log_times: Floats) -> Floats:
        times = np.exp(log_times)
        life = self._life(times)
        self._finer.append(np.stack([times, life.cumulative_hazard]))
        return (times * life.reliability)[None]

    def _least_mean(self) -> float:
        return float(np.max(self._times * np.exp(-self._levels)))

    def _head_flat(self) -> Floats:
        return np.asarray(self._times * self._levels <= _NEGLIGIBLE * self._least_mean())

    def _tail_over(self) -> Floats:
        """Whether what is left is negligible, at each time and all later ones."""
        at_stake = np.maximum(self._times, self._reach) * np.exp(-self._levels)
        return np.asarray(np.maximum.accumulate(at_stake[::-1])[::-1] <= _NEGLIGIBLE * self._least_mean())

    def _hazards(self, times: Floats) -> tuple[Floats, Floats]:
        life = self._life(times)
        return life.cumulative_hazard, life.hazard

    def _grow_down(self) -> bool:
        if self._times[0] < EARLIEST:
            return False
        times = self._times[0] * np.exp(_STRIDE * np.arange(-6.0, 0.0))
        self._levels = np.concatenate([self._life(times).cumulative_hazard, self._levels])
        self._times = np.concatenate([times, self._times])
        return True

    def _grow_up(self) -> bool:
        if self._times[-1] > self._end:
            return False
        # One stride at a time once failures have begun, where a solver that steps through time pays for each.
        strides = 1 if self._levels[-1] > _UNTOUCHED else 3
        times = self._times[-1] * np.exp(_STRIDE * np.arange(1.0, strides + 1))
        self._levels = np.concatenate([self._levels, self._life(times).cumulative_hazard])
        self._times = np.concatenate([self._times, times])
        return True
