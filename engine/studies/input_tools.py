"""The tools that vary a scenario's inputs."""

from dataclasses import replace
from typing import Any

import numpy as np

from ..analysis import goal_seek, sensitivity, sweeps, uncertainty
from ..analysis.evaluator import RUNS, Evaluator
from ..analysis.input_names import input_named, name_of
from ..analysis.inputs import levers_of, spaced, usual_range, with_like_units
from ..errors import InputError, LimitError
from ..life_data.fitting.places import doubts_of
from ..presentation.curves import curve_line
from ..presentation.exhibits import Exhibit
from ..presentation.goal_seek import goal_chart, goal_finding
from ..presentation.result_charts import over_time
from ..presentation.sensitivity import MOST_BARS, derivative_finding, derivative_table, tornado_chart, tornado_finding
from ..presentation.sweeps import contour_map, sweep_chart, sweep_finding
from ..presentation.uncertainty import band_line, drivers_chart, spread_finding
from ..presentation.wording import Wording
from ..result import finite
from ..scenario import Scenario
from ..schema.parameters import Number
from ..solving.solver import solve
from .findings import Findings, GoalFindings, cells
from .stored_fits import restored
from .study import Study, Varied

# Each point is a solution of its own, so these keep a tool to about a hundred.
_POINTS = {"sweep": (21, 4), "contour": (11, 11)}
_MOST_POINTS = 2000
_QUICK = ("closed_form", "markov_chain", "quadrature")  # methods that can afford more samples
_TIME_STRIDE = 7  # every sample is solved at these times, and a band needs fewer than a curve


def tornado(study: Study, evaluator: Evaluator, words: Wording) -> Findings:
    swings = sensitivity.tornado(evaluator, study.swing, together=study.together)
    with_like = {number.path for number, paths in levers_of(evaluator.scenario, study.together) if len(paths) > 1}
    rows = [
        {"input": name_of(evaluator.scenario, each.number.path), "label": each.number.label, "value": each.number.value}
        | {"like": each.number.path in with_like, "lowered": each.values[0], "raised": each.values[1]}
        | cells("change_lowered", each.changes[0])
        | cells("change_raised", each.changes[1])
        for each in swings
    ]
    charts = [tornado_chart(words, swings, MOST_BARS)]
    return Findings(study, tornado_finding(words, swings), rows, charts, (), cells("figure", evaluator.at().figure))


def derivatives(study: Study, evaluator: Evaluator, words: Wording) -> Findings:
    slopes = sensitivity.derivatives(evaluator)
    rows = [
        {"input": name_of(evaluator.scenario, each.number.path), "label": each.number.label, "value": each.number.value}
        | cells("derivative", each.derivative)
        | cells("elasticity", each.elasticity)
        for each in slopes
    ]
    return Findings(study, derivative_finding(words, slopes), rows, [derivative_table(words, slopes)])


def sweep(study: Study, evaluator: Evaluator, words: Wording) -> Findings:
    is_map = study.tool == "contour"
    if len(study.inputs) not in ((2,) if is_map else (1, 2)):
        raise InputError("a contour map needs two inputs" if is_map else "a sweep needs one input, or two")
    scenario, numbers = evaluator.scenario, _numbers(study, evaluator)
    first, *rest = (_axis(scenario, *each) for each in zip(numbers, study.inputs, _POINTS[study.tool], strict=False))
    if rest and len(first[1]) * len(rest[0][1]) > _MOST_POINTS:
        raise LimitError(f"a sweep can have at most {_MOST_POINTS:,} points")
    found = sweeps.sweep(evaluator, first, *rest)
    names = [each.input for each in study.inputs]
    rows = [dict(zip(names, point.values, strict=True)) | cells(study.measure, point.figure) for point in found.points]
    return Findings(study, sweep_finding(words, found), rows, [(contour_map if is_map else sweep_chart)(words, found)])


def _numbers(study: Study, evaluator: Evaluator) -> list[Number]:
    """The study's inputs. The evaluator is told which like units follow them."""
    numbers = [input_named(evaluator.scenario, each.input) for each in study.inputs]
    for place in [place for place, each in enumerate(study.inputs) if each.like]:
        number, others = with_like_units(evaluator.scenario, numbers[place])
        if twice := next((each for each in numbers if each.path in others), None):
            raise InputError(f"“{twice.label}” moves with its like units already; take it out of the study")
        numbers[place], evaluator.followers[number.path] = number, others
    return numbers


def _axis(scenario: Scenario, number: Number, varied: Varied, count: int) -> sweeps.Axis:
    if varied.values:
        return number, np.unique(np.array([number.quantity.check(value) for value in varied.values], dtype=float))
    if varied.low is None and varied.high is None:
        return number, spaced(number, *usual_range(number, scenario.mission_time), count)
    return number, spaced(number, varied.low, varied.high, count)


def seek(study: Study, evaluator: Evaluator, words: Wording) -> GoalFindings:
    if len(study.inputs) != 1 or study.target is None:
        raise InputError("goal seek needs one input and a target")
    (number,) = _numbers(study, evaluator)
    goal, remarks = goal_seek.goal_seek(evaluator, number, study.target), []
    if not (goal.reached or study.inputs[0].like) and with_like_units(evaluator.scenario, number)[1]:
        remarks = ["Its like units were left as they are. Moving them with it may reach the target."]
    summary: dict[str, Any] = {
        "input": study.inputs[0].input,
        "target": goal.target,
        "reached": goal.reached,
        "met_now": goal.met_now,
    }
    summary |= {"value": goal.value if goal.reached else None, "best_value": goal.value, **cells("figure", goal.figure)}
    rows = [{study.inputs[0].input: value, **cells(study.measure, figure)} for value, figure in goal.tried]
    return GoalFindings(study, goal_finding(words, goal), rows, [goal_chart(words, goal)], remarks, summary)


def spread(study: Study, evaluator: Evaluator, words: Wording) -> Findings:
    scenario = evaluator.scenario
    varied = map(_doubt, _numbers(study, evaluator), study.inputs)
    doubts = [*doubts_of(scenario, restored(scenario, study.fits)), *varied]
    if study.samples and study.samples & (study.samples - 1):
        raise InputError(f"the samples must be a power of two, such as 256, not {study.samples}")
    nominal = solve(scenario, runs=RUNS, seed=study.seed, progress=lambda _: evaluator.heartbeat())
    samples = study.samples or usual_samples(nominal.method)
    times = np.union1d(nominal.times[::_TIME_STRIDE], [scenario.mission_time])
    found = uncertainty.propagate(evaluator, doubts, times, samples, study.seed)
    present = replace(curve_line(nominal, "reliability", "Present inputs", "reference"), style="dash", band=None)
    exhibits: list[Exhibit] = [over_time(scenario, "Uncertainty", "Reliability", [band_line(found), present])]
    if len(found.shares) > 1:
        exhibits.append(drivers_chart(found))
    clipped = f"{found.clipped} of {samples} samples fell outside an input's valid range and were moved to its end."
    low, high = found.ends()
    summary: dict[str, Any] = {"low": finite(low.low), "high": finite(high.high), "shares": found.shares}
    if study.target is not None:
        summary |= cells("chance", found.chance_of(study.target, words.sense))
    rows, finding = [cells(study.measure, each) for each in found.figures], spread_finding(words, found, study.target)
    return Findings(study, finding, rows, exhibits, [clipped] if found.clipped else [], summary)


def usual_samples(method: str) -> int:
    return 256 if method in _QUICK else 64


def _doubt(number: Number, varied: Varied) -> uncertainty.Doubt:
    if (varied.factor is None) == (varied.low is None and varied.high is None):
        raise InputError(f"{number.label}: give an error factor, or else a range")
    if varied.factor is None:
        return uncertainty.Range(number, varied.low, varied.high)
    return uncertainty.ErrorFactor(number, varied.factor)
