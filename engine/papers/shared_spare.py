from functools import partial

import numpy as np

from ..errors import Path
from ..presentation.exhibits import Exhibit, Line, LineChart, Surface, Table
from ..scenario import Scenario, example
from ..solving.solver import solve
from .paper import Paper, Study, exact_measure

_COVERAGE: Path = ("parameters", "coverage")
_KINDS = {
    "Perfect": {"kind": "perfect"},
    "Fault level, c = 0.85": {"kind": "fault_level", "c": 0.85},
    "Element level, 0.95 and 0.9": {"kind": "element_level", "c_a": 0.95, "c_b": 0.9},
}
_UNITS = "abscde"
_PRINTED_RELIABILITY = (0.800, 0.756, 0.777)
_PRINTED_TABLE_2 = (
    (-189, -208, -186, -136, -23, -20),
    (-222, -215, -173, -129, -22, -19),
    (-195, -238, -171, -122, -21, -18),
)
_MISSION = "Reliability at 800 h"


def _cases(name: str) -> dict[str, Scenario]:
    return {label: example(name).changed({_COVERAGE: kind}) for label, kind in _KINDS.items()}


def _reliability(scenario: Scenario, path: Path, value: object) -> float:
    return exact_measure(scenario.changed({path: value}), "mission_reliability")


def _curves(name: str, end: float) -> list[Exhibit]:
    times = np.linspace(0, end, 200)
    lines = [Line(label, times, solve(case, times).curves["reliability"]) for label, case in _cases(name).items()]
    return [LineChart("Three kinds of coverage", "Time (h)", "Reliability", lines, mark=(800, "mission"))]


def _figure_4() -> list[Exhibit]:
    rows = [
        [label, f"{printed:.3f}", f"{exact_measure(case, 'mission_reliability'):.6f}"]
        for (label, case), printed in zip(_cases("shared-spare").items(), _PRINTED_RELIABILITY, strict=True)
    ]
    return [Table(_MISSION, ["Coverage", "Published", "Ours"], rows), *_curves("shared-spare", 6000)]


def _table_2() -> list[Exhibit]:
    rows = []
    for (label, case), printed in zip(_cases("shared-spare").items(), _PRINTED_TABLE_2, strict=True):
        slopes = []
        for unit in _UNITS:
            rate = getattr(case.parameters, unit).rate
            low, high = (_reliability(case, ("parameters", unit, "rate"), rate * f) for f in (0.9999, 1.0001))
            slopes.append(f"{(high - low) / (0.0002 * rate):.1f}")
        rows += [[label, "Published", *map(str, printed)], ["", "Ours", *slopes]]
    return [Table("∂R/∂λ at 800 h, in hours", ["Coverage", "Source", *_UNITS.upper()], rows)]


def _figure_6() -> list[Exhibit]:
    case, values = example("shared-spare-weibull"), np.linspace(0, 1, 21)
    curve = np.array([_reliability(case, (*_COVERAGE, "c"), c) for c in values])
    return [LineChart("Fault-level coverage", "Coverage c", _MISSION, [Line(_MISSION, values, curve, "reliability")])]


def _figure_7() -> list[Exhibit]:
    case, values = example("shared-spare-weibull"), np.linspace(0, 1, 11)
    grid = [
        [_reliability(case, _COVERAGE, {"kind": "element_level", "c_a": a, "c_b": b}) for a in values] for b in values
    ]
    return [
        Surface("Element-level coverage", "Coverage of A", "Coverage of B", _MISSION, values, values, np.array(grid))
    ]


def _figure_8() -> list[Exhibit]:
    case, scales = example("shared-spare-weibull"), np.geomspace(400, 6000, 30)
    lines = [
        Line(unit.upper(), scales, np.array([_reliability(case, ("parameters", unit, "scale"), s) for s in scales]))
        for unit in _UNITS
    ]
    return [LineChart("One unit's scale at a time", "Weibull scale (h)", _MISSION, lines, log_x=True)]


PAPER = Paper(
    "Pei-Chang Li, Hong-Jie Yuan and Jie Lan, “Reliability analysis of imperfect coverage systems with a "
    "shared warm standby”.",
    (
        Study(
            "Figure 4: exponential lives",
            "We reproduce the three published values. The paper's closed forms (26), (27), (30) and (31) divide "
            "by λ + (α − 1)λ₃, which is zero when the rate of A is 1e-4 in this example; "
            "we use a form that holds there too. "
            "Its introduction swaps the names of the two kinds of coverage; we follow its section 3.3.",
            _figure_4,
        ),
        Study(
            "Table 2: which rate matters",
            "Here we differ. Unit C is in series, so the paper's own equation (32) gives a slope of −t·R "
            "in its rate, about "
            "−640 h with perfect coverage, where the table prints −136. We could not derive the other entries "
            "from (32) either. By our figures C matters most for each unit of failure rate.",
            _table_2,
        ),
        Study(
            "Figure 5: Weibull lives",
            "The paper prints no values for this case. As in the paper, the spare ages fully while it waits.",
            partial(_curves, "shared-spare-weibull", 2000),
        ),
        Study(
            "Figure 6: one coverage",
            "Weibull lives. Reliability is a straight line in the coverage, since the spare is called at most once.",
            _figure_6,
        ),
        Study(
            "Figure 7: two coverages",
            "Weibull lives. B fails sooner than A, so its coverage is worth more.",
            _figure_7,
        ),
        Study(
            "Figure 8: Weibull scales",
            "Each line changes one unit and leaves the rest as in the paper's Table 3. The coverage of 0.85 and "
            "the range of scales are our choice.",
            _figure_8,
        ),
    ),
)
