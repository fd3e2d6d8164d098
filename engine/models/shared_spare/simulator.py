"""Draws each unit's life and plays the rules through."""

import numpy as np

from ...numerics.sampling.streams import exponential, uniform
from ..base.simulation import Batch, Occupancy, Outcome
from .parameters import STATES, SharedSpare

_GOOD, _NO_SPARE, _IN_FOR_A, _IN_FOR_B, _FAILED = range(5)
_STANDBY_LIFE, _COVERAGE, _SPARE_AT_WORK = 5, 6, 7  # the draws after the five units' lives


def simulate(parameters: SharedSpare, batch: Batch) -> Outcome:
    p, keys, spare = parameters, batch.keys, parameters.spare()
    a, b, c, d, e = (unit.time_at(exponential(keys, n)) for n, unit in enumerate((p.a, p.b, p.c, p.d, p.e)))
    first, second = np.minimum(a, b), np.maximum(a, b)
    spare_lost = spare.standby_failure(np.zeros(batch.size), exponential(keys, _STANDBY_LIFE))
    no_spare = spare_lost < first
    switched = ~no_spare & (uniform(keys, _COVERAGE) < np.where(a < b, *p.coverage.chances()))
    age = spare.age(first)
    worked = np.fmax(p.s.next_event(age, exponential(keys, _SPARE_AT_WORK)) - age, 0)
    block = np.where(switched, np.minimum(second, first + worked), first)

    states = Occupancy(STATES, batch)
    states.move(spare_lost[no_spare], _GOOD, _NO_SPARE)
    states.move(first[no_spare], _NO_SPARE, _FAILED)
    states.move(first[~no_spare & ~switched], _GOOD, _FAILED)
    for state, which in ((_IN_FOR_A, switched & (a < b)), (_IN_FOR_B, switched & (a >= b))):
        states.move(first[which], _GOOD, state)
        states.move(block[which], state, _FAILED)
    return Outcome(np.minimum(np.minimum(block, c), np.maximum(d, e)), states.counts())
