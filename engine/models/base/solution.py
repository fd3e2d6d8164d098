"""A deterministic solution. A model supplies its life and states; the common measures follow."""

import math
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from functools import cache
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
    aim = 1e-4  # a larger error gets a warning
    floor = 1e-280  # below this chance, the error is absolute
    proviso = ""
    part_methods: Mapping[str, str] = MappingProxyType({})

    def __init__(self, typical: float, reach: float) -> None:
        self.warnings: list[str] = []
        self.errors: dict[str, float] = {}  # of measures that are less exact than the rest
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

    def mission_measures(self, mission_time: float) -> Mapping[str, Callable[[], float]]:
        """Totals over the mission, each computed when it is called."""
        return {}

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


@dataclass(frozen=True)
class LongRun:
    """The shares of time up and down, and the outages for each unit of time."""

    availability: float
    unavailability: float
    frequency: float
    error: float = 0.0  # relative, beyond the method's own

    @classmethod
    def of(cls, shares: Floats, up: Bools, rates: Floats) -> "LongRun":
        """From the share of time in each state, and the rates between states."""
        frequency = shares[up] @ rates[np.ix_(up, ~up)].sum(axis=1)
        return cls(min(float(shares[up].sum()), 1.0), min(float(shares[~up].sum()), 1.0), float(frequency))


def steady_measures(long_run: Callable[[], LongRun]) -> dict[str, Callable[[], float]]:
    late = cache(long_run)
    return {
        "steady_availability": lambda: late().availability,
        "steady_unavailability": lambda: late().unavailability,
        "outage_frequency": lambda: late().frequency,
        "mean_outage": lambda: late().unavailability / (late().frequency or math.nan),
    }


def mission_totals(totals: Callable[[], tuple[float, float]], mission_time: float) -> dict[str, Callable[[], float]]:
    """`totals` gives the time down and the expected outages in the mission."""
    known = cache(totals)
    return {"mean_unavailability": lambda: min(known()[0] / mission_time, 1.0), "expected_outages": lambda: known()[1]}
