"""A simulated result set against a solved one."""

from ..exhibits import Line, Table
from ..formatting import measure_text
from ..measures import MEASURES
from ..result import Result

_AGREEMENT = 4.0


def cross_check(solved: Result | None, simulated: Result, time_unit: str) -> tuple[Table, str]:
    """The measures side by side, and a sentence on whether they agree."""
    if solved is None:
        rows = [[MEASURES[name].label, measure_text(simulated, name, time_unit)] for name in simulated.measures]
        return Table(
            "Simulated figures", ["Figure", "Simulated"], rows
        ), "No exact method covers all of this case, so there is nothing to compare with."
    rows, gaps = [], {}
    for name, value in simulated.measures.items():
        if name not in solved.measures:
            continue
        exact, error = solved.measures[name], simulated.standard_errors[name]
        if value is not None and exact is not None and error:
            gaps[name] = abs(value - exact) / error
        texts = (measure_text(result, name, time_unit) for result in (solved, simulated))
        rows.append([MEASURES[name].label, *texts, f"{gaps[name]:.1f}" if name in gaps else ""])
    worst = max(gaps, key=gaps.__getitem__)
    if gaps[worst] <= _AGREEMENT:
        finding = f"The simulation agrees with the solver: no figure is over {gaps[worst]:.1f} standard errors away."
    else:
        finding = (
            f"{MEASURES[worst].label} differs by {gaps[worst]:.1f} standard errors, more than chance explains. "
            "Rare events or a heavy tail can cause that; try more runs."
        )
    return Table("Solver and simulation", ["Figure", "Solved", "Simulated", "Standard errors apart"], rows), finding


def gap_line(solved: Result, simulated: Result) -> Line:
    """Simulated minus solved reliability, with its 95% band, which should mostly hold zero."""
    exact = solved.curves["reliability"]
    low, high = simulated.intervals["reliability"]
    gap = simulated.curves["reliability"] - exact
    return Line("Simulated minus solved", solved.times, gap, "simulation", band=(low - exact, high - exact))
