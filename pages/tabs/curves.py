"""A result as charts and tables, for the tabs and the report."""

from collections.abc import Mapping
from dataclasses import replace

from engine import Result
from engine.numerics.arrays import Floats
from engine.presentation.curves import average_line, curve_line, has_spikes
from engine.presentation.exhibits import Line, LineChart, Table, with_unit
from engine.presentation.formatting import measure_text
from engine.schema.measures import MEASURES
from engine.schema.parameters import Kind

from ..drawing.charts import GREY, PALETTE, RED, SKY, YELLOW
from .view import Page

MOST_LINES = 12
LOG_VIEW = "Unreliability (log)"
VIEWS = {"Reliability": "reliability", LOG_VIEW: "unreliability", "Hazard": "hazard", "Density": "density"}
_COMPANIONS = {"reliability": "availability", "unreliability": "unavailability"}


def life_chart(page: Page, result: Result, view: str, baseline: Result | None = None) -> LineChart:
    curve = VIEWS[view]
    names = [name for name in (curve, _COMPANIONS.get(curve, "")) if name in result.curves]
    lines = [curve_line(result, name) for name in names]
    if baseline:
        shared = [name for name in names if name in baseline.curves]
        lines += [replace(curve_line(baseline, name, f"Baseline {name}"), style="dash", band=None) for name in shared]
    label = "Probability" if len(names) > 1 else curve.capitalize()
    if curve in ("hazard", "density"):
        label = with_unit(label, Kind.RATE.unit(page.unit))
    return page.over_time(f"{curve.capitalize()} over time", label, lines, log=view == LOG_VIEW)


def unavailability_chart(page: Page, result: Result, baseline: Result | None = None) -> LineChart:
    """The saw-tooth, and its average over the mission."""
    lines = [curve_line(result, "unavailability"), *average_line(page.scenario, page.result, float(result.times[-1]))]
    if baseline and "unavailability" in baseline.curves:
        lines.append(replace(curve_line(baseline, "unavailability", "Baseline", "reference"), style="dot", band=None))
    chart = page.over_time("Unavailability over time", "Chance of being down", lines)
    return replace(chart, log_y=has_spikes(result, page.result))


def states_chart(
    page: Page,
    times: Floats,
    states: Mapping[str, Floats],
    log: bool = False,
    baseline: Mapping[str, Floats] | None = None,
) -> LineChart:
    shown = sorted(states, key=lambda name: -states[name].max())[:MOST_LINES]
    # Failed states take the warm colours, whatever their place in the list.
    failed, working = map(PALETTE.index, (RED, GREY, YELLOW, SKY)), iter(range(MOST_LINES))
    lines = [
        Line(name, times, curve, next(failed, PALETTE.index(GREY)) if name.startswith("failed") else next(working))
        for name, curve in states.items()
        if name in shown
    ]
    before = baseline or {}
    lines += [
        replace(line, name=f"Baseline: {line.name}", y=before[line.name], style="dot", in_legend=False)
        for line in lines
        if line.name in before
    ]
    return page.over_time("State probabilities", "Probability", lines, log)


def figures_table(page: Page) -> Table:
    rows = [
        [MEASURES[name].label, measure_text(page.result, name, page.unit), MEASURES[name].help]
        for name in page.result.measures
    ]
    return Table("Figures", ["Figure", "Value", "Meaning"], rows)
