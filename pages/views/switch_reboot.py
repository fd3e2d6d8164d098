from functools import partial

import numpy as np

from engine import Result, Scenario
from engine.models.switch_reboot.parameters import MEANINGS, STATES, UNIT_REPAIRS, UP
from engine.presentation.exhibits import Line, LineChart, with_unit
from engine.presentation.result_charts import over_time
from engine.presentation.switch_reboot import embedded_table, profit_table

from ..drawing import display
from ..drawing.diagram import arrow, box, graph
from ..tabs.time_range import show_live
from ..tabs.view import Page, View

_MOVES = {
    "αc": ((0, 1), (1, 9), (3, 7)),
    "α(1−c)": ((0, 2), (1, 8), (3, 6)),
    "βc": ((0, 3), (1, 7)),
    "β(1−c)": ((0, 4), (1, 10)),
    "γ": ((2, 1), (6, 7), (8, 9)),
    "δ": ((4, 5), (10, 7)),
}


def _states(page: Page) -> None:
    statements = [
        box(key, f"{key}: {name}".replace(", ", ",\n"), "up" if up else "down")
        for key, name, up in zip(STATES, MEANINGS, UP, strict=True)
    ]
    statements += [arrow(STATES[a], STATES[b], rate) for rate, moves in _MOVES.items() for a, b in moves]
    for state, target in np.argwhere(page.parameters.process().after_repair).tolist():
        statements.append(arrow(STATES[state], STATES[target], "H₁" if state in UNIT_REPAIRS else "H₂", dashed=True))
    display.diagram(
        "State diagram; a dashed arrow is the end of a repair", graph(statements, direction="TB", spacing=0.3)
    )
    display.show(embedded_table(page.parameters), "embedded")


def _curves(label: str, names: dict[str, str], page: Page, result: Result) -> None:
    axis = with_unit(label, page.unit if "up_time" in names else "")

    def chart(scenario: Scenario, own: Result, _: Result | None) -> LineChart:
        return over_time(scenario, label, axis, [Line(name, own.times, own.curves[key]) for key, name in names.items()])

    show_live(page, result, "own", chart)


VIEW = View(
    "switch_reboot",
    "a duty and standby pair has a switch that can fail, and you want its availability and running profit",
    _states,
    "The table below has the paper's number of each state.",
    measure="profit_rate",
    panels={
        "Busy": partial(_curves, "Probability", {"busy": "Repairman busy"}),
        "Totals": partial(_curves, "Expected time so far", {"up_time": "Up", "busy_time": "Repairman busy"}),
        "Repairs": partial(_curves, "Expected repairs so far", {"unit_repairs": "Units", "switch_repairs": "Switch"}),
        "Profit": partial(_curves, "Expected profit so far", {"profit": "Profit"}),
    },
    details=lambda page: display.show(profit_table(page.result, page.unit), "profit"),
)
