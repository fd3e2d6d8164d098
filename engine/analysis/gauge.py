"""Reading one measure off many related scenarios, in a way that lets them be subtracted.

A chance near 1 is read through its complement, which has the digits. Simulated scenarios share
their random numbers, and each history's influence on the estimate gives the error of a difference.
"""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from typing import Any, TypeVar

import numpy as np

from .. import monte_carlo
from ..errors import InputError, Path, quoted, suggestion
from ..evaluation import measure_of, solution_of
from ..formatting import chance, number, with_error
from ..measures import FAILED_BY, MEASURES
from ..models.simulation import Outcome
from ..monte_carlo import Progress
from ..numerics.arrays import Floats, limits_allowed
from ..parameters import Kind
from ..scenario import Scenario

T = TypeVar("T")

Change = dict[Path, Any]

RUNS = 10_000
COMPLEMENTS = {"mission_reliability": "mission_unreliability", "steady_availability": "steady_unavailability"}


@dataclass(frozen=True)
class Reading:
    """The measure is `offset + part`. `influence` has a value for each simulated history."""

    part: float
    offset: float = 0.0
    influence: Floats | None = None
    relative_error: float = 0.0

    @property
    def value(self) -> float:
        return self.offset + self.part

    @property
    def error(self) -> float:
        return 0.0 if self.influence is None else float(self.influence.std() / math.sqrt(len(self.influence)))


def combined(terms: Iterable[tuple[float, Reading]]) -> Reading:
    """A weighted sum of readings, such as a difference."""
    weights, readings = zip(*terms, strict=True)
    offset = sum(
        weight * (reading.offset - readings[0].offset) for weight, reading in zip(weights, readings, strict=True)
    )
    part = float(np.dot(weights, [reading.part for reading in readings]))
    influences = [reading.influence for reading in readings]
    simulated = all(influence is not None for influence in influences)
    return Reading(part + offset, influence=np.array(weights) @ np.array(influences) if simulated else None)


@dataclass(frozen=True)
class Gauge:
    """Reads `measure` off changed copies of `scenario`."""

    scenario: Scenario
    measure: str
    progress: Progress | None = None
    simulated: bool = False  # even where a deterministic method applies

    def __post_init__(self) -> None:
        if self.measure not in MEASURES:
            raise InputError(f"unknown measure {quoted(self.measure)}; {suggestion(self.measure, MEASURES)}")

    @property
    def label(self) -> str:
        return MEASURES[self.measure].label

    @property
    def unit(self) -> str:
        return MEASURES[self.measure].kind.unit(self.scenario.time_unit).removeprefix("money ")

    @property
    def sense(self) -> int:
        """+1 if more is better, and −1 if less is."""
        return -1 if MEASURES[self.measure].more_is_better is False else 1

    def modest_target(self, value: float | None) -> float | None:
        """A round target a little better than `value`."""
        if not value:
            return None
        if MEASURES[self.measure].kind is Kind.PROBABILITY and self.sense > 0:
            return float(f"{1 - float(f'{0.9 * (1 - value):.2g}'):.15g}") if value < 1 - 1e-13 else None
        return float(f"{value + 0.1 * self.sense * abs(value):.2g}")

    def counted(self, items: Sequence[T]) -> Iterable[T]:
        for index, item in enumerate(items):
            if self.progress:
                self.progress(index / len(items))
            yield item

    @limits_allowed
    def alike(self, changes: Iterable[Change]) -> "Gauge":
        """A gauge that reads all these changes by one kind of method, so that they can be compared."""
        cases = filter(None, map(self._changed, changes))
        return replace(self, simulated=self.simulated or any(not solution_of(case, self.measure) for case in cases))

    def read(self, change: Change | None = None) -> Reading:
        """NaN where the change is not valid, or the measure does not exist or cannot be reached."""
        try:
            return self._read(self.scenario.changed(change)) if change else self._read(self.scenario)
        except InputError:
            return Reading(math.nan)

    def base(self) -> Reading:
        reading = self._read(self.scenario)
        if not math.isfinite(reading.value):
            raise InputError(f"this system has no finite figure for {self.label.lower()}; pick another measure")
        return reading

    def text(self, reading: Reading) -> str:
        if reading.error:
            text = with_error(reading.value, reading.error)
        elif reading.influence is not None and MEASURES[self.measure].kind is Kind.PROBABILITY:
            bound = 3.7 / len(reading.influence)  # of a 95% interval, when nothing was seen
            text = f"< {number(bound, 2)}" if reading.value < 0.5 else f"> {chance(1 - bound)}"
        elif MEASURES[self.measure].kind is Kind.PROBABILITY:
            text = chance(reading.value, -reading.part if reading.offset else None)
        else:
            text = number(reading.value)
        return f"{text} {self.unit}".strip()

    def _changed(self, change: Change) -> Scenario | None:
        try:
            return self.scenario.changed(change) if change else self.scenario
        except InputError:
            return None

    @limits_allowed
    def _read(self, scenario: Scenario) -> Reading:
        solution = None if self.simulated else solution_of(scenario, self.measure)
        if solution is None:
            outcome = monte_carlo.one_batch(scenario, RUNS, self.measure)
            return simulated_reading(outcome, self.measure, scenario.mission_time)
        if self.measure in COMPLEMENTS:
            rest = measure_of(solution, COMPLEMENTS[self.measure], scenario.mission_time)
            if rest < 0.5:
                return Reading(-rest, 1.0, relative_error=solution.error)
        return Reading(measure_of(solution, self.measure, scenario.mission_time), relative_error=solution.error)


def simulated_reading(outcome: Outcome, measure: str, mission_time: float) -> Reading:
    lives = outcome.lives
    ones = np.ones_like(lives)
    ratios: dict[str, tuple[Floats, Floats]] = {
        "mission_reliability": (ones * (lives > mission_time), ones),
        "mission_unreliability": (ones * (lives <= mission_time), ones),
        "mttf": (lives, ones),
        **outcome.ratios,
    }
    if measure in ratios:
        x, y = ratios[measure]
        ratio = float(np.mean(x) / np.mean(y))
        if math.isfinite(ratio):
            return Reading(ratio, influence=(x - ratio * y) / y.mean())
    elif measure in FAILED_BY:
        share = FAILED_BY[measure]
        low, time, high = np.quantile(lives, share * np.array([0.8, 1, 1.2]), method="inverted_cdf")
        if high < outcome.known_until:
            return Reading(float(time), influence=(share - (lives <= time)) * (high - low) / (0.4 * share))
    return Reading(math.nan)
