"""A result as text for a terminal, or as CSV."""

import numpy as np

from ..models import MODELS
from ..result import Result, columns_of, curve_figure
from ..scenario import Scenario
from ..schema.digits import short
from ..schema.measures import MEASURES, method_text
from ..schema.parameters import Kind
from .exhibits import BarChart, Exhibit
from .formatting import csv_text, figure_text, measure_text
from .plant_figures import SIL_BAND, SIL_CAUTION, derived_headlines

_MOST_ROWS = 25
_SAMPLED_ROWS = 8  # evenly spaced, in place of a longer table


def summary_text(scenario: Scenario, result: Result) -> str:
    title, unit = MODELS[scenario.model].title, scenario.time_unit
    figures = [[MEASURES[name].label, measure_text(result, name, unit)] for name in result.measures]
    names = [name for name in ("reliability", "unreliability", "availability", "hazard") if name in result.curves]
    count = len(result.times)
    shown = list(range(count))
    if count > _MOST_ROWS:
        shown = [round(n * (count - 1) / (_SAMPLED_ROWS - 1)) for n in range(_SAMPLED_ROWS)]
    table = [[short(result.times[row]), *(_cell(result, name, row) for name in names)] for row in shown]
    lines = [
        f"{title}: {scenario.name}" if scenario.name else title,
        f"Method: {method_text(result.method)}; {result.accuracy}",
        *_parts_by_method(result),
        "",
        *aligned([["Mission time", f"{short(scenario.mission_time)} {unit}"], *figures]),
        "",
        *_plant_lines(scenario, result),
        *aligned([[f"time ({unit})" if unit else "time", *names], *table]),
        *(f"\nWarning: {warning}" for warning in result.warnings),
    ]
    return "\n".join(lines) + "\n"


def _parts_by_method(result: Result) -> list[str]:
    methods = result.part_methods
    return [
        f"  {'; '.join(part for part in methods if methods[part] == method)}: {method_text(method)}"
        for method in dict.fromkeys(methods.values())
    ]


def _plant_lines(scenario: Scenario, result: Result) -> list[str]:
    rows = [[each.label, each.text] for each in derived_headlines(scenario, result)]
    caution = [SIL_CAUTION] if any(label == SIL_BAND for label, _ in rows) else []
    return [*aligned(rows), *caution, ""] if rows else []


def tornado_text(chart: Exhibit, inputs: list[str]) -> list[str]:
    """Each input's two steps, with the change that each gives."""
    assert isinstance(chart, BarChart)
    rows = [[name, *notes] for name, *notes in zip(inputs, *(bars.notes for bars in chart.series), strict=False)]
    rest = [f"and {len(inputs) - len(rows)} more, which --json lists"] if len(inputs) > len(rows) else []
    return ["", chart.x_label, *aligned([["Input", "Lowered to: change", "Raised to: change"], *rows]), *rest]


def result_csv(result: Result) -> str:
    columns = columns_of(result)
    return csv_text(list(columns), np.column_stack(list(columns.values())).tolist())


def aligned(rows: list[list[str]]) -> list[str]:
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    return ["  ".join(map(str.ljust, row, widths)).rstrip() for row in rows]


def _cell(result: Result, name: str, row: int) -> str:
    return figure_text(curve_figure(result, name, row), Kind.RATE if name == "hazard" else Kind.PROBABILITY)
