from functools import partial

import numpy as np

from ..models.base.model import exponential
from ..models.switch_reboot.parameters import SwitchReboot
from ..numerics.renewal.regenerative import embedded
from ..presentation.exhibits import Exhibit, Line, LineChart, Style, Table
from ..scenario import Scenario, example
from ..schema.digits import number
from ..schema.measures import MEASURES
from .paper import Paper, Study, exact_measure

_REPAIR_RATES = (0.05, 0.4, 0.8)
_UNIT_RATES = np.linspace(0.02, 0.5, 25)


def _case(unit_rate: float, repair_rate: float) -> Scenario:
    return example("switch-reboot").with_parameters(unit_rate=unit_rate, unit_repair=exponential(repair_rate))


def printed_measures(scenario: Scenario) -> dict[str, float]:
    """The paper's section 5 and its equations (10), (14), (18) and (21)."""
    parameters = SwitchReboot.model_validate(scenario.parameters)
    chain = embedded(parameters.process())
    p, psi = chain.jumps, np.diag(chain.stays)
    leaves_zero = 1 - p[0, 3] * p[3, 0] - p[0, 4]
    cycle = p[1, 0] * (
        psi[0] + p[0, 2] * psi[2] + p[0, 3] * (psi[3] + p[3, 6] * (psi[6] + psi[7])) + p[0, 4] * (psi[4] + psi[5])
    ) + leaves_zero * (psi[1] + p[1, 10] * (psi[7] + psi[10]) + p[1, 7] * psi[7] + p[1, 8] * (psi[8] + psi[9]))
    up = (p[1, 0] * (psi[0] + p[0, 3] * psi[3]) + leaves_zero * psi[1]) / cycle
    busy, returns = 1 - p[1, 0] * psi[0] / cycle, p[1, 0] / cycle
    return {
        "mttf": (psi[0] + p[0, 1] * psi[1] + p[0, 3] * psi[3]) / (1 - p[0, 1] * p[1, 0] - p[0, 3] * p[3, 0]),
        "steady_availability": up,
        "busy_fraction": busy,
        "unit_repair_frequency": returns,
        "profit_rate": parameters.revenue_rate * up
        - parameters.busy_cost_rate * busy
        - parameters.repair_cost * returns,
    }


def _over_unit_rate(measure: str, label: str) -> list[Exhibit]:
    lines = []
    for colour, repair_rate in enumerate(_REPAIR_RATES):
        cases = [_case(unit_rate, repair_rate) for unit_rate in _UNIT_RATES]
        ours = np.array([exact_measure(case, measure) for case in cases])
        printed = np.array([printed_measures(case)[measure] for case in cases])
        lines.append(Line(f"h₁ = {repair_rate}", _UNIT_RATES, ours, colour))
        style: Style = "points" if measure == "mttf" else "dash"
        lines.append(Line(f"h₁ = {repair_rate}, as printed", _UNIT_RATES, printed, colour, style))
    return [LineChart(f"{label} for three repair rates", "Unit failure rate α", label, lines)]


def _formulas() -> list[Exhibit]:
    rows = []
    for repair_rate in _REPAIR_RATES:
        case = _case(0.1, repair_rate)
        for name, printed in printed_measures(case).items():
            rows.append([str(repair_rate), MEASURES[name].label, number(printed), number(exact_measure(case, name))])
    return [Table("At α = 0.1", ["h₁", "Figure", "The printed formula gives", "Ours"], rows)]


_OURS = "The paper gives no costs and no range for α: K₀ = 1000, K₁ = 300, K₂ = 200 and the range are ours."

PAPER = Paper(
    "Akshita Sharma and Pawan Kumar, “Analysis of reliability measures of two identical unit system with one "
    "switching device and imperfect coverage”.",
    (
        Study(
            "Figure 2: mean time to failure",
            "We agree with the paper's formula for the mean time to system failure. The range of α is ours.",
            partial(_over_unit_rate, "mttf", "Mean time to failure"),
        ),
        Study(
            "Figure 3: profit",
            "The trend is as the paper describes, but its formulas overstate the profit, most of all when repair is "
            f"slow; the next study says why. {_OURS}",
            partial(_over_unit_rate, "profit_rate", "Profit per unit of time"),
        ),
        Study(
            "The long-run formulas",
            "Equations (11) and (15) leave out the time spent in S9 and S7 while a repair runs on, which is all down "
            "time. Equation (19) counts returns to S0 rather than repairs; every failure needs a repair, so unit "
            "repairs come at α times the availability. In (15) we read p₀₄ as Ψ₂ and Ψ₄ where (13) calls for those. "
            + _OURS,
            _formulas,
        ),
    ),
)
