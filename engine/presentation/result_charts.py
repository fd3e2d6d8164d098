"""A result as charts and tables, for the tabs and the report."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import replace

from ..models import MODELS
from ..numerics.arrays import Floats
from ..result import Result
from ..scenario import Scenario
from ..schema.measures import MEASURES
from ..schema.parameters import Kind
from .curves import average_line, curve_line, has_spikes
from .exhibits import Line, LineChart, Table, with_unit
from .formatting import measure_text

MOST_LINES = 12
LOG_VIEW = "Unreliability (log)"
VIEWS = {"Reliability": "reliability", LOG_VIEW: "unreliability", "Hazard": "hazard", "Density": "density"}
_COMPANIONS = {"reliability": "availability", "unreliability": "unavailability"}


def over_time(scenario: Scenario, title: str, y_label: str, lines: list[Line], log: bool = False) -> LineChart:
    mission = scenario.mission_time
    mark = (mission, "mission") if mission <= max(line.x[-1] for line in lines) else None
    return LineChart(title, with_unit("Time", scenario.time_unit), y_label, lines, log, log, mark)


def life_chart(scenario: Scenario, result: Result, view: str, baseline: Result | None = None) -> LineChart:
    curve = VIEWS[view]
    names = [name for name in (curve, _COMPANIONS.get(curve, "")) if name in result.curves]
    lines = [curve_line(result, name) for name in names]
    if baseline:
        shared = [name for name in names if name in baseline.curves]
        lines += [replace(curve_line(baseline, name, f"Baseline {name}"), style="dash", band=None) for name in shared]
    label = "Probability" if len(names) > 1 else curve.capitalize()
    if curve in ("hazard", "density"):
        label = with_unit(label, Kind.RATE.unit(scenario.time_unit))
    return over_time(scenario, f"{curve.capitalize()} over time", label, lines, log=view == LOG_VIEW)


def unavailability_chart(
    scenario: Scenario, result: Result, whole: Result, baseline: Result | None = None
) -> LineChart:
    """The saw-tooth, and the average over the mission that the `whole` result gives."""
    lines = [curve_line(result, "unavailability"), *average_line(scenario, whole, float(result.times[-1]))]
    if baseline and "unavailability" in baseline.curves:
        lines.append(replace(curve_line(baseline, "unavailability", "Baseline", "reference"), style="dot", band=None))
    chart = over_time(scenario, "Unavailability over time", "Chance of being down", lines)
    return replace(chart, log_y=has_spikes(result, whole))


def states_chart(
    scenario: Scenario,
    times: Floats,
    states: Mapping[str, Floats],
    log: bool = False,
    baseline: Mapping[str, Floats] | None = None,
) -> LineChart:
    """Those in which it is up come first, in cool colours; the others are warm."""
    likeliest = sorted(states, key=lambda name: -states[name].max())[:MOST_LINES]
    known = MODELS[scenario.model].states(scenario.parameters)
    about = {key: known.get(key, (key, not key.startswith(("failed", "down")))) for key in states if key in likeliest}
    lines, before, counts = list[Line](), list[Line](), Counter[bool]()
    for key, (name, is_up) in sorted(about.items(), key=lambda each: not each[1][1]):
        lines.append(Line(name, times, states[key], "up" if is_up else "down", shade=counts[is_up]))
        counts[is_up] += 1
        if baseline and key in baseline:
            before.append(replace(lines[-1], name=f"Baseline: {name}", y=baseline[key], style="dot", in_legend=False))
    return over_time(scenario, "State probabilities", "Probability", lines + before, log)


def figures_table(scenario: Scenario, result: Result) -> Table:
    rows = [
        [MEASURES[name].label, measure_text(result, name, scenario.time_unit), MEASURES[name].help]
        for name in result.measures
    ]
    return Table("Figures", ["Figure", "Value", "Meaning"], rows)
