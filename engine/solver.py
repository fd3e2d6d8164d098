"""`solve`: from a scenario to a result, by the best method or the one asked for."""

import math
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import replace
from functools import partial

import numpy as np
from numpy.typing import ArrayLike

from . import monte_carlo
from .errors import InputError, LimitError
from .measures import FAILED_BY, MEASURES
from .models import MODELS
from .models.solution import Solution
from .monte_carlo import DEFAULT_RUNS, RUNS, SEED, Progress
from .numerics.arrays import Floats, limits_allowed
from .plan import SIMULATION, Plan, figure_from, solved_life
from .result import Result, bound_of, finite
from .scenario import Scenario
from .simulated_result import simulated_result
from .timeline import checked_times, chosen_times

_SHARES = (*FAILED_BY.values(), 0.25, 0.75, 0.99)
_WARN_ABOVE = 1e-4


@limits_allowed
def methods(scenario: Scenario) -> tuple[str, ...]:
    """The methods that can solve this scenario, the best first."""
    _check_scenario(scenario)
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

    `runs` and `seed` apply where something is simulated. `progress` is then called with the share
    done; an exception from it stops the work.
    """
    _check_scenario(scenario)
    if progress is not None and not callable(progress):
        raise InputError("must be a function that takes the share done", ("progress",))
    asked = None if times is None else checked_times(times)
    runs = int(RUNS.check(DEFAULT_RUNS if runs is None else runs) or 0)
    seed = int(SEED.check(0 if seed is None else seed) or 0)
    plan = Plan(scenario, method)
    warnings = [*plan.model.cautions(scenario.parameters), *plan.warnings]
    if plan.solution:
        try:
            result = _from_solution(scenario, plan.solution, asked)
            return replace(result, warnings=(*warnings, *result.warnings))
        except LimitError as error:
            if not plan.automatic:
                raise
            warnings.append(f"These figures are simulated, because {error}.")
    if asked is None:
        asked = _simulation_times(plan, Plan(scenario).solution if method == SIMULATION else plan.solution)
    if plan.solution:
        plan = Plan(scenario, SIMULATION)
    result = simulated_result(plan, monte_carlo.run(plan, asked, runs, seed, progress), asked, seed)
    return replace(result, warnings=(*warnings, *result.warnings))


def _check_scenario(scenario: object) -> None:
    if not isinstance(scenario, Scenario):
        raise InputError("this takes a Scenario; make one with parse_scenario")


def _simulation_times(plan: Plan, solution: Solution | None) -> Floats:
    """The range of the deterministic answer where there is one, or else of a short pilot run."""
    median = nearly_all = math.nan
    if solution:
        with suppress(LimitError):
            median, nearly_all = solution.time_at(-np.log1p(-np.array([0.5, 0.99])))
    if math.isnan(median):
        pilot = monte_carlo.pilot(plan)
        median, nearly_all = pilot.quantile(0.5)[0], pilot.quantile(0.99)[0]
    repaired = plan.model.repaired(plan.scenario.parameters)
    return chosen_times(plan.scenario.mission_time, median, nearly_all, repaired)


@contextmanager
def _noted(solution: Solution, loss: str) -> Iterator[None]:
    """A limit that is met far in the future should not cost the user the mission's figures."""
    try:
        yield
    except LimitError as error:
        solution.warnings.append(f"{loss}, because {error}.")


def _from_solution(scenario: Scenario, solution: Solution, times: Floats | None) -> Result:
    mttf, lives = math.nan, dict.fromkeys(_SHARES, math.nan)
    with _noted(solution, "There is no mean life"):
        mttf = solution.mttf()  # first: its samples speed up the quantiles
    with _noted(solution, "There are no lives at given reliabilities"):
        lives = dict(zip(_SHARES, solution.time_at(-np.log1p(-np.array(_SHARES))), strict=True))
    if times is None:
        repaired = MODELS[scenario.model].repaired(scenario.parameters)
        times = chosen_times(scenario.mission_time, lives[0.5], lives[0.99], repaired)
    asked = np.append(times, scenario.mission_time)
    snapshot = solution.snapshot(asked)
    life = snapshot.life
    curves = {
        "reliability": life.reliability,
        "unreliability": life.unreliability,
        "hazard": life.hazard,
        "density": life.density,
        **snapshot.curves,
    }
    solution.note_error(_put_in_order(asked, curves))
    measures = {f"mission_{name}": curve[-1] for name, curve in curves.items()}
    measures |= {name: lives[share] for name, share in FAILED_BY.items()}
    measures |= {"mttf": mttf, "iqr": lives[0.75] - lives[0.25]}
    for name, compute in solution.own_measures().items():
        measures[name] = math.nan
        with _noted(solution, "Some figures are missing"):
            measures[name] = compute()
    warnings = list(dict.fromkeys(solution.warnings))
    if math.isinf(measures["mttf"]):
        warnings.append("The mean life is infinite, or too long to compute: some systems all but never fail.")
    if solution.error > _WARN_ABOVE:
        warnings.append(
            f"The solver did not reach a relative error of 1e-4: its estimate is {solution.error:.1g}. "
            "Check the figures by simulation."
        )
    values = {name: float(value) for name, value in measures.items()}
    figures = {name: figure_from(values, name, solution) for name in MEASURES if name in values}
    return Result(
        scenario.model,
        solution.method,
        accuracy_text(solution),
        times,
        {name: curve[:-1] for name, curve in curves.items()},
        {name: np.clip(state[:-1], 0, 1) for name, state in snapshot.states.items()},
        {name: finite(measures[name]) for name in MEASURES if name in measures},
        partial(solved_life, scenario, solution.method),
        {part: {n: np.clip(s[:-1], 0, 1) for n, s in states.items()} for part, states in snapshot.parts.items()},
        warnings=tuple(warnings),
        floor=solution.floor,
        part_methods=dict(solution.part_methods),
        bounds=bound_of(figures),
        _figures=figures,
    )


def _put_in_order(times: Floats, curves: dict[str, Floats]) -> float:
    """Remove ripples that would have R rise, or A fall below it. Gives the largest one removed."""
    order = np.argsort(times, kind="stable")
    before = [curves[name] for name in ("reliability", "availability") if name in curves]
    for name, bound in (("reliability", np.minimum), ("unreliability", np.maximum)):
        curves[name] = bound.accumulate(curves[name][order])[np.argsort(order)]
    if "availability" in curves:
        curves["availability"] = np.maximum(curves["availability"], curves["reliability"])
        curves["unavailability"] = np.minimum(curves["unavailability"], curves["unreliability"])
    return max(
        float(np.abs(curves[name] - old).max())
        for name, old in zip(("reliability", "availability"), before, strict=False)
    )


def accuracy_text(solution: Solution) -> str:
    text = f"estimated relative error below 1e{math.ceil(math.log10(solution.error) - 1e-9)}"
    return f"{text}, for chances above {solution.floor:g}{solution.proviso}" if solution.floor > 1e-100 else text
