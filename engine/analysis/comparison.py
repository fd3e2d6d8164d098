"""Scenarios side by side, and a result against a baseline."""

import math
from collections.abc import Mapping

from ..describe import described
from ..exhibits import Table
from ..formatting import measure_text, signed
from ..measures import MEASURES
from ..result import Result
from ..scenario import Scenario
from .gauge import COMPLEMENTS


def change_in(name: str, result: Result, baseline: Result) -> tuple[float, float] | None:
    """The change and a cautious standard error, or None where either figure is missing."""
    key, sign = name, 1
    if name in COMPLEMENTS and all((r.measures.get(name) or 0) > 0.5 for r in (result, baseline)):
        key, sign = COMPLEMENTS[name], -1
    now, before = result.measures.get(key), baseline.measures.get(key)
    if now is None or before is None:
        return None
    change = sign * (now - before) if abs(now - before) > 1e-12 * abs(before) else 0.0
    return change, math.hypot(*(r.standard_errors.get(key) or 0 for r in (result, baseline))) if change else 0.0


def change_text(name: str, result: Result, baseline: Result) -> str | None:
    change = change_in(name, result, baseline)
    return signed(*change) if change else None


def differing_inputs(scenarios: Mapping[str, Scenario]) -> Table:
    inputs = [described(scenario) for scenario in scenarios.values()]
    labels = dict.fromkeys(label for each in inputs for label in each)
    rows = [[label, *(each.get(label, "–") for each in inputs)] for label in labels]
    return Table("Inputs that differ", ["Input", *scenarios], [row for row in rows if len(set(row[1:])) > 1])


def compared_figures(scenarios: Mapping[str, Scenario], results: Mapping[str, Result]) -> Table:
    names = ("mission_reliability", "mttf", "b10", "steady_availability", "profit_rate")
    rows = [
        [
            MEASURES[name].label,
            *(
                measure_text(r, name, scenarios[key].time_unit) if name in r.measures else "–"
                for key, r in results.items()
            ),
        ]
        for name in names
        if any(name in result.measures for result in results.values())
    ]
    return Table("Figures", ["Figure", *results], rows)


def comparison_finding(scenarios: Mapping[str, Scenario], results: Mapping[str, Result]) -> str:
    if len({(scenario.mission_time, scenario.time_unit) for scenario in scenarios.values()}) > 1:
        return "These scenarios differ in mission time or time unit, so their mission figures cannot be ranked."
    name = "mission_reliability"
    best, second = sorted(results, key=lambda key: results[key].measures["mission_unreliability"] or 0)[:2]
    lead, error = change_in(name, results[best], results[second]) or (0, 0)
    if lead <= 2 * error:
        return f"“{best}” and “{second}” cannot be told apart on mission reliability."
    figures = (measure_text(results[key], name) for key in (best, second))
    return f"“{best}” is the likeliest to survive the mission: {next(figures)}, against {next(figures)} for “{second}”."
