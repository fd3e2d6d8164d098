"""A result that is simulated, wholly or in part."""

import math
from collections.abc import Callable, Mapping
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np

from ..errors import LimitError
from ..figure import Figure
from ..models.base.simulation import Estimate
from ..numerics.arrays import Floats
from ..numerics.sampling.statistics import LifeHistogram
from ..result import Result, bound_of, finite
from ..schema.digits import number, outward
from ..schema.measures import MEASURES, Question
from .estimates import estimated_curves, estimated_figures, has_heavy_tail, life_quantile, never_failing
from .monte_carlo import BUDGET, Tally
from .plan import Plan, solved_figure, solved_life

_FEW = 0.32  # a relative error as large as that of ten failures


def simulated_result(plan: Plan, tally: Tally, times: Floats, seed: int) -> Result:
    scenario, runs, asked = plan.scenario, tally.lives.runs, np.searchsorted(tally.times, times)
    estimates = estimated_curves(plan, tally)
    warnings = list(tally.warnings)
    figures = estimated_figures(plan, tally, estimates)
    figures = {name: _best(plan, name, figure, warnings) for name, figure in figures.items()}

    hazard: tuple[Floats, Floats | None]
    if solution := plan.solution_for(Question.FIRST_FAILURE):
        hazard, life_at = (solution.life(times).hazard, None), partial(solved_life, scenario, None)
    else:
        hazard = tally.lives.hazard(times, tally.known_until)
        life_at = partial(_simulated_life, tally.lives, tally.known_until)
    curves = {name: curve.at(asked) for name, curve in estimates.curves.items()}
    accuracy = f"{runs:,} runs, seed {seed}; ± is one standard error"
    return replace(
        estimated_result(scenario.model, estimates.method, accuracy, times, curves, hazard, figures, life_at),
        states={name: state[asked] for name, state in estimates.states.items()},
        parts={part: {name: state[asked] for name, state in own.items()} for part, own in estimates.parts.items()},
        warnings=tuple(dict.fromkeys([*warnings, *_cautions(plan, tally, figures)])),
        part_methods=dict(estimates.part_methods),
    )


def estimated_result(
    model: str,
    method: str,
    accuracy: str,
    times: Floats,
    estimates: Mapping[str, Estimate],
    hazard: tuple[Floats, Floats | None],
    figures: Mapping[str, Figure],
    life_at: Callable[[float], Figure],
) -> Result:
    """With its errors, intervals and bounds, but as yet no states. `hazard` has an error unless it is solved."""
    curves = {name: curve.value for name, curve in estimates.items()}
    errors: dict[str, Any] = {}
    intervals: dict[str, Any] = {}
    bounds: dict[str, Any] = {}
    for name, curve in estimates.items():
        if curve.error.any():
            errors[name], intervals[name] = curve.error, (curve.low, curve.high)
            # At time 0 all is as it starts.
            if (bounded := curve.is_bound & (times > 0)).any():
                bounds[name] = tuple(np.where(bounded, end, np.nan) for end in intervals[name])
    curves |= {"hazard": hazard[0], "density": hazard[0] * curves["reliability"]}
    if hazard[1] is None:
        curves["density"] = np.where(curves["reliability"] > 0, curves["density"], 0.0)
    else:
        errors |= {"hazard": hazard[1], "density": hazard[1] * curves["reliability"]}
    measures = {name: _published(name, figure) for name, figure in figures.items()}
    for name, figure in figures.items():
        if figure.simulated:
            errors[name] = None if measures[name] is None else figure.error
        if figure.simulated and figure.is_known:
            intervals[name] = figure.low, figure.high
    bounds |= bound_of(figures)
    return Result(
        model,
        method,
        accuracy,
        times,
        curves,
        {},
        measures,
        life_at,
        {},
        errors,
        intervals,
        bounds=bounds,
        _figures=figures,
    )


def _best(plan: Plan, name: str, simulated: Figure, warnings: list[str]) -> Figure:
    """The solved figure where there is one."""
    solution = plan.solution_for(MEASURES[name].question)
    if solution is None:
        return simulated
    try:
        figure = solved_figure(solution, name, plan.scenario.mission_time)
    except LimitError as error:
        warnings.append(f"Some figures are simulated or missing, because {error}.")
        return simulated
    warnings += solution.warnings
    return figure


def _published(name: str, figure: Figure) -> float | None:
    """A bound has no value, or a script would hold its 0 against a target. A share that only describes the
    histories, and that is no target for anyone, is given as it was counted."""
    if figure.is_known and (not figure.simulated or MEASURES[name].more_is_better is None):
        return finite(figure.offset + figure.part)
    return finite(figure.value)


def _simulated_life(lives: LifeHistogram, known_until: float, level: float) -> Figure:
    return life_quantile(lives, known_until, -math.expm1(-level))


def _cautions(plan: Plan, tally: Tally, figures: dict[str, Figure]) -> list[str]:
    warnings, runs, failure = [], tally.lives.runs, figures["mission_unreliability"]
    if failure.simulated and failure.error > _FEW * failure.part:
        warnings.append(
            f"Too few of the {runs:,} histories failed in the mission for a close estimate. "
            f"The upper bound on the failure chance is {number(outward(failure.high, up=True), 2)} (95% interval)."
        )
    heavy_tail = has_heavy_tail(plan, runs)
    late = figures.get("steady_unavailability", failure)
    if late.simulated and not (late.is_known or tally.warnings or heavy_tail):
        warnings.append("The simulation saw too little down time to give a long-run availability.")
    if math.isinf(figures["mttf"].part) and "ever_fails" in figures:
        warnings.append(never_failing(figures["ever_fails"]))
    if figures["mttf"].simulated and not math.isfinite(tally.ratios["mttf"].estimate()[0]):
        warnings.append(
            f"Some histories had not failed when the simulation's budget ({BUDGET}) stopped them, "
            "so it gives no mean life, or only a lower bound."
        )
    if heavy_tail:
        warnings.append(
            "One distribution has a tail too long for this many runs to sample. A simulated mean life is only a "
            "lower bound, and simulated long-run figures are left out; the curves and quantiles hold."
        )
    return warnings
