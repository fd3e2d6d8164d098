"""The bookkeeping for simulating a repairable system that jumps between numbered states."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from ...numerics.arrays import Bools, Floats, Ints
from ...numerics.sampling.streams import Keys
from .simulation import Batch, Occupancy, Outcome

# (keys, turn, times, states, memory) → when, where to, and what is counted on the way, (kinds, n).
# `memory` is one number for each history, which the model may write to.
Jump = Callable[[Keys, int, Floats, Ints, Floats], tuple[Floats, Ints, Floats | None]]
_OWN_ROWS = 4  # the rows of `Jumps.cycle` that come before the model's counts


@dataclass(frozen=True)
class Jumps:
    """`cycle` holds, for each history's first return to state 0: its length, its time down, its
    time away from state 0, its outages, and the model's counts. It is NaN if some history never got back."""

    outcome: Outcome
    cycle: Floats


def simulate_jumps(
    batch: Batch, names: Sequence[str], up: Bools, jump: Jump, *, repaired: bool, cycles: bool, counted: int = 0
) -> Jumps:
    """Follow each history to the horizon, to its first failure and, with `cycles`, back to state 0."""
    who, state = np.arange(batch.size), np.zeros(batch.size, dtype=np.intp)
    now, memory = np.zeros((2, batch.size))
    lives, cycle = np.full(batch.size, np.inf), np.zeros((_OWN_ROWS + counted, batch.size))
    cycling = np.full(batch.size, cycles and (batch.follow_to_failure or batch.long_run))
    mission_down, mission_outages = np.zeros((2, batch.size))
    occupancy, known_until = Occupancy(names, batch), math.inf
    while len(who):
        if not batch.carry_on(now):
            known_until = float(now[(now <= batch.horizon) | np.isinf(lives[who])].min(initial=np.inf))
            break
        when, target, counts = jump(batch.keys[who], batch.rounds, now, state, memory)
        occupancy.move(when, state, target)
        failing = ~up[target] & np.isinf(lives[who])
        lives[who[failing]] = when[failing]
        outage = up[state] & ~up[target]
        if repaired and now.min() < batch.mission_time:
            down = np.flatnonzero(~up[state] & (now < batch.mission_time))
            mission_down[who[down]] += np.minimum(when[down], batch.mission_time) - now[down]
            mission_outages[who[outage & (when <= batch.mission_time)]] += 1
        if cycling.any():
            stay = when - now
            gains = np.vstack([stay, np.where(up[state], 0.0, stay), np.where(state == 0, 0.0, stay), outage])
            if counts is not None:
                gains = np.vstack([gains, counts])
            cycle[:, who[cycling]] += gains[:, cycling]
            cycling &= target != 0
        going = (when <= batch.horizon) | cycling | (np.isinf(lives[who]) & batch.follow_to_failure)
        going &= np.isfinite(when)
        who, now, state, memory, cycling = who[going], when[going], target[going], memory[going], cycling[going]
    if not batch.follow_to_failure:
        known_until = min(known_until, batch.horizon)
    if cycling.any() or not (batch.follow_to_failure or batch.long_run):
        cycle[:] = np.nan

    states = occupancy.counts()
    shares, ratios = {}, {}
    if repaired:
        failed = (states[name] for name, good in zip(names, up, strict=True) if not good)
        unavailable, ones = sum(failed, np.zeros_like(batch.times)), np.ones(batch.size)
        shares = {"availability": batch.size - unavailable, "unavailability": unavailable}
        ratios["mean_unavailability"] = mission_down / batch.mission_time, ones
        ratios["expected_outages"] = mission_outages, ones
    if cycles:
        length, time_down, _, outages = cycle[:_OWN_ROWS]
        ratios["steady_availability"], ratios["steady_unavailability"] = (
            (length - time_down, length),
            (time_down, length),
        )
        ratios["outage_frequency"], ratios["mean_outage"] = (outages, length), (time_down, outages)
    return Jumps(Outcome(lives, states, known_until, shares, ratios=ratios), cycle)
