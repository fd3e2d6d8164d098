"""A report as one HTML file that opens offline and prints well."""

import re
from collections.abc import Iterator, Sequence
from html import escape

import plotly.io
from plotly.offline import get_plotlyjs

from cli import VERSION
from engine import Findings, Scenario, solve
from engine.models import MODELS
from engine.presentation.comparison import differing_inputs
from engine.presentation.curves import against_baseline
from engine.presentation.describe import input_table, study_settings
from engine.presentation.diagram.of_scenario import diagram_of
from engine.presentation.exhibits import BarChart, Exhibit, Table
from engine.presentation.formatting import unit_of
from engine.presentation.plant_figures import derived_headlines, main_finding, young_system_note
from engine.presentation.result_charts import figures_table, life_chart, states_chart, unavailability_chart
from engine.presentation.sensitivity import first_bars
from engine.schema.measures import MEASURES, method_text
from engine.solving.timeline import times_with_jumps
from engine.studies.study import TITLES

from ..drawing.blocks import diagram_html
from ..drawing.charts import figure
from ..drawing.files import asset
from .contents import Report

_POLICY = "default-src 'none'; script-src 'unsafe-inline' 'unsafe-eval'; style-src 'unsafe-inline'; img-src data: blob:"
_RUNS = 20_000  # for a saw-tooth that is simulated
_SIGNATURES = "".join(
    f"<tr><th>{who}</th><td>Name</td><td>Date</td><td>Signature</td></tr>" for who in ("Prepared by", "Checked by")
)


def report_html(report: Report) -> str:
    head = (
        '<!doctype html><html lang="en"><head><meta charset="utf-8">'
        '<meta name="viewport" content="width=device-width, initial-scale=1">'
        f'<meta http-equiv="Content-Security-Policy" content="{_POLICY}"><title>{escape(report.heading)}</title>'
        f"<style>{asset('report.css')}{asset('blocks.css')}</style><script>{get_plotlyjs()}</script></head>"
    )
    return f"{head}<body>{''.join(_body(report))}</body></html>\n"


def _body(report: Report) -> Iterator[str]:
    scenario, result, model = report.scenario, report.result, MODELS[report.scenario.model]
    about = [model.title, scenario.name if report.title else "", report.date.isoformat(), f"Standby Lab {VERSION}"]
    yield f'<h1>{escape(report.heading)}</h1><p class="about">{escape(" · ".join(filter(None, about)))}</p>'
    yield f'<h2>Finding</h2><p class="finding">{escape(main_finding(scenario, result))}</p>'
    yield _list([each.finding for each in report.findings])
    yield from (f'<p class="warning">{escape(warning)}</p>' for warning in (*result.warnings, *report.failed))
    if report.notes:
        yield f'<h2>Notes</h2><p class="notes">{escape(report.notes)}</p>'
    diagram = diagram_html(diagram_of(scenario, detailed=True), most_width=56)
    yield f"<section><h2>The system</h2>{diagram}</section>"
    yield _exhibit(input_table(scenario))
    if report.baseline:
        yield _exhibit(differing_inputs({"This scenario": scenario, "Baseline": report.baseline[0]}))
    yield "<h2>Results</h2>"
    yield from map(_exhibit, _results(report))
    yield from (_study(scenario, found) for found in report.findings)
    yield "<h2>Assumptions</h2>" + re.sub(r"\$(\w)_(\w)\$", r"\1<sub>\2</sub>", _list(report.assumptions))
    solved = f"Solved by {method_text(result.method)}; {result.accuracy}. {young_system_note(scenario, result)}"
    limit = (
        "That is the error in solving the model. Whether it fits the real system rests on the inputs and assumptions."
    )
    yield f"<section><h2>Method</h2><p>{escape(solved)} {limit}</p>"
    yield _list([f"{part}: {method_text(method)}" for part, method in result.part_methods.items()]) + "</section>"
    yield f'<section><table class="signatures">{_SIGNATURES}</table></section>'
    if report.link:
        yield f'<p><a href="{escape(report.link)}">Open this in Standby Lab</a></p>'


def _results(report: Report) -> Iterator[Exhibit]:
    scenario, result, model = report.scenario, report.result, MODELS[report.scenario.model]
    if rows := [[each.label, each.text, each.help] for each in derived_headlines(scenario, result)]:
        yield Table("In plant terms", ["Figure", "Value", "Meaning"], rows)
    figures = figures_table(scenario, result)
    if report.baseline:
        units = {name: unit_of(MEASURES[name].kind, scenario.time_unit) for name in result.measures}
        changes = [against_baseline(name, (scenario, result), report.baseline, unit=units[name])[0] for name in units]
        rows = [[*row, change] for row, change in zip(figures.rows, changes, strict=True)]
        figures = Table(figures.title, [*figures.header, "Against the baseline"], rows)
    yield figures
    baseline = report.baseline[1] if report.baseline else None
    drawn, end = result, float(result.times[-1])
    if model.tests(scenario.parameters):
        drawn = solve(scenario, times_with_jumps(scenario, end), runs=_RUNS)
    whole = drawn if drawn.times[-1] == end else result  # with too many tests, the saw-tooth ends early
    yield life_chart(scenario, whole, "Reliability", baseline)
    if scenario.model == "system" and "unavailability" in result.curves:
        yield unavailability_chart(scenario, drawn, result)
    yield life_chart(scenario, whole, "Hazard", baseline)
    yield states_chart(scenario, whole.times, whole.states)


def _study(scenario: Scenario, found: Findings) -> str:
    is_tornado = found.study.tool == "sensitivity"
    exhibits = [first_bars(each) if is_tornado and isinstance(each, BarChart) else each for each in found.exhibits]
    first, *others = [*map(_exhibit, exhibits)] or [""]
    remarks = "".join(f'<p class="warning">{escape(remark)}</p>' for remark in found.remarks)
    settings = escape(study_settings(scenario, found.study.to_mapping()))
    head = f'<h2>{escape(TITLES[found.study.tool])}</h2><p class="about">{settings}</p>'
    return f'<section>{head}<p class="finding">{escape(found.finding)}</p>{remarks}{first}</section>{"".join(others)}'


def _list(items: Sequence[str]) -> str:
    return f"<ul>{''.join(f'<li>{escape(item)}</li>' for item in items)}</ul>" if items else ""


def _exhibit(exhibit: Exhibit) -> str:
    def row(cells: Sequence[str], tag: str) -> str:
        return "<tr>" + "".join(f"<{tag}>{escape(cell)}</{tag}>" for cell in cells) + "</tr>"

    title = f"<h3>{escape(exhibit.title)}</h3>"
    if isinstance(exhibit, Table):
        rows = "".join(row(cells, "td") for cells in exhibit.rows)
        return f"{title}<table><thead>{row(exhibit.header, 'th')}</thead>{rows}</table>"
    spec = figure(exhibit, height=290)
    spec["layout"] |= {"template": "plotly_white", "width": 670}
    drawing = plotly.io.to_html(spec, {"displayModeBar": False}, include_plotlyjs=False, full_html=False)
    return f"<section>{title}{drawing}</section>"
