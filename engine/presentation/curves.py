"""A result's curves as lines, and its changes against a baseline."""

import math

import numpy as np

from ..analysis.comparison import change_in
from ..figure import Figure
from ..numerics.sampling.statistics import Z95
from ..result import Result, curve_figure, figure_of
from ..scenario import Scenario
from ..schema.digits import short
from ..schema.parameters import Kind
from .exhibits import Line, Meaning
from .formatting import change_text, figure_text

_SPIKE = 10
_MEANINGS: dict[str, Meaning] = {
    "reliability": "reliability",
    "unreliability": "failure",
    "hazard": "hazard",
    "density": "hazard",
    "availability": "availability",
    "unavailability": "availability",
}


def curve_line(result: Result, curve: str, name: str = "", meaning: Meaning | None = None) -> Line:
    """The line breaks where only a bound is known, which its band then shows."""
    name, meaning = name or curve.capitalize(), _MEANINGS[curve] if meaning is None else meaning
    values, kind = result.curves[curve], Kind.PROBABILITY if curve.endswith("ability") else Kind.RATE
    if curve not in result.standard_errors:
        under_floor = (values < result.floor) & (values > 0) & (kind is Kind.PROBABILITY)
        return Line(name, result.times, np.where(under_floor, np.nan, values), meaning)
    figures = [curve_figure(result, curve, row) for row in range(len(values))]
    reach = Z95 * result.standard_errors[curve]
    return Line(
        name,
        result.times,
        np.where([figure.is_bound for figure in figures], np.nan, values),
        meaning,
        band=result.intervals.get(curve, (np.maximum(values - reach, 0), values + reach)),
        notes=[figure_text(figure, kind) for figure in figures],
    )


def average_line(scenario: Scenario, result: Result, end: float) -> list[Line]:
    """The mean unavailability, as a level over the mission; none where it is only a bound."""
    mean = figure_of(result, "mean_unavailability")
    if mean.is_bound:
        return []
    name, span = f"Average over the mission: {figure_text(mean, Kind.PROBABILITY)}", min(end, scenario.mission_time)
    return [Line(name, np.array([0, span]), np.full(2, mean.value), "failure", "dash")]


def has_spikes(result: Result, whole: Result) -> bool:
    """Whether the unavailability at times dwarfs its average, as it does while a test keeps a unit out."""
    return bool(result.curves["unavailability"].max() > _SPIKE * figure_of(whole, "mean_unavailability").value > 0)


def life_finding(life: Figure, level: float, time_unit: str) -> str:
    if not life.is_known:
        return f"The simulation saw too few failures to tell when reliability falls to {short(level)}."
    if math.isinf(life.part):
        return f"Reliability is not seen to fall to {short(level)}."
    return f"Reliability falls to {short(level)} at a time of {figure_text(life, Kind.TIME, time_unit)}."


def against_baseline(
    measure: str, now: tuple[Scenario, Result], baseline: tuple[Scenario, Result], factor: float = 1, unit: str = ""
) -> tuple[str, int]:
    """A measure's change, times a factor, in words, and its sign where that is sure.
    No words where there is nothing to compare."""
    (scenario, result), (pinned, pinned_result) = now, baseline
    change = change_in(measure, result, pinned_result)
    if change is None or scenario.time_unit != pinned.time_unit:
        return "", 0
    same = (scenario.parameters, scenario.mission_time) == (pinned.parameters, pinned.mission_time)
    if same or (change.is_known and not change.simulated and not change.sign):
        return "as baseline", 0
    return change_text(change.times(factor), unit) if change.is_known else "change unknown", change.sign
