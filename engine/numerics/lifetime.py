"""From a reliability function to its mean and its quantiles, at any scale of time."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass

import numpy as np

from .arrays import Floats, weighted
from .integration.chebyshev import approximate
from .roots import invert_hazard

_STRIDE = 2.0  # between scanned times, in ln t
_NEGLIGIBLE = 1e-10
_EARLIEST, _LATEST = 1e-290, 1e290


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
        hazard = np.where(reliability > 1e-280, np.maximum(density, 0) / reliability, np.nan)
        return cls(reliability, unreliability, hazard)

    @property
    def cumulative_hazard(self) -> Floats:
        return np.where(self.unreliability < 0.5, -np.log1p(-self.unreliability), -np.log(self.reliability))

    @property
    def density(self) -> Floats:
        return np.where(self.reliability > 1e-280, weighted(self.reliability, self.hazard), 0.0)


def in_series(lives: Iterable[Life]) -> Life:
    """Independent parts that are all needed."""
    cumulative, hazard = np.sum([(life.cumulative_hazard, life.hazard) for life in lives], axis=0)
    return Life.from_hazards(cumulative, hazard)


def end_of_time(reach: float) -> float:
    """Where the search for a tail gives up, given when the longest-lived ingredient has ended."""
    return min(reach * 1e60, _LATEST)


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

    def time_at(self, levels: Floats) -> Floats:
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
            times[reached] = invert_hazard(self._hazards, levels[reached], grid, on_grid, 1e-6)
        return times

    def mean(self) -> tuple[float, float]:
        """∫ R dt and its relative error. Infinite if the tail never becomes negligible."""
        while self._levels[0] > 0.1 and self._grow_down():
            pass
        while not self._tail_over()[-1]:
            if not self._grow_up():
                return np.inf, 0.0
        while not self._head_flat()[0] and self._grow_down():
            pass
        first = max(int(np.argmin(self._head_flat())) - 1, 0)
        last = max(int(np.argmax(self._tail_over())), first + 1)
        size = self._least_mean()
        cells = np.arange(first, last + 1)
        # Panels are twice as wide where little has failed, and half as wide where most does.
        edges = np.log(self._times[cells[(self._levels[cells] > 1e-3) | (cells % 2 == first % 2) | (cells == last)]])
        busy = (self._levels[first + 1 : last + 1] > 0.3) & (self._levels[first:last] < 20)
        edges = np.union1d(edges, np.log(self._times[first:last][busy]) + _STRIDE / 2)
        area = approximate(self._area_density, edges, lambda _, widths: 1e-8 * size / widths)
        return float(self._times[first] + area.integral()[0]), 1e-9 * area.excess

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
        if self._times[0] < _EARLIEST:
            return False
        times = self._times[0] * np.exp(_STRIDE * np.arange(-6.0, 0.0))
        self._levels = np.concatenate([self._life(times).cumulative_hazard, self._levels])
        self._times = np.concatenate([times, self._times])
        return True

    def _grow_up(self) -> bool:
        if self._times[-1] > self._end:
            return False
        # One step at a time near the end of life, where a marching solver pays for each.
        times = self._times[-1] * np.exp(_STRIDE * np.arange(1.0, 2.0 if self._levels[-1] > 1e-9 else 4.0))
        self._levels = np.concatenate([self._levels, self._life(times).cumulative_hazard])
        self._times = np.concatenate([self._times, times])
        return True
