"""Each history alternates between states 1 and 2 until something ends it.

The backup is never repaired, so one exponential draw gives it a store of hazard for standby and
another for work. It fails when either is used up.
"""

import math
from collections.abc import Callable

import numpy as np

from ...numerics.arrays import Bools, Floats, Ints
from ...numerics.sampling.streams import exponential, uniform
from ..base.simulation import Batch, Occupancy, Outcome
from .parameters import KINDS, STATES, AgingStandby

READY, RUNNING, LOST, FAILED_A, FAILED_B, FAILED_C, FAILED_D = range(7)
_CALL, _SWITCH, _REPAIR, _SWITCH_BACK = _DRAWS = range(4)  # of each round
_BRIEF = 1e-9  # of the time so far: a shorter repair keeps few digits in a difference of two times

# (histories, times, from state, to state)
Record = Callable[[Ints, Floats, int, int], None]


def play(p: AgingStandby, batch: Batch, record: Record) -> float:
    """Report every event. Gives the time up to which every history was followed."""
    backup, who = p.backup(), np.arange(batch.size)
    # The time, the backup's time at work, and the age that repairs have taken off the primary.
    now, worked, removed = np.zeros((3, batch.size))
    standby_store, work_store = exponential(batch.keys, 0), exponential(batch.keys, 1)

    def move(which: Bools, when: Floats, source: int, target: int) -> None:
        chosen = np.flatnonzero(which)
        record(who[chosen], when[chosen], source, target)

    while len(who) and batch.carry_on(now):
        keys, draw = batch.keys[who], len(_DRAWS) * batch.rounds
        first = batch.rounds == 1  # most of the work, and all ages are 0
        age = now[:1] if first else now - removed
        call = np.maximum(p.primary.next_event(age, exponential(keys, draw + _CALL)) + removed, now)
        lost = np.zeros(len(who), dtype=bool)
        if p.backup_standby:
            limit = standby_store if first else standby_store + p.backup_standby.cumulative_hazard(now)
            standby_store = limit - p.backup_standby.cumulative_hazard(call)
            lost = ~(standby_store > 0)
            at = np.flatnonzero(lost)
            record(who[at], np.clip(p.backup_standby.time_at(limit[at]), now[at], call[at]), READY, LOST)
            record(who[at], call[at], LOST, FAILED_D)
        stuck = ~lost & (uniform(keys, draw + _SWITCH) < p.switch_failure)
        move(stuck, call, READY, FAILED_A)

        on = np.flatnonzero(~(lost | stuck))
        who, keys, call, worked, removed = who[on], keys[on], call[on], worked[on], removed[on]
        standby_store, work_store = standby_store[on], work_store[on]
        record(who, call, READY, RUNNING)
        repair = _repair_time(p, call, exponential(keys, draw + _REPAIR))
        age = backup.age(np.maximum(call - worked, 0)) + worked
        as_new = first and p.aging == "none"
        limit = work_store if as_new else work_store + backup.life.cumulative_hazard(age)
        work_store = limit - backup.life.cumulative_hazard(age + repair)
        worn, now = ~(work_store > 0), call + repair
        at = np.flatnonzero(worn)
        lasted = np.nan_to_num(backup.life.time_at(limit[at]) - age[at], posinf=0)  # a hazard that has overflowed
        record(who[at], call[at] + np.maximum(lasted, 0), RUNNING, FAILED_C)
        stuck = ~worn & (uniform(keys, draw + _SWITCH_BACK) < p.back_switch_failure)
        move(stuck, now, RUNNING, FAILED_B)

        on = np.flatnonzero(~(worn | stuck))
        who, now, worked = who[on], now[on], worked[on] + repair[on]
        standby_store, work_store = standby_store[on], work_store[on]
        removed = (now - removed[on]) * (1 - p.repair_effect) + removed[on]
        record(who, now, RUNNING, READY)
        if not batch.follow_to_failure and now.min(initial=math.inf) > batch.horizon:
            break
    return float(now.min(initial=math.inf))


def _repair_time(p: AgingStandby, start: Floats, draws: Floats) -> Floats:
    if p.repair is None:
        return np.full_like(start, np.inf)
    if p.repair_clock == "restart":
        return p.repair.time_at(draws)
    end = p.repair.next_event(start, draws)
    # A repair too short to show in the difference of two times still wears the backup.
    brief = np.flatnonzero(~(end - start > _BRIEF * start) | np.isinf(end))
    time = end - start
    if len(brief):
        time[brief] = draws[brief] / p.repair.hazard(start[brief])
    return time


def simulate(parameters: AgingStandby, batch: Batch) -> Outcome:
    occupancy, ending = Occupancy(STATES, batch), np.zeros(batch.size, dtype=np.int8)
    lives, first_call = np.full(batch.size, np.inf), np.zeros(0)

    def record(who: Ints, when: Floats, source: int, target: int) -> None:
        nonlocal first_call
        occupancy.move(when, source, target)
        if target >= FAILED_A:
            lives[who], ending[who] = when, target
        elif target == RUNNING and batch.rounds == 1:
            first_call = when

    known_until = play(parameters, batch, record)
    states = occupancy.counts()
    chances = {f"failure_share_{kind}": ending == FAILED_A + n for n, kind in enumerate(KINDS)}
    chances |= {"ever_state_3": ending == FAILED_D, "ever_state_4": ending > 0}
    if math.isinf(known_until):
        events = {name: float(np.count_nonzero(seen)) for name, seen in chances.items()}
    else:  # a history that the budget stopped leaves its ending unknown, and the shares with it
        events = dict.fromkeys(chances, math.nan)
    entered = {
        "entered_state_2": batch.grid.count(first_call),
        "entered_state_3": states[STATES[LOST]] + states[STATES[FAILED_D]],
    }
    return Outcome(lives, states, known_until, entered, events=events | {"ever_state_2": len(first_call)})
