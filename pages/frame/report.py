"""A report in one HTML file that opens offline and prints well."""

from collections.abc import Sequence
from html import escape

import plotly.io

from engine import LimitError, solve
from engine.analysis.downtime import MEASURE, downtime_causes
from engine.analysis.evaluator import Evaluator
from engine.models import MODELS
from engine.presentation.comparison import differing_inputs
from engine.presentation.curves import against_baseline
from engine.presentation.describe import described
from engine.presentation.downtime import combinations_chart, combinations_finding, kinds_chart, kinds_finding
from engine.presentation.exhibits import Chart, Table
from engine.presentation.plant_figures import derived_headlines
from engine.schema.measures import method_text
from engine.solving.timeline import times_with_jumps

from ..drawing.charts import figure
from ..tabs.curves import figures_table, life_chart, states_chart, unavailability_chart
from ..tabs.manual import sections
from ..tabs.view import Page

_HEAD = """<!doctype html><html lang="en"><head><meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy"
  content="default-src 'none'; script-src 'unsafe-inline' 'unsafe-eval'; style-src 'unsafe-inline';
  img-src data: blob:">
<style>
body { font: 15px/1.45 system-ui, sans-serif; color: #1a1a1a; background: #fff; max-width: 700px; margin: 2rem auto; }
table { border-collapse: collapse; width: 100%; }
th, td { text-align: left; padding: 0.25rem 0.6rem; border-bottom: 1px solid #ddd; vertical-align: top; }
h2 { font-size: 1.15rem; margin: 1.6rem 0 0.5rem; break-after: avoid; }
tr, section { break-inside: avoid; }
.warning { border-left: 4px solid #E69F00; padding-left: 0.7rem; }
a { overflow-wrap: anywhere; font-size: 0.75rem; }
@page { margin: 12mm; }
</style>"""


def report(page: Page, link: str) -> str:
    model, result = MODELS[page.scenario.model], page.result
    title = f"{model.title}: {page.scenario.name}" if page.scenario.name else model.title
    figures, tables = figures_table(page), [Table("Inputs", ["Input", "Value"], list(described(page.scenario).items()))]
    if page.baseline and page.space.baseline:
        pinned = page.space.baseline, page.baseline
        changes = [against_baseline(name, (page.scenario, result), pinned)[0] for name in result.measures]
        rows = [[*row, change] for row, change in zip(figures.rows, changes, strict=True)]
        figures = Table(figures.title, [*figures.header, "Against the baseline"], rows)
        tables.append(differing_inputs({"This scenario": page.scenario, "Baseline": page.space.baseline}))
    charts = [life_chart(page, result, view, page.baseline) for view in ("Reliability", "Hazard")]
    if page.scenario.model == "system" and MEASURE in result.measures:
        times = times_with_jumps(page.scenario, float(result.times[-1]))
        jumping = solve(page.scenario, times, runs=page.view.runs) if model.tests(page.parameters) else result
        charts.insert(0 if page.view.first_panel else 1, unavailability_chart(page, jumping))
    charts.append(states_chart(page, result.times, result.states))
    assumptions = [line[2:] for line in sections(model.key)["Assumptions"].splitlines() if line.startswith("- ")]
    body = [
        f"<h1>{escape(title)}</h1><p>{escape(model.summary)}</p>",
        *(f'<p class="warning">{escape(warning)}</p>' for warning in result.warnings),
        *_plant_figures(page),
        _table(figures),
        f"<h2>Method</h2><p>Solved by {escape(method_text(result.method))}; {escape(result.accuracy)}.</p>",
        *(_chart(chart, with_library=index == 0) for index, chart in enumerate(charts)),
        *_downtime(page),
        *map(_table, tables),
        "<h2>Assumptions</h2><ul>" + "".join(f"<li>{escape(line)}</li>" for line in assumptions) + "</ul>",
        f'<h2>Open in Standby Lab</h2><a href="{escape(link)}">{escape(link)}</a>' if link else "",
    ]
    return f"{_HEAD}<title>{escape(title)}</title></head><body>{''.join(body)}</body></html>"


def _plant_figures(page: Page) -> list[str]:
    rows = [[each.label, each.text, each.help] for each in derived_headlines(page.scenario, page.result)]
    return [_table(Table("In plant terms", ["Figure", "Value", "Meaning"], rows))] if rows else []


def _downtime(page: Page) -> list[str]:
    if page.scenario.model != "system" or MEASURE not in page.result.measures:
        return []
    try:
        found = downtime_causes(Evaluator(page.scenario, MEASURE))
    except LimitError:
        return []
    parts = [_chart(combinations_chart(found), with_library=False)] if found.combinations.shares else []
    parts.append(f"<p>{escape(combinations_finding(found))}</p>")
    if found.kinds:
        parts += [_chart(kinds_chart(found), with_library=False), f"<p>{escape(kinds_finding(found))}</p>"]
    return parts


def _table(table: Table) -> str:
    def row(cells: Sequence[str], tag: str) -> str:
        return "<tr>" + "".join(f"<{tag}>{escape(cell)}</{tag}>" for cell in cells) + "</tr>"

    rows = row(table.header, "th") + "".join(row(cells, "td") for cells in table.rows)
    return f"<h2>{escape(table.title)}</h2><table>{rows}</table>"


def _chart(chart: Chart, with_library: bool) -> str:
    spec = figure(chart, height=330)
    spec["layout"] |= {"template": "plotly_white", "width": 690}
    drawing = plotly.io.to_html(spec, {"displayModeBar": False}, include_plotlyjs=with_library, full_html=False)
    return f"<section><h2>{escape(chart.title)}</h2>{drawing}</section>"
