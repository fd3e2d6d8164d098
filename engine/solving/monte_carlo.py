"""Runs a model's simulator in batches and adds up what they count."""

import copy
import math
from collections import defaultdict
from collections.abc import Callable, Mapping
from functools import partial
from typing import Any

import numpy as np

from ..errors import LimitError
from ..models.base.simulation import MOST_ROUNDS, Batch, Outcome
from ..numerics.arrays import Floats, limits_allowed
from ..numerics.sampling.statistics import LifeHistogram, Ratio, TimeGrid
from ..numerics.sampling.streams import history_keys
from ..schema.measures import MEASURES, Question
from ..schema.parameters import Kind, Quantity
from .plan import Plan

Progress = Callable[[float], None]

RUNS = Quantity("Runs", "How many histories to simulate.", "n", Kind.COUNT, 2, 100_000_000)
SEED = Quantity("Seed", "The same seed gives the same histories.", "", Kind.COUNT, 0, 2**63)
DEFAULT_RUNS = 100_000
_PILOT_RUNS = 1000
_BATCH = 65_536  # fixed, so that sums are rounded alike in every run
_EVENTS, _EVENTS_A_RUN = 100_000_000, 100

BUDGET = f"{_EVENTS:,} events and {_EVENTS_A_RUN} more for each run, or {MOST_ROUNDS:,} in one history"


class Tally:
    """The sums over all batches so far, at ascending `times`."""

    def __init__(self, times: Floats) -> None:
        self.times, self.known_until = times, math.inf
        self.grid = TimeGrid(times)
        self.lives = LifeHistogram()
        # Once some lives outlast the budget, later batches stop at the horizon. These were followed further.
        self.followed: tuple[LifeHistogram, float] | None = None
        self.failed = np.zeros_like(times)
        self.states: dict[str, Floats] = {}
        self.shares: dict[str, Floats] = {}
        self.events: dict[str, Any] = {}
        self.parts: dict[str, dict[str, Floats]] = defaultdict(dict)
        self.ratios: dict[str, Ratio] = defaultdict(Ratio)
        self.warnings: dict[str, None] = {}

    def add(self, outcome: Outcome) -> None:
        self.known_until = min(self.known_until, outcome.known_until)
        self.lives.add(outcome.lives)
        if self.followed is None and math.isfinite(self.known_until):
            self.followed = copy.deepcopy(self.lives), self.known_until
        self.failed += self.grid.count(outcome.lives)
        self.ratios["mttf"].add(outcome.lives, np.ones_like(outcome.lives))
        for name, pair in outcome.ratios.items():
            self.ratios[name].add(*pair)
        groups: list[tuple[dict[str, Any], Mapping[str, Any]]] = [
            (self.states, outcome.states),
            (self.shares, outcome.shares),
            (self.events, outcome.events),
        ]
        for totals, counts in groups + [(self.parts[name], part) for name, part in outcome.parts.items()]:
            totals.update({name: totals.get(name, 0) + count for name, count in counts.items()})
        self.warnings.update(dict.fromkeys(outcome.warnings))

    def quantile(self, share: float) -> tuple[float, float]:
        time, error = self.lives.quantile(share)
        return (time, error) if time + 2 * error <= self.known_until else (math.nan, math.nan)


@limits_allowed
def run(plan: Plan, times: Floats, runs: int, seed: int, progress: Progress | None = None) -> Tally:
    """Simulate `runs` histories. An exception from `progress` stops the work."""
    mission_time = plan.scenario.mission_time
    tally = Tally(np.union1d(times, [mission_time]))
    most = min(_BATCH, plan.model.batch_size(plan.scenario.parameters))
    for first in range(0, runs, most):
        size = min(most, runs - first)
        heartbeat = partial(progress or _unwatched, first / runs)
        heartbeat()
        batch = Batch(
            history_keys(seed, first, size),
            tally.grid,
            budget=size * (_EVENTS / runs + _EVENTS_A_RUN),
            heartbeat=heartbeat,
            follow_to_failure=math.isinf(tally.known_until),
            long_run=first == 0,
            mission_time=mission_time,
        )
        tally.add(_checked(plan.simulator(batch), batch))
    return tally


@limits_allowed
def one_batch(
    plan: Plan, runs: int, seed: int, measure: str, times: Floats, heartbeat: Callable[[], None]
) -> tuple[Tally, Outcome]:
    """The histories themselves too, followed no further than `measure` and `times` need."""
    tally, about = Tally(np.union1d(times, [plan.scenario.mission_time])), MEASURES[measure]
    batch = tool_batch(runs, seed, tally.grid, heartbeat, plan.scenario.mission_time)
    batch.follow_to_failure = about.question is Question.FIRST_FAILURE and not measure.startswith("mission_")
    batch.long_run = about.question is Question.LONG_RUN
    outcome = _checked(plan.simulator(batch), batch)
    tally.add(outcome)
    return tally, outcome


def tool_batch(runs: int, seed: int, grid: TimeGrid, heartbeat: Callable[[], None], mission_time: float) -> Batch:
    """A tool simulates many scenarios, so each has a smaller budget."""
    return Batch(history_keys(seed, 0, runs), grid, _EVENTS / 10, heartbeat, mission_time=mission_time)


def pilot(plan: Plan) -> Tally:
    """A short run, to see how long lives are."""
    tally = Tally(np.zeros(1))
    batch = Batch(history_keys(0, 0, _PILOT_RUNS), tally.grid, _EVENTS / 100, partial(_unwatched, 0), long_run=False)
    tally.add(plan.simulator(batch))
    return tally


def _checked(outcome: Outcome, batch: Batch) -> Outcome:
    if outcome.known_until < batch.horizon:
        raise LimitError(
            f"the simulation would pass its budget ({BUDGET}), and was stopped at time {outcome.known_until:.3g} "
            f"of {batch.horizon:.3g}: the system cycles too often. Ask for fewer runs or a shorter time"
        )
    return outcome


def _unwatched(share: float) -> None:
    pass
