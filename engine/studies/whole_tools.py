"""The tools that set whole results side by side: several scenarios, or the solver and the simulation."""

from typing import Any

from ..analysis.cross_check import cross_check
from ..analysis.evaluator import Evaluator
from ..errors import InputError
from ..presentation import comparison
from ..presentation.curves import curve_line
from ..presentation.exhibits import Exhibit, LineChart, with_unit
from ..presentation.wording import Wording
from ..result import figure_of
from ..scenario import Scenario
from ..solving.solver import solve
from ..solving.timeline import times_until
from .findings import Findings, cells
from .study import Study

_RUNS = 20_000  # for each scenario that is compared by simulation


def compare(study: Study, evaluator: Evaluator, _: Wording) -> Findings:
    present, scenarios = evaluator.scenario, dict[str, Scenario]()
    named = [(each.name or "Unnamed", each) for each in study.others]
    if not any(is_same(present, each) for each in study.others):
        named.append(("Present inputs", present))
    for name, scenario in named:
        while name in scenarios:
            name += "′"
        scenarios[name] = scenario
    if len(scenarios) < 2:
        raise InputError("a comparison needs another scenario")
    how: dict[str, Any] = {"runs": study.runs or _RUNS, "seed": study.seed, "progress": lambda _: evaluator.heartbeat()}
    # Each is first solved over its own range, to find one that suits them all.
    end = max(float(solve(scenario, **how).times[-1]) for scenario in evaluator.counted([*scenarios.values()]))
    times = times_until(end, present.mission_time)
    results = {name: solve(scenario, times, **how) for name, scenario in scenarios.items()}
    lines = [curve_line(result, "reliability", name, index) for index, (name, result) in enumerate(results.items())]
    units = " or ".join(sorted({scenario.time_unit for scenario in scenarios.values()} - {""}))
    exhibits: list[Exhibit] = [
        LineChart("Comparison", with_unit("Time", units), "Reliability", lines, mark=(present.mission_time, "mission")),
        comparison.compared_figures(scenarios, results),
        comparison.differing_inputs(scenarios),
    ]
    rows = [
        {"scenario": name, **cells(study.measure, figure_of(each, study.measure))} for name, each in results.items()
    ]
    warnings = [f"{name}: {warning}" for name, result in results.items() for warning in result.warnings]
    return Findings(study, comparison.comparison_finding(scenarios, results), rows, exhibits, warnings)


def is_same(one: Scenario, other: Scenario) -> bool:
    """But for their names."""
    return one == other.model_copy(update={"name": one.name})


def simulation(study: Study, evaluator: Evaluator, _: Wording) -> Findings:
    scenario = evaluator.scenario
    exact = solve(scenario, runs=_RUNS, progress=lambda _: evaluator.heartbeat())
    simulated = solve(scenario, exact.times, "simulation", study.runs, study.seed, progress=evaluator.report)
    check = cross_check(exact, simulated)
    exhibits: list[Exhibit] = [
        comparison.simulation_chart(scenario, exact, simulated, "Reliability"),
        comparison.cross_check_table(exact, simulated, check, scenario.time_unit),
    ]
    rows = [
        {"measure": name} | cells("solved", figure_of(exact, name)) | cells("simulated", figure_of(simulated, name))
        for name in simulated.measures
    ]
    warnings = [warning for warning in simulated.warnings if warning not in exact.warnings]
    return Findings(study, comparison.cross_check_finding(check), rows, exhibits, warnings)
