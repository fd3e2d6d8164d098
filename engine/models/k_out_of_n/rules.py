"""What can happen in state (i, j), where i units of type 1 and j of type 2 have failed."""

from dataclasses import dataclass
from enum import IntEnum

import numpy as np
import scipy

from ...distributions import Family
from ...numerics.arrays import Bools, Floats, Ints
from ...numerics.markov import constant_rates as markov
from .parameters import KOutOfN


class Event(IntEnum):
    CAUSE_1 = 0
    CAUSE_2 = 1
    ACTIVE_1 = 2
    STANDBY_1 = 3
    REPAIR_1 = 4
    ACTIVE_2 = 5
    STANDBY_2 = 6
    REPAIR_2 = 7


SYMBOLS = ("λc", "λc", "λ₁", "λ₁′", "μ₁", "λ₂", "λ₂′", "μ₂")

# Matrix (9) of the paper: state, event, multiple (of crews, for a repair) and next state.
_PRINTED = (
    ((0, 0), Event.ACTIVE_1, 3, (1, 0)),
    ((0, 0), Event.STANDBY_1, 1, (1, 0)),
    ((0, 0), Event.CAUSE_1, 1, (4, 0)),
    ((1, 0), Event.REPAIR_1, 1, (0, 0)),
    ((1, 0), Event.ACTIVE_1, 3, (2, 0)),
    ((1, 0), Event.CAUSE_1, 1, (4, 0)),
    ((2, 0), Event.REPAIR_1, 2, (1, 0)),
    ((2, 0), Event.ACTIVE_2, 1, (2, 1)),
    ((2, 0), Event.STANDBY_2, 1, (2, 1)),
    ((2, 0), Event.CAUSE_2, 1, (2, 2)),
    ((2, 0), Event.ACTIVE_1, 2, (3, 0)),
    ((2, 0), Event.CAUSE_1, 1, (4, 0)),
    ((2, 1), Event.ACTIVE_2, 1, (2, 2)),
    ((2, 1), Event.ACTIVE_1, 2, (3, 1)),
    ((3, 0), Event.REPAIR_1, 2, (2, 0)),
    ((3, 0), Event.ACTIVE_2, 2, (3, 1)),
    ((3, 0), Event.ACTIVE_1, 1, (4, 0)),
    ((3, 1), Event.REPAIR_1, 2, (2, 1)),
    ((4, 0), Event.REPAIR_1, 2, (3, 0)),
)


@dataclass(frozen=True)
class Rules:
    """For the states that can be reached. In state n, event e has `multiples[e, n]` times its
    hazard and leads to `targets[e, n]`. `failed` is (2, states)."""

    failed: Ints
    up: Bools
    multiples: Floats
    targets: Ints
    hazards: dict[Event, Family]  # of the events that can happen at all

    @property
    def constant(self) -> bool:
        return all(hazard.constant_rate() for hazard in self.hazards.values())

    @property
    def names(self) -> list[str]:
        return [f"({i}, {j})" for i, j in self.failed.T]


def named_states(p: KOutOfN) -> dict[str, tuple[str, bool]]:
    """In words, and whether the system is up."""
    table, states = rules(p), {}
    for key, failed, up in zip(table.names, table.failed.T.tolist(), table.up.tolist(), strict=True):
        counts = [f"{count} of type {kind}" for kind, count in enumerate(failed, 1) if count]
        states[key] = f"{' and '.join(counts)} failed" if counts else "all good", up
    return states


def rules(p: KOutOfN) -> Rules:
    i, j = np.indices((p.m + 1, p.s + 1)).reshape(2, -1)
    up = p.m - i + p.s - j >= p.k
    multiples, to_i, to_j = _printed(p) if p.variant == "printed_example" else _general(p, i, j, up)
    has_hazard = np.array([hazard is not None for hazard in p.hazards()])
    multiples = np.where(has_hazard[:, None], multiples, 0)
    states = np.arange(len(i))
    targets = np.where(multiples > 0, to_i * (p.s + 1) + to_j, states)
    live = markov.reachable(
        scipy.sparse.csr_array((np.ones(targets.size), (np.tile(states, len(Event)), targets.ravel())))
    )
    failed = np.stack([i, j])[:, live]
    multiples = multiples[:, live].astype(float)
    hazards = {e: hazard for e, hazard in zip(Event, p.hazards(), strict=True) if hazard and multiples[e].any()}
    return Rules(failed, up[live], multiples, np.searchsorted(live, targets[:, live]), hazards)


def _general(p: KOutOfN, i: Ints, j: Ints, up: Bools) -> Ints:
    """The multiple, the next i and the next j, as (3, events, states). Nothing fails while the system is down."""
    good1, good2 = p.m - i, p.s - j
    running1 = np.minimum(p.k, good1)
    running2 = p.k - running1
    all1, all2 = np.full_like(i, p.m), np.full_like(j, p.s)
    if p.common_cause_scope == "system":
        causes = [(up & (good1 + good2 > 1), all1, all2), (np.zeros_like(i), i, j)]
    else:
        causes = [(up & (good1 > 1), all1, j), (up & (good2 > 1), i, all2)]
    events = [
        *causes,
        (np.where(up, running1, 0), i + 1, j),
        (np.where(up, good1 - running1, 0), i + 1, j),
        (np.minimum(i, p.crews), i - 1, j),
        (np.where(up, running2, 0), i, j + 1),
        (np.where(up, good2 - running2, 0), i, j + 1),
        (np.minimum(j, np.maximum(p.crews - i, 0)), i, j - 1),
    ]
    return np.stack([np.array(event, dtype=np.intp) for event in events], axis=1)


def _printed(p: KOutOfN) -> Ints:
    table = np.zeros((3, len(Event), (p.m + 1) * (p.s + 1)), dtype=np.intp)
    for (i, j), event, multiple, target in _PRINTED:
        if event is Event.REPAIR_1:
            multiple = min(multiple, p.crews)
        table[:, event, i * (p.s + 1) + j] = multiple, *target
    return table
