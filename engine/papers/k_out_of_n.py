from collections.abc import Mapping

import numpy as np

from ..presentation.exhibits import Exhibit, Line, LineChart, Table
from ..result import Result
from ..scenario import example
from ..solving.solver import solve
from .paper import Paper, Study

_TIMES = np.linspace(0, 10, 201)
_TABULATED = (1, 2, 5, 10)


def _solved(variant: str, **counts: int) -> Result:
    return solve(example("k-out-of-n").with_parameters(variant=variant, **counts), _TIMES)


def _table(results: Mapping[str, Result], curves: tuple[str, ...]) -> Table:
    rows = [
        [curve.capitalize(), name, *(f"{value:.4f}" for value in np.interp(_TABULATED, _TIMES, result.curves[curve]))]
        for curve in curves
        for name, result in results.items()
    ]
    return Table("Values", ["Curve", "Case", *(f"t = {time}" for time in _TABULATED)], rows)


def _figure_3() -> list[Exhibit]:
    ruled, printed = _solved("general"), _solved("printed_example")
    lines = [
        Line("Availability, by the rules", _TIMES, ruled.curves["availability"], "availability"),
        Line("Availability, printed matrix", _TIMES, printed.curves["availability"], "availability", "dash"),
        Line("Reliability, by the rules", _TIMES, ruled.curves["reliability"], "reliability"),
        Line("Reliability, printed matrix", _TIMES, printed.curves["reliability"], "reliability", "dash"),
    ]
    table = _table({"Printed matrix": printed, "By the rules": ruled}, ("availability", "reliability"))
    return [LineChart("3 out of 4 + 2, two crews", "Time", "Probability", lines), table]


def _figure_4() -> list[Exhibit]:
    results, lines = {}, []
    for colour, crews in enumerate((1, 2)):
        for variant, words in (("printed_example", "printed matrix"), ("general", "by the rules")):
            name = f"r = {crews}, {words}"
            results[name] = _solved(variant, crews=crews)
            curve = results[name].curves["reliability"]
            lines.append(Line(name, _TIMES, curve, colour, "solid" if variant == "general" else "dash"))
    return [LineChart("One crew or two", "Time", "Reliability", lines), _table(results, ("reliability",))]


def _figure_5() -> list[Exhibit]:
    results = {f"M = {m}": _solved("general", m=m) for m in (2, 3, 4)}
    lines = [Line(name, _TIMES, result.curves["reliability"]) for name, result in results.items()]
    return [LineChart("Type 1 units", "Time", "Reliability", lines), _table(results, ("reliability",))]


PAPER = Paper(
    "M. A. El-Damcese, “Analysis of warm standby systems subject to common-cause failures with time varying "
    "failure and repair rates”.",
    (
        Study(
            "Figure 3: availability and reliability",
            "The paper's matrix (9) is meant to follow from its rules (1) to (4), but it has no standby failure of "
            "type 2 before state (2, 0), no repair out of (2, 1), and no way out of (2, 2). Probability collects "
            "there, so its availability sinks. We show both. The paper gives no type 2 repair, so we use type 1's; "
            "and we let repair go on in every down state, where the rules would trap the system after a common cause.",
            _figure_3,
        ),
        Study(
            "Figure 4: repair crews",
            "A second crew helps, as the paper concludes, under either set of transitions.",
            _figure_4,
        ),
        Study(
            "Figure 5: more units",
            "More units of type 1 help, as the paper concludes. It prints a matrix only for M = 4, so these "
            "curves follow its rules.",
            _figure_5,
        ),
    ),
)
