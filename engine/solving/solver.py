"""`solve`: from a scenario to a result, by the best method or the one asked for."""

import math
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import partial

import numpy as np
from numpy.typing import ArrayLike

from ..errors import InputError, LimitError
from ..models.base.solution import Solution
from ..numerics.arrays import Floats, limits_allowed
from ..numerics.interruption import interruptible
from ..result import Result
from ..scenario import Scenario
from . import monte_carlo
from .monte_carlo import DEFAULT_RUNS, RUNS, SEED, Progress
from .plan import SIMULATION, Plan
from .rare_result import rare_result
from .simulated_result import simulated_result
from .solved_result import solved_result
from .timeline import checked_times, chosen_times

_FEW_RUNS = 100


@limits_allowed
def methods(scenario: Scenario) -> tuple[str, ...]:
    """The methods that can solve this scenario, the best first."""
    check_arguments(scenario)
    return Plan(scenario).methods


@limits_allowed
def solve(
    scenario: Scenario,
    times: ArrayLike | None = None,
    method: str | None = None,
    runs: int | None = None,
    seed: int | None = None,
    *,
    progress: Progress | None = None,
) -> Result:
    """Solve a scenario at the given times, or over a range that suits it.

    `runs` and `seed` apply where something is simulated. Without `runs`, a rare-event simulation runs to an accuracy.
    `progress` is called now and then with the share
    done, which is 0 where that is not known; an exception from it stops the work.
    """
    check_arguments(scenario, progress)
    asked = None if times is None else checked_times(times)
    runs = None if runs is None else int(RUNS.check(runs) or 0)
    seed = int(SEED.check(0 if seed is None else seed) or 0)
    plan = Plan(scenario, method)
    warnings = [*plan.model.cautions(scenario.parameters), *plan.warnings]
    if plan.solution:
        try:
            with interruptible(partial(progress, 0.0) if progress else None):
                result = solved_result(scenario, plan.solution, asked)
            return replace(result, warnings=(*warnings, *result.warnings))
        except LimitError as error:
            if not plan.automatic:
                raise
            warnings.append(f"These figures are simulated, because {error}.")
    if plan.estimator:
        try:
            share = _Share(progress)
            with interruptible(share.heartbeat):
                result = rare_result(plan, asked, runs, seed, share.report)
            return replace(result, warnings=(*warnings, *result.warnings))
        except LimitError as error:
            share.heartbeat()  # if it was the caller who stopped the work, this stops it again
            warnings.append(f"Rare-event simulation gave way to plain simulation, because {error}.")
    runs = runs or DEFAULT_RUNS
    if asked is None:
        asked = _simulation_times(plan, Plan(scenario).solution if method == SIMULATION else plan.solution)
    if plan.solution:
        plan = Plan(scenario, SIMULATION)
    tally = monte_carlo.run(plan, asked, runs, seed, progress)
    try:
        result = simulated_result(plan, tally, asked, seed)
    except LimitError as error:  # from one of the solved parts
        warnings.append(f"These figures are all simulated, because {error}.")
        plan = Plan(scenario, SIMULATION)
        result = simulated_result(plan, monte_carlo.run(plan, asked, runs, seed, progress), asked, seed)
    return replace(result, warnings=(*warnings, *result.warnings))


def measures_of(scenario: Scenario) -> list[str]:
    """The names of those that its result has."""
    return list(solve(scenario, [scenario.mission_time], runs=_FEW_RUNS).measures)


@dataclass
class _Share:
    """Repeats the share done at every checkpoint."""

    progress: Progress | None
    done: float = 0.0

    def report(self, done: float) -> None:
        self.done = done

    def heartbeat(self) -> None:
        if self.progress:
            self.progress(self.done)


def check_arguments(scenario: object, progress: object = None) -> None:
    if not isinstance(scenario, Scenario):
        raise InputError("this takes a Scenario; make one with parse_scenario")
    if progress is not None and not callable(progress):
        raise InputError("must be a function that takes the share done", ("progress",))


def _simulation_times(plan: Plan, solution: Solution | None) -> Floats:
    """The range of the deterministic answer where there is one, or else of a short pilot run."""
    median = nearly_all = math.nan
    if solution:
        with suppress(LimitError):
            median, nearly_all = solution.time_at(-np.log1p(-np.array([0.5, 0.99])))
    if math.isnan(median):
        pilot = monte_carlo.pilot(plan)
        median, nearly_all = pilot.quantile(0.5)[0], pilot.quantile(0.99)[0]
    return chosen_times(plan.scenario, median, nearly_all)
