"""From each state, every possible event draws its time, and the earliest happens."""

import numpy as np

from ...numerics.arrays import Floats, Ints
from ...numerics.sampling.streams import Keys, exponential
from ..base.jumps import simulate_jumps
from ..base.simulation import Batch, Outcome
from .parameters import KOutOfN, check_table
from .rules import Event, rules


def simulate(parameters: KOutOfN, batch: Batch) -> Outcome:
    table = rules(parameters)
    hazards = table.hazards
    check_table(len(table.up), len(batch.times))

    def jump(keys: Keys, turn: int, now: Floats, state: Ints, memory: Floats) -> tuple[Floats, Ints, None]:
        when, target = np.full_like(now, np.inf), state.copy()
        for event, hazard in hazards.items():
            who = np.flatnonzero(table.multiples[event, state])
            draws = exponential(keys[who], turn * len(Event) + int(event)) / table.multiples[event, state[who]]
            time = hazard.next_event(now[who], draws)
            sooner = time < when[who]
            who = who[sooner]
            when[who], target[who] = time[sooner], table.targets[event, state[who]]
        return when, target, None

    every_failure_is_repaired = all(
        repair in hazards or not table.failed[kind].any()
        for kind, repair in enumerate((Event.REPAIR_1, Event.REPAIR_2))
    )
    renews = table.constant and parameters.variant == "general" and every_failure_is_repaired
    return simulate_jumps(batch, table.names, table.up, jump, repaired=parameters.repaired(), cycles=renews).outcome
