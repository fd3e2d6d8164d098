"""A result that is simulated, wholly or in part."""

import math
from functools import partial
from typing import Any

import numpy as np

from ..errors import LimitError
from ..figure import Figure
from ..numerics.arrays import Floats
from ..numerics.sampling.statistics import LifeHistogram
from ..result import Result, bound_of, finite
from ..schema.digits import number, outward
from ..schema.measures import MEASURES, Question
from .estimates import estimated_curves, estimated_figures, has_heavy_tail, life_quantile
from .monte_carlo import BUDGET, Tally
from .plan import Plan, solved_figure, solved_life

_FEW = 0.32  # a relative error as large as that of ten failures


def simulated_result(plan: Plan, tally: Tally, times: Floats, seed: int) -> Result:
    scenario, runs, asked = plan.scenario, tally.lives.runs, np.searchsorted(tally.times, times)
    estimates = estimated_curves(plan, tally)
    warnings = list(tally.warnings)
    figures = estimated_figures(plan, tally, estimates)
    figures = {name: _best(plan, name, figure, warnings) for name, figure in figures.items()}

    curves = {name: curve.value[asked] for name, curve in estimates.curves.items()}
    errors: dict[str, Any] = {}
    intervals: dict[str, Any] = {}
    bounds: dict[str, Any] = {}
    for name, curve in estimates.curves.items():
        if curve.error[asked].any():
            errors[name], intervals[name] = curve.error[asked], (curve.low[asked], curve.high[asked])
            # At time 0 all is as it starts.
            if (bounded := curve.is_bound[asked] & (times > 0)).any():
                bounds[name] = tuple(np.where(bounded, end, np.nan) for end in intervals[name])

    if solution := plan.solution_for(Question.FIRST_FAILURE):
        life = solution.life(times)
        curves |= {"hazard": life.hazard, "density": life.density}
        life_at = partial(solved_life, scenario, None)
    else:
        curves["hazard"], errors["hazard"] = tally.lives.hazard(times, tally.known_until)
        curves["density"] = curves["hazard"] * curves["reliability"]
        errors["density"] = errors["hazard"] * curves["reliability"]
        life_at = partial(_simulated_life, tally.lives, tally.known_until)

    measures = {name: _published(name, figure) for name, figure in figures.items()}
    for name, figure in figures.items():
        if figure.simulated:
            errors[name] = None if measures[name] is None else figure.error
        if figure.simulated and figure.is_known:
            intervals[name] = figure.low, figure.high
    return Result(
        scenario.model,
        estimates.method,
        f"{runs:,} runs, seed {seed}; ± is one standard error",
        times,
        curves,
        {name: state[asked] for name, state in estimates.states.items()},
        measures,
        life_at,
        {part: {name: state[asked] for name, state in states.items()} for part, states in estimates.parts.items()},
        errors,
        intervals,
        tuple(dict.fromkeys([*warnings, *_cautions(plan, tally, figures)])),
        part_methods=dict(estimates.part_methods),
        bounds=bounds | bound_of(figures),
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
