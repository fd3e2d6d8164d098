"""The embedded chain and the money, as tables."""

import numpy as np

from ..models.switch_reboot.parameters import MEANINGS, STATES, UP, SwitchReboot
from ..numerics.arrays import limits_allowed
from ..numerics.renewal.regenerative import embedded
from ..result import Result
from ..schema.digits import number
from ..schema.measures import MEASURES
from .exhibits import Table
from .formatting import measure_text


@limits_allowed
def embedded_table(parameters: SwitchReboot) -> Table:
    process = parameters.process()
    chain = embedded(process)
    shares, _ = chain.long_run()
    rows = []
    for state, name in enumerate(STATES):
        jumps = []
        for target in np.flatnonzero(chain.jumps[state]).tolist():
            route = STATES[target]
            if route == "S1":  # where a repair ends that ran on into another state
                route += "".join(f" via {STATES[other]}" for other in np.flatnonzero(process.runs_on[state]))
            jumps.append(f"{route}: {number(chain.jumps[state, target])}")
        times = (number(value) for value in (chain.stays[state, state], chain.stays[state].sum(), shares[state]))
        rows.append([name, f"{'Up' if UP[state] else 'Down'}: {MEANINGS[state]}", "; ".join(jumps), *times])
    header = ["State", "Meaning", "Next regeneration", "Mean sojourn", "Mean time to it", "Long-run share"]
    return Table("Embedded transition probabilities and mean sojourn times", header, rows)


def profit_table(result: Result, time_unit: str) -> Table:
    names = ("revenue", "busy_cost", "repairs_cost", "profit_rate", "break_even_unit_rate")
    row = [measure_text(result, name, time_unit) for name in names]
    return Table("Where the long-run profit comes from", [MEASURES[name].label for name in names], [row])
