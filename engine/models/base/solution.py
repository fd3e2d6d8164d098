"""A deterministic solution. A model supplies its life and states; the common measures follow."""

import math
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from types import MappingProxyType

import numpy as np

from ...distributions import Family
from ...numerics.arrays import Bools, Floats
from ...numerics.lazy import lazy
from ...numerics.lifetime import Life, LifeScan, end_of_time


@dataclass(frozen=True)
class Snapshot:
    """Everything that varies with time. `states` add up to 1, and so do those of each of the `parts`."""

    life: Life
    states: Mapping[str, Floats]
    curves: Mapping[str, Floats] = field(default_factory=dict)
    parts: Mapping[str, Mapping[str, Floats]] = field(default_factory=dict)


class Solution(ABC):
    """Works lazily, so that a sweep pays only for the measure that it asks for."""

    method: str
    error = 1e-10  # the relative error that the method aims at, raised if it finds that it fell short
    floor = 1e-280  # below this chance, the error is absolute
    proviso = ""
    part_methods: Mapping[str, str] = MappingProxyType({})

    def __init__(self, typical: float, reach: float) -> None:
        self.warnings: list[str] = []
        self.time_scales = typical, reach

    @abstractmethod
    def life(self, times: Floats) -> Life: ...

    @abstractmethod
    def snapshot(self, times: Floats) -> Snapshot: ...

    def scanned_life(self, times: Floats) -> Life:
        """For the mean and the quantiles, which need neither tail in full."""
        return self.life(times)

    def availability(self, times: Floats) -> dict[str, Floats]:
        """The curves of availability and unavailability; none where nothing is repaired."""
        curves = self.snapshot(times).curves
        return {name: curves[name] for name in ("availability", "unavailability") if name in curves}

    def own_measures(self) -> Mapping[str, Callable[[], float]]:
        """Measures beyond those that every model has, each computed when it is called."""
        return {}

    def mttf(self) -> float:
        mean, error = self._scan.mean()
        self.note_error(error)
        return mean

    def time_at(self, levels: Floats) -> Floats:
        """When the system's cumulative hazard, −ln R, reaches each level; infinite if never."""
        return self._scan.time_at(levels)

    def note_error(self, error: float) -> None:
        self.error = max(self.error, error if math.isfinite(error) else 1.0)

    @property
    def end_of_time(self) -> float:
        return end_of_time(self.time_scales[1])

    @lazy
    def _scan(self) -> LifeScan:
        return LifeScan(self.scanned_life, *self.time_scales)


def time_scales(lives: Iterable[Family]) -> tuple[float, float]:
    """The shortest median and the latest landmark of these lives."""
    marks = np.vstack([life.landmarks() for life in lives])
    return float(marks[:, 2].min()), float(marks.max())


def availability_curves(chances: Floats, up: Bools) -> dict[str, Floats]:
    """From state probabilities, (times, states). The smaller sum has the more digits and sets the other."""
    both = Life.from_density(chances[:, up].sum(axis=1), chances[:, ~up].sum(axis=1), np.zeros(len(chances)))
    return {"availability": both.reliability, "unavailability": both.unreliability}


def steady_measures(long_run: Callable[[], Floats], up: Bools) -> dict[str, Callable[[], float]]:
    return {
        "steady_availability": lambda: min(float(long_run()[up].sum()), 1.0),
        "steady_unavailability": lambda: min(float(long_run()[~up].sum()), 1.0),
    }
