"""Plays the state table: a repair draws its end when it starts, and races the exponential exits."""

from dataclasses import replace

import numpy as np

from ...numerics.arrays import Floats, Ints
from ...numerics.sampling.streams import Keys, exponential, uniform
from ..base.jumps import simulate_jumps
from ..base.simulation import Batch, Outcome
from .parameters import STATES, SWITCH_REPAIRS, UNIT_REPAIRS, UP, SwitchReboot

_DRAWS_PER_TURN = 3


def simulate(parameters: SwitchReboot, batch: Batch) -> Outcome:
    p, process, states = parameters, parameters.process(), range(len(STATES))
    running_total = np.cumsum(process.rates, axis=1)
    after_repair = process.after_repair.argmax(axis=1)
    of_unit, of_switch = np.isin(states, UNIT_REPAIRS), np.isin(states, SWITCH_REPAIRS)

    def jump(keys: Keys, turn: int, now: Floats, state: Ints, repair_left: Floats) -> tuple[Floats, Ints, Floats]:
        wait_draw, exit_draw, repair_draw = range(_DRAWS_PER_TURN * turn, _DRAWS_PER_TURN * (turn + 1))
        leaving = running_total[state, -1]
        wait = exponential(keys, wait_draw) / leaving
        target = (running_total[state] < (uniform(keys, exit_draw) * leaving)[:, None]).sum(axis=1)
        repaired = (of_unit | of_switch)[state] & (repair_left < wait)
        wait, target = np.where(repaired, repair_left, wait), np.where(repaired, after_repair[state], target)
        repair_left -= wait
        for duration, starts in ((p.unit_repair, of_unit), (p.switch_repair, of_switch)):
            afresh = starts[target] & (repaired | ~process.runs_on[state, target])
            repair_left[afresh] = duration.time_at(exponential(keys[afresh], repair_draw))
        return now + wait, target, np.array([repaired & of_unit[state], repaired & of_switch[state]], dtype=float)

    jumps = simulate_jumps(batch, STATES, UP, jump, repaired=True, cycles=True, counted=2)
    length, down, busy, _, unit_repairs, switch_repairs = jumps.cycle
    profit = (
        p.revenue_rate * (length - down) - p.busy_cost_rate * busy - p.repair_cost * (unit_repairs + switch_repairs)
    )
    totals = {
        "busy_fraction": busy,
        "unit_repair_frequency": unit_repairs,
        "switch_repair_frequency": switch_repairs,
        "profit_rate": profit,
    }
    outcome = jumps.outcome
    return replace(
        outcome,
        shares={**outcome.shares, "busy": batch.size - outcome.states["S0"]},
        ratios={**outcome.ratios, **{name: (total, length) for name, total in totals.items()}},
    )
