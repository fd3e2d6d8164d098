"""A result as text for a terminal, or as CSV."""

import numpy as np

from .formatting import chance, csv_text, estimate, measure_text, number, short
from .measures import MEASURES, method_text
from .models import MODELS
from .result import Result
from .scenario import Scenario

_MOST_ROWS = 25


def summary_text(scenario: Scenario, result: Result) -> str:
    title, unit = MODELS[scenario.model].title, scenario.time_unit
    figures = [[MEASURES[name].label, measure_text(result, name, unit)] for name in result.measures]
    names = [name for name in ("reliability", "unreliability", "availability", "hazard") if name in result.curves]
    count = len(result.times)
    shown = range(count) if count <= _MOST_ROWS else [round(n * (count - 1) / 7) for n in range(8)]
    table = [[short(result.times[row]), *(_cell(result, name, row) for name in names)] for row in shown]
    lines = [
        f"{title}: {scenario.name}" if scenario.name else title,
        f"Method: {method_text(result.method)}; {result.accuracy}",
        *(f"  {part}: {method_text(method)}" for part, method in result.part_methods.items()),
        "",
        *aligned([["Mission time", f"{short(scenario.mission_time)} {unit}"], *figures]),
        "",
        *aligned([[f"time ({unit})" if unit else "time", *names], *table]),
        *(f"\nWarning: {warning}" for warning in result.warnings),
    ]
    return "\n".join(lines) + "\n"


def result_csv(result: Result) -> str:
    errors = {f"{name}_standard_error": e for name, e in result.standard_errors.items() if name in result.curves}
    states = {f"state: {name}": state for name, state in result.states.items()}
    columns = {"time": result.times, **result.curves, **errors, **states}
    return csv_text(list(columns), np.column_stack(list(columns.values())).tolist())


def aligned(rows: list[list[str]]) -> list[str]:
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    return ["  ".join(map(str.ljust, row, widths)).rstrip() for row in rows]


def _cell(result: Result, name: str, row: int) -> str:
    value = float(result.curves[name][row])
    if name in result.standard_errors and result.times[row] > 0 and np.isfinite(value):
        interval = [end[row] for end in result.intervals.get(name, ())]
        return estimate(value, result.standard_errors[name][row], interval)
    if name == "hazard":
        return number(value)
    other = result.curves.get(f"un{name}")
    return chance(value, None if other is None else float(other[row]), result.floor * bool(result.times[row]))
