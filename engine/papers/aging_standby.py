from functools import partial

import numpy as np

from ..models.aging_standby.parameters import STATES, AgingStandby
from ..numerics.arrays import Floats
from ..presentation.aging_standby import MODES, TABULATED, input_charts, method_lines, mode_lines, sample_histories
from ..presentation.exhibits import Exhibit, Line, LineChart, Table
from ..result import Result
from ..scenario import example
from ..schema.digits import number
from ..schema.measures import MEASURES
from ..schema.parameters import Kind
from ..solving.solver import methods, solve
from .paper import Paper, Study

ENDS = {1: 20_000, 2: 8000, 3: 12_000}
# Tables 6 to 11, in the order of TABULATED: five times in hours, then seven chances in per cent.
PUBLISHED = {
    (1, "full"): (4294, 3418, 4187, 117.4, 792.2, 58.66, 68.98, 99.76, 16.68, 3.25, 11.07, 69.00),
    (2, "full"): (2837, 2783, 1531, 553.6, 1419, 71.76, 30.43, 100.00, 15.56, 1.85, 52.16, 30.43),
    (2, "none"): (3457, 3364, 2051, 573.5, 1596, 71.78, 40.78, 99.75, 20.11, 3.30, 35.75, 40.85),
    (2, "partial"): (3242, 3199, 1785, 581.8, 1581, 72.00, 37.13, 99.97, 18.19, 2.70, 41.99, 37.12),
    (3, "full"): (3652, 3317, 2400, 487.0, 1432, 71.75, 44.31, 99.38, 21.53, 3.88, 30.04, 44.56),
    (3, "none"): (3139, 2957, 1924, 503.1, 1364, 71.83, 35.71, 99.89, 17.73, 2.48, 44.06, 35.74),
    (3, "partial"): (3197, 2957, 2015, 499.9, 1336, 71.80, 36.55, 99.80, 18.31, 2.68, 42.39, 36.62),
}


def _times(case: int) -> Floats:
    return np.linspace(0, ENDS[case], 401)


def _solved(case: int) -> dict[str, Result]:
    modes = [mode for mode in MODES if (case, mode) in PUBLISHED]
    return {mode: solve(example(f"aging-{case}").with_parameters(aging=mode), _times(case)) for mode in modes}


def cut_short(result: Result) -> list[float]:
    """The tabulated figures as the paper defines them: nothing counts after the last time."""
    curves = result.curves
    lives = [result.measures[name] or 0 for name in TABULATED[1:5]]
    ever = [curves[name][-1] for name in ("entered_state_2", "entered_state_3", "unreliability")]
    shares = [result.states[name][-1] / curves["unreliability"][-1] for name in STATES[3:]]
    return [float(np.trapezoid(curves["reliability"], result.times)), *lives, *(100 * x for x in (*ever, *shares))]


def _tables(case: int) -> list[Exhibit]:
    tables: list[Exhibit] = []
    for mode, result in _solved(case).items():
        rows = []
        for name, printed, cut in zip(TABULATED, PUBLISHED[case, mode], cut_short(result), strict=True):
            unit, factor = ("h", 1) if MEASURES[name].kind is Kind.TIME else ("%", 100)
            whole = number((result.measures[name] or 0) * factor)
            rows.append([f"{MEASURES[name].label} ({unit})", number(printed), number(cut), whole])
        header = ["Figure", "Published", f"Ours, up to {ENDS[case]:,} h", "Ours, in all"]
        tables.append(Table(MODES[mode] if case > 1 else "Any aging", header, rows))
    return tables


def _state_charts(results: dict[str, Result]) -> list[Exhibit]:
    charts: list[Exhibit] = []
    for state in (*STATES[:3], "4: failed"):
        lines = [
            Line(name, r.times, r.states.get(state, r.curves["unreliability"]), style="dash" if index else "solid")
            for index, (name, r) in enumerate(results.items())
        ]
        charts.append(LineChart(f"State {state}", "Time (h)", "Probability", lines))
    return charts


def _three_methods() -> list[Exhibit]:
    scenario = example("aging-1")
    results = {method: solve(scenario, _times(1), method) for method in methods(scenario) if method != "two_clock"}
    lines = method_lines(results)
    named = {line.name: result for line, result in zip(lines, results.values(), strict=True)}
    return [LineChart("Reliability", "Time (h)", "Reliability", lines), *_state_charts(named)]


def _three_modes(case: int) -> list[Exhibit]:
    results = _solved(case)
    chart = LineChart("Reliability", "Time (h)", "Reliability", mode_lines(results))
    return [chart, *_state_charts({MODES[mode]: result for mode, result in results.items()})]


def _parameters(case: int) -> AgingStandby:
    return AgingStandby.model_validate(example(f"aging-{case}").parameters)


def _inputs(case: int) -> list[Exhibit]:
    return [chart for view in ("Survival", "Density", "Hazard") for chart in input_charts(_parameters(case), view, "h")]


def _closed_form() -> list[Exhibit]:
    l1, l2, l3, l4, p_f, p_r = 0.0005, 0.0008, 0.00025, 0.008, 0.12, 0.03
    s2, s1 = np.sort(np.roots([1, l1 + l2 + l3 + l4, (l1 + l3) * (l2 + l4) - (1 - p_f) * (1 - p_r) * l1 * l4]))
    a, b = (((s + l2 + l4) * (1 + l3 / (l1 + s)) + (1 - p_f) * l1) / (s - other) for s, other in ((s1, s2), (s2, s1)))
    c = l3 * (l1 + l2 + l4) / ((l1 - s1) * (l1 - s2))
    ours = solve(example("aging-1"), [0])
    rows = [
        ["R(0)", "1", number(a - b + c), number(ours.curves["reliability"][0])],
        ["Mean life (h)", "4,282", number(-a / s1 + b / s2 + c / l1, 6), number(ours.measures["mttf"], 6)],
    ]
    return [Table("Example 1", ["Figure", "Published", "The printed formula gives", "Ours"], rows)]


_SAMPLED = (
    "The paper's figures come from 100,000 simulated lives that stop at a set time, so they carry sampling error "
    "and leave out the tail. The middle column makes the same cut."
)
_INPUTS = "A normal life is conditioned on t ≥ 0. The Rayleigh density has t/b², where the paper's (51) prints t/b."

PAPER = Paper(
    "“Reliability simulation of two component warm-standby system with repair, switching, and back-switching "
    "failures under three aging assumptions”, Mathematics 2021, 9(20), 2547, doi:10.3390/math9202547.",
    (
        Study("Tables 8 and 9: example 2", _SAMPLED, partial(_tables, 2)),
        Study(
            "Tables 10 and 11: example 3",
            f"{_SAMPLED} The cut matters most here: under full aging it takes about 17 h off the mean life.",
            partial(_tables, 3),
        ),
        Study("Tables 6 and 7: example 1", _SAMPLED, partial(_tables, 1)),
        Study(
            "Equations (9) to (12): the closed form",
            "As printed, the formula does not start at R(0) = 1. With B as defined, the B terms should be added, and "
            "C₃ should be λ₃(λ₂ + λ₄ − λ₁)/((λ₁ + s₁)(λ₁ + s₂)). It then gives the mean in the paper's Table 6.",
            _closed_form,
        ),
        Study(
            "Figures 6 and 7: three methods",
            "Example 1. The closed form, the differential equations and the simulation coincide, as in the paper.",
            _three_methods,
        ),
        Study(
            "Figures 8 and 9: a backup that wears out",
            "Example 2. The paper simulates partial and no aging, holding that they cannot be solved. These curves "
            "solve them, by following the backup's standby time and its operating time together.",
            partial(_three_modes, 2),
        ),
        Study(
            "Figures 10 and 11: a backup whose hazard falls",
            "Example 3. Here aging helps. The paper concludes that partial aging always lies between the other two; "
            "early in this example it is a little below both, since this hazard rises before it falls.",
            partial(_three_modes, 3),
        ),
        *(Study(f"Figure {case + 2}: inputs of example {case}", _INPUTS, partial(_inputs, case)) for case in ENDS),
        Study(
            "Table 5: sample histories",
            "Example 1, one life for each type of failure. They are random, so they are not the paper's four.",
            lambda: sample_histories(_parameters(1), 0, "h"),
        ),
    ),
)
