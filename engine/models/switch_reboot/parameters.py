from typing import Annotated

import numpy as np

from ...distributions import Distribution, Slot
from ...numerics.renewal.regenerative import Process
from ...schema.parameters import LARGEST, SMALLEST, Declared, Kind, Quantity, covering, rate

STATES = tuple(f"S{number}" for number in range(11))
MEANINGS = (
    "all good",
    "one unit in repair",
    "unit rebooting",
    "switch in repair, unit running",
    "switch rebooting",
    "switch in repair after a reboot",
    "unit rebooting, switch waiting",
    "switch in repair, a unit waiting",
    "second unit rebooting",
    "both units failed",
    "switch rebooting, a unit waiting",
)
UP = np.isin(np.arange(len(STATES)), (0, 1, 3))
UNIT_REPAIRS, SWITCH_REPAIRS = [1, 9], [3, 5, 7]


def _repair(label: str, group: str) -> Slot:
    return Slot(label, "Each repair draws its time afresh.", is_repair=True, drawn_afresh=True, group=group)


def _money(label: str, symbol: str, help: str, kind: Kind) -> Quantity:
    return Quantity(label, help, symbol, kind, low=SMALLEST, high=LARGEST, or_zero=True, group="Money")


class SwitchReboot(Declared):
    unit_rate: Annotated[float, rate("Unit failure rate", "α", "Of the running unit.", group="Units")]
    unit_repair: Annotated[Distribution, _repair("Unit repair time", "Units")]
    coverage: Annotated[
        float,
        covering(
            "Coverage", "c", "The chance that a failure is noticed and needs no reboot.", group="Coverage and reboots"
        ),
    ]
    unit_reboot_rate: Annotated[
        float,
        rate("Unit reboot rate", "γ", "How fast an uncovered unit failure is cleared.", group="Coverage and reboots"),
    ]
    switch_reboot_rate: Annotated[
        float,
        rate(
            "Switch reboot rate", "δ", "How fast an uncovered switch failure is cleared.", group="Coverage and reboots"
        ),
    ]
    switch_rate: Annotated[
        float, rate("Switch failure rate", "β", "While the system is up.", or_zero=True, group="Switch")
    ]
    switch_repair: Annotated[Distribution, _repair("Switch repair time", "Switch")]
    revenue_rate: Annotated[float, _money("Revenue", "K₀", "Earned while the system is up.", Kind.MONEY_RATE)]
    busy_cost_rate: Annotated[float, _money("Repairman's cost", "K₁", "Paid while he is busy.", Kind.MONEY_RATE)]
    repair_cost: Annotated[float, _money("Cost of a repair", "K₂", "Paid for each finished repair.", Kind.MONEY)]

    def process(self) -> Process:
        c, rates = self.coverage, np.zeros((len(STATES), len(STATES)))
        unit, switch = (np.array([c, 1 - c]) * rate for rate in (self.unit_rate, self.switch_rate))
        rates[0, [1, 2]] = rates[1, [9, 8]] = rates[3, [7, 6]] = unit
        rates[0, [3, 4]] = rates[1, [7, 10]] = switch
        rates[[2, 6, 8], [1, 7, 9]] = self.unit_reboot_rate
        rates[[4, 10], [5, 7]] = self.switch_reboot_rate
        unit_time, switch_time = self.unit_repair, self.switch_repair
        repairs = {1: unit_time, 9: unit_time, 3: switch_time, 5: switch_time, 7: switch_time}
        after_repair, runs_on = np.zeros_like(rates), np.zeros(rates.shape, dtype=bool)
        after_repair[[1, 9, 3, 5, 7], [0, 1, 0, 0, 1]] = 1
        runs_on[[1, 3], [9, 7]] = True
        return Process(rates, repairs, after_repair, runs_on)
