"""From each state, every possible event draws its time, and the earliest happens."""

import numpy as np

from ...distributions import Exponential, Rayleigh, Weibull
from ...numerics.arrays import Floats, Ints
from ...numerics.streams import Keys, exponential
from ..jumps import simulate_jumps
from ..simulation import Batch, Outcome
from .parameters import KOutOfN
from .rules import Event, rules


def simulate(parameters: KOutOfN, batch: Batch) -> Outcome:
    table = rules(parameters)
    hazards = table.hazards
    # Events that are cheap to draw go first; the others are drawn only where they would come sooner.
    order = sorted(hazards, key=lambda event: not isinstance(hazards[event], Exponential | Weibull | Rayleigh))

    def jump(keys: Keys, turn: int, now: Floats, state: Ints, memory: Floats) -> tuple[Floats, Ints, None]:
        when, target = np.full_like(now, np.inf), state.copy()
        for event in order:
            who = np.flatnonzero(table.multiples[event, state])
            level = hazards[event].cumulative_hazard(now[who])
            level += exponential(keys[who], turn * len(Event) + event) / table.multiples[event, state[who]]
            sooner = level < hazards[event].cumulative_hazard(when[who])
            who = who[sooner]
            when[who] = np.maximum(hazards[event].time_at(level[sooner]), now[who])
            target[who] = table.targets[event, state[who]]
        return when, target, None

    renews = table.constant and parameters.variant == "general"
    renews &= all(
        repair in hazards or not table.failed[kind].any()
        for kind, repair in enumerate((Event.REPAIR_1, Event.REPAIR_2))
    )
    return simulate_jumps(batch, table.names, table.up, jump, repaired=parameters.repaired(), cycles=renews).outcome
