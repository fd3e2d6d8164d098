"""A result by rare-event simulation, run to an accuracy."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

import numpy as np

from ..errors import LimitError
from ..figure import Figure
from ..models.base.rare_events import METHOD, Estimator, Request
from ..models.base.simulation import Estimate
from ..numerics.arrays import Floats, running
from ..numerics.interruption import checkpoint
from ..result import Result, figure_of
from ..schema.measures import COMMON_MEASURES, FAILED_BY, MEASURES, Question
from . import monte_carlo
from .estimates import estimated_curves, estimated_figures
from .plan import Plan, solved_figures, solved_life
from .rare_figures import RareFigures
from .simulated_result import estimated_result
from .timeline import chosen_times

RUNS_A_BRANCH = 10  # each branch that is asked for makes about so many in all, over the windows and levels
_FIRST_BRANCHES, _LEAST_BRANCHES, _MOST_BRANCHES = 1024, 128, 200_000  # more would pass the limit on memory
_GOOD_ENOUGH, _AIM, _PROMISED = 0.015, 0.01, 0.02  # relative standard errors
_USUAL_WORK, _PATIENCE = 15e6, 4  # about a second; and how many times that it may take to be good enough
_FAR_GONE, _PLAIN_RUNS = 0.3, 10_000  # a cumulative hazard at the horizon, past which plain lives will end too


def branches_for(runs: int) -> int:
    return min(max(runs // RUNS_A_BRANCH, _LEAST_BRANCHES), _MOST_BRANCHES)


def rare_result(
    plan: Plan, times: Floats | None, runs: int | None, seed: int, report: Callable[[float], None]
) -> Result:
    """Without `runs`, a first run shows how much a second must do. Raises LimitError if the system does not suit it."""
    assert plan.estimator is not None
    request = Request(branches_for(runs) if runs else _FIRST_BRANCHES, seed)
    found, figures = _run(plan, plan.estimator, request)
    worst = _worst_error(figures)
    affordable = _USUAL_WORK / found.estimation.work
    growth = max(min((worst / _AIM) ** 2, affordable), min((worst / _GOOD_ENOUGH) ** 2, _PATIENCE * affordable))
    growth = min(growth, _MOST_BRANCHES / request.branches)
    if runs is None and worst > _GOOD_ENOUGH and growth > 1.5:
        report(1 / (1 + growth))
        request = replace(request, branches=round(request.branches * growth))
        found, figures = _run(plan, plan.estimator, request)
    if not figures.get("mission_unreliability", figures.get("mean_unavailability", Figure(1.0))).part > 0:
        raise LimitError("no branch led to an outage in the mission")
    if "mttf" in figures and figures["mttf"].is_bound and found.life.life.levels[0, -1] > _FAR_GONE:
        figures |= _plain_lives(plan, seed, figures)
    accuracy = f"{request.branches * RUNS_A_BRANCH:,} runs, seed {seed}; ± is one standard error"
    return _result(plan, plan.estimator, found, figures, times, accuracy, asked_to_accuracy=runs is None)


def _run(plan: Plan, estimator: Estimator, request: Request) -> tuple[RareFigures, dict[str, Figure]]:
    found = RareFigures(estimator.run(request), plan.scenario.mission_time)
    simulated = [question for question in estimator.questions if not plan.solution_for(question)]
    return found, {name: found.figure(name) for question in simulated for name in COMMON_MEASURES[question]}


def _plain_lives(plan: Plan, seed: int, figures: dict[str, Figure]) -> dict[str, Figure]:
    """Those that outlast the branches, but not by much."""
    tally, _ = monte_carlo.one_batch(plan, _PLAIN_RUNS, seed, "mttf", np.zeros(0), checkpoint)
    plain = estimated_figures(plan, tally, estimated_curves(plan, tally), [Question.FIRST_FAILURE])
    lives = ("mttf", "iqr", *FAILED_BY)
    return {name: plain[name] for name in lives if figures[name].is_bound and not plain[name].is_bound}


def can_be_refined(result: Result) -> bool:
    """Whether a solve without `runs` would narrow its errors."""
    return (
        METHOD in result.method
        and _worst_error({name: figure_of(result, name) for name in result.measures}) > _GOOD_ENOUGH
    )


def _worst_error(figures: dict[str, Figure]) -> float:
    errors = [each.error / each.value for each in figures.values() if each.value > 0 and each.offset == 0]
    return max(errors, default=0.0)


def _result(
    plan: Plan,
    estimator: Estimator,
    found: RareFigures,
    figures: dict[str, Figure],
    times: Floats | None,
    accuracy: str,
    asked_to_accuracy: bool,
) -> Result:
    scenario, warnings = plan.scenario, _cautions(figures, asked_to_accuracy)
    for question in estimator.questions:
        if solution := plan.solution_for(question):
            figures |= solved_figures(solution, question, scenario.mission_time)
            warnings += solution.warnings
    first, timed = plan.solution_for(Question.FIRST_FAILURE), plan.solution_for(Question.IN_MISSION)
    life_at = partial(solved_life, scenario, None) if first else found.life.figure_at
    if times is None:
        levels = np.log([2, 100])
        times = chosen_times(scenario, *(first.time_at(levels) if first else [life_at(each).value for each in levels]))
        times = times[times <= found.estimation.end]
    hazard: tuple[Floats, Floats | None]
    if first:
        life = first.life(times)
        failed, hazard = Estimate.exact(life.unreliability), (life.hazard, None)
    else:
        failed, hazard = found.unreliability(times), found.hazard(times)
    curves, down = {}, failed
    if Question.AVAILABILITY in estimator.questions:
        down = (
            Estimate.exact(timed.availability(times)["unavailability"])
            if timed
            else found.unavailability(times, failed)
        )
        # A system that is down has failed. Where chance has it otherwise, the estimate gives way.
        if timed and not first:
            failed = failed.moved_to(np.maximum(failed.value, running(np.maximum, down.value, times)))
        down = down.moved_to(np.minimum(down.value, failed.value))
        curves = {"availability": down.complement(1 - down.value), "unavailability": down}
    curves = {"reliability": failed.complement(1 - failed.value), "unreliability": failed, **curves}
    states, parts = found.estimation.states(times, down.value)
    ordered = {name: figures[name] for name in MEASURES if name in figures}
    result = estimated_result(scenario.model, estimator.method, accuracy, times, curves, hazard, ordered, life_at)
    return replace(
        result,
        states=states,
        parts=parts,
        part_methods=dict(estimator.part_methods),
        warnings=tuple(dict.fromkeys(warnings)),
    )


def _cautions(figures: dict[str, Figure], asked_to_accuracy: bool) -> list[str]:
    warnings = []
    if asked_to_accuracy and (worst := _worst_error(figures)) > _PROMISED:
        warnings.append(
            f"The simulation reached its limit of work with a standard error of up to {worst:.1%}. "
            "Ask for more runs, in Python or on the command line, to narrow it."
        )
    if "mttf" in figures and figures["mttf"].is_bound:
        warnings.append(
            "The simulation could not follow the whole life, so it gives no mean life, or only a lower bound."
        )
    if "steady_unavailability" in figures and not figures["steady_unavailability"].is_known:
        warnings.append("The simulation gives no long-run figures: it would take too many events to forget its start.")
    return warnings
