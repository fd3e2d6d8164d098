"""Scenarios side by side, and a simulation beside the solver."""

from collections.abc import Mapping
from dataclasses import replace

from ..analysis.comparison import most_reliable
from ..analysis.cross_check import AGREEMENT, CrossCheck
from ..result import Result
from ..scenario import Scenario
from ..schema.measures import MEASURES
from .curves import curve_line
from .describe import SENSIBLE_DIGITS, described
from .exhibits import Line, LineChart, Table
from .formatting import measure_text
from .result_charts import VIEWS, life_chart, over_time
from .wording import listed

GAP = "Difference"


def differing_inputs(scenarios: Mapping[str, Scenario]) -> Table:
    inputs = [described(scenario) for scenario in scenarios.values()]
    labels = dict.fromkeys(label for each in inputs for label in each)
    rounded, rows = [described(scenario, SENSIBLE_DIGITS) for scenario in scenarios.values()], []
    for label in labels:
        in_full, texts = ([each.get(label, "–") for each in own] for own in (inputs, rounded))
        if len(set(in_full)) > 1:
            rows.append([label, *(texts if len(set(texts)) == len(set(in_full)) else in_full)])
    return Table("Inputs that differ", ["Input", *scenarios], rows)


def compared_figures(scenarios: Mapping[str, Scenario], results: Mapping[str, Result]) -> Table:
    def cell(key: str, name: str) -> str:
        return measure_text(results[key], name, scenarios[key].time_unit) if name in results[key].measures else "–"

    rows = [
        [MEASURES[name].label, *(cell(key, name) for key in results)]
        for name in ("mission_reliability", "mttf", "b10", "steady_availability", "profit_rate")
        if any(name in result.measures for result in results.values())
    ]
    return Table("Figures", ["Figure", *results], rows)


def comparison_finding(scenarios: Mapping[str, Scenario], results: Mapping[str, Result]) -> str:
    if len({(scenario.mission_time, scenario.time_unit) for scenario in scenarios.values()}) > 1:
        return "These scenarios differ in mission time or time unit, so their mission figures cannot be ranked."
    names, ranking = list(results), most_reliable(list(results.values()))
    if ranking.rivals:
        return f"{listed([names[place] for place in ranking.contenders])} cannot be told apart on mission reliability."
    best = names.pop(ranking.best)
    second = names[most_reliable([results[name] for name in names]).best]
    figure, other = (measure_text(results[name], "mission_reliability") for name in (best, second))
    return f"“{best}” is the likeliest to survive the mission: {figure}, against {other} for “{second}”."


def cross_check_table(solved: Result, simulated: Result, check: CrossCheck, time_unit: str) -> Table:
    if not check.gaps and not check.unchecked:
        rows = [[MEASURES[name].label, measure_text(simulated, name, time_unit)] for name in simulated.measures]
        return Table("Simulated figures", ["Figure", "Simulated"], rows)
    rows = []
    for name in simulated.measures:
        gap = f"{check.gaps[name]:.1f}" if name in check.gaps and name not in check.bounded else ""
        exact = "not solved" if name in check.unsolved else measure_text(solved, name, time_unit)
        rows.append([MEASURES[name].label, exact, measure_text(simulated, name, time_unit), gap])
    return Table("Solver and simulation", ["Figure", "Solved", "Simulated", "Standard errors apart"], rows)


def cross_check_finding(check: CrossCheck) -> str:
    if not check.gaps and not check.unchecked:
        return "No exact method covers this case, so there is nothing to compare with."
    worst = max(check.gaps, key=check.gaps.__getitem__, default=None)
    if worst and check.gaps[worst] > AGREEMENT:
        return (
            f"{MEASURES[worst].label} differs by {check.gaps[worst]:.1f} standard errors, more than chance explains. "
            "Rare events or a heavy tail can cause that; try more runs."
        )
    measured = [gap for name, gap in check.gaps.items() if name not in check.bounded]
    if not measured:
        return "The simulation saw too little to check the solver, and does not contradict it."
    finding = f"The simulation agrees with the solver: no figure is over {max(measured):.1f} standard errors away."
    if check.unsolved:
        finding += f" There is no solved figure to check {listed([MEASURES[n].label for n in check.unsolved])} against."
    if unseen := [MEASURES[name].label for name in (*check.bounded, *check.unchecked)]:
        finding += f" It saw too little to check {listed(unseen)}."
    return finding


def gap_line(solved: Result, simulated: Result) -> Line:
    """Simulated minus solved reliability, with its 95% band, which should mostly hold zero."""
    exact = solved.curves["reliability"]
    low, high = simulated.intervals["reliability"]
    gap = simulated.curves["reliability"] - exact
    return Line("Simulated minus solved", solved.times, gap, "simulation", band=(low - exact, high - exact))


def simulation_chart(scenario: Scenario, exact: Result, simulated: Result, view: str) -> LineChart:
    """The solved curves within the simulated bands, or the `GAP` between them."""
    if "simulation" in exact.method:
        return life_chart(scenario, simulated, "Reliability" if view == GAP else view)
    if view == GAP:
        return over_time(scenario, "Simulated minus solved", "Difference in reliability", [gap_line(exact, simulated)])
    curves = [name for name in simulated.intervals if name in (VIEWS[view], VIEWS[view].replace("reli", "avail"))]
    bands = [
        replace(curve_line(simulated, name, f"Simulated {name}, 95% band", "simulation"), style="band")
        for name in curves
    ]
    chart = life_chart(scenario, exact, view)
    return replace(chart, lines=[*chart.lines, *bands])
