"""Runs a model's simulator in batches and turns the counts into a result."""

import math
from collections import defaultdict
from collections.abc import Callable, Mapping
from functools import partial
from typing import Any

import numpy as np

from .distributions.tabulated import tabulated
from .errors import LimitError
from .measures import FAILED_BY, MEASURES
from .models import MODELS
from .models.simulation import MOST_ROUNDS, Batch, Outcome
from .numerics.arrays import Floats, limits_allowed
from .numerics.statistics import LifeHistogram, Ratio, TimeGrid, proportion_error, proportion_interval
from .numerics.streams import history_keys
from .parameters import Declared, Kind, Quantity
from .result import Result, finite
from .scenario import Scenario

Progress = Callable[[float], None]

RUNS = Quantity("Runs", "How many histories to simulate.", "n", Kind.COUNT, 2, 100_000_000)
SEED = Quantity("Seed", "The same seed gives the same histories.", "", Kind.COUNT, 0, 2**63)
DEFAULT_RUNS = 100_000
_BATCH = 65_536  # fixed, so that sums are rounded alike in every run
_EVENTS, _EVENTS_A_RUN = 100_000_000, 100
_FEW = 10

BUDGET = f"{_EVENTS:,} events and {_EVENTS_A_RUN} more for each run, or {MOST_ROUNDS:,} in one history"


class Tally:
    """The sums over all batches so far, at ascending `times`."""

    def __init__(self, times: Floats) -> None:
        self.times, self.known_until = times, math.inf
        self.grid = TimeGrid(times)
        self.lives = LifeHistogram()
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
def run(scenario: Scenario, times: Floats, runs: int, seed: int, progress: Progress | None = None) -> Tally:
    """Simulate `runs` histories. An exception from `progress` stops the work."""
    tally = Tally(np.union1d(times, [scenario.mission_time]))
    parameters = tabulated(scenario.parameters)
    for first in range(0, runs, _BATCH):
        size = min(_BATCH, runs - first)
        heartbeat = partial(progress or _unwatched, first / runs)
        heartbeat()
        budget = size * (_EVENTS / runs + _EVENTS_A_RUN)
        keys = history_keys(seed, first, size)
        batch = Batch(
            keys, tally.grid, budget, heartbeat, math.isinf(tally.known_until), first == 0, scenario.mission_time
        )
        tally.add(_simulated(scenario.model, parameters, batch))
    return tally


@limits_allowed
def one_batch(scenario: Scenario, runs: int, measure: str, times: Floats | None = None) -> Outcome:
    """The histories themselves, followed no further than `measure` and `times` need. The seed is fixed."""
    grid = TimeGrid(np.union1d([] if times is None else times, [scenario.mission_time]))
    lives, long_run = MEASURES[measure].kind is Kind.TIME, measure.startswith("steady_")
    batch = Batch(
        history_keys(0, 0, runs), grid, _EVENTS / 10, partial(_unwatched, 0), lives, long_run, scenario.mission_time
    )
    return _simulated(scenario.model, tabulated(scenario.parameters), batch)


def _simulated(model: str, parameters: Declared, batch: Batch) -> Outcome:
    outcome = MODELS[model].simulate(parameters, batch)
    if outcome.known_until < batch.horizon:
        raise LimitError(
            f"the simulation would pass its budget ({BUDGET}), and was stopped at time {outcome.known_until:.3g} "
            f"of {batch.horizon:.3g}: the system cycles too often. Ask for fewer runs or a shorter time"
        )
    return outcome


def _unwatched(share: float) -> None:
    pass


def summarised(scenario: Scenario, tally: Tally, times: Floats, seed: int) -> Result:
    runs, asked = tally.lives.runs, np.searchsorted(tally.times, times)
    mission = int(np.searchsorted(tally.times, scenario.mission_time))

    def shares(counts: Mapping[str, Floats]) -> dict[str, Floats]:
        return {name: count[asked] / runs for name, count in counts.items()}

    counted = {"reliability": runs - tally.failed, "unreliability": tally.failed, **tally.shares}
    curves = shares(counted)
    errors: dict[str, Any] = {name: proportion_error(curve, runs) for name, curve in curves.items()}
    intervals: dict[str, Any] = {name: proportion_interval(curve, runs) for name, curve in curves.items()}
    curves["hazard"], errors["hazard"] = tally.lives.hazard(times, tally.known_until)
    curves["density"] = curves["hazard"] * curves["reliability"]

    estimates = _life_estimates(tally)
    events = tally.events | {f"mission_{name}": count[mission] for name, count in counted.items()}
    for name in filter(MEASURES.__contains__, events):
        share = np.array(events[name] / runs)
        estimates[name] = float(share), float(proportion_error(share, runs))
        intervals[name] = tuple(map(float, proportion_interval(share, runs)))
    estimates = {name: estimates[name] for name in MEASURES if name in estimates}

    warnings = list(tally.warnings)
    if (failures := int(tally.failed[mission])) < _FEW:
        warnings.append(
            f"Only {failures} of {runs:,} histories failed in the mission, too few for an estimate. "
            f"The upper bound on the failure chance is {intervals['mission_unreliability'][1]:.2g} (95% interval)."
        )
    if estimates.get("steady_unavailability", (1, 0))[0] == 0:
        estimates["steady_availability"] = estimates["steady_unavailability"] = math.nan, math.nan
        warnings.append("The simulation saw no down time, so it gives no long-run availability.")
    if not math.isfinite(estimates["mttf"][0]):
        warnings.append(
            f"Some histories had not failed when the simulation's budget ({BUDGET}) stopped them, "
            "so it gives no mean life."
        )
    return Result(
        scenario.model,
        "simulation",
        f"{runs:,} runs, seed {seed}; ± is one standard error",
        times,
        curves,
        shares(tally.states),
        {name: finite(value) for name, (value, _) in estimates.items()},
        lambda level: tally.quantile(-math.expm1(-level))[0],
        {name: shares(part) for name, part in tally.parts.items()},
        errors | {name: finite(error) for name, (_, error) in estimates.items()},
        intervals,
        tuple(warnings),
    )


def _life_estimates(tally: Tally) -> dict[str, tuple[float, float]]:
    estimates = {name: ratio.estimate() for name, ratio in tally.ratios.items()}
    estimates |= {name: tally.quantile(share) for name, share in FAILED_BY.items()}
    (lower, lower_error), (upper, upper_error) = tally.quantile(0.25), tally.quantile(0.75)
    # Sample quartiles have a correlation of 1/3, whatever the distribution.
    estimates["iqr"] = upper - lower, math.sqrt(lower_error**2 + upper_error**2 - 2 / 3 * lower_error * upper_error)
    return estimates
