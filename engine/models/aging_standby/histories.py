"""Sample histories, event by event."""

from collections import defaultdict

import numpy as np

from ...numerics.arrays import Floats, Ints, limits_allowed
from ...numerics.sampling.statistics import TimeGrid
from ...numerics.sampling.streams import history_keys
from ..base.simulation import Batch
from .parameters import AgingStandby
from .simulator import FAILED_A, READY, play

History = list[tuple[float, int]]  # (time, the state entered)

_MOST_CYCLES = 200


@limits_allowed
def event_chains(parameters: AgingStandby, count: int, seed: int) -> list[History]:
    """The first lives of the simulation with this seed. Very long ones are cut short."""
    chains: dict[int, History] = defaultdict(lambda: [(0.0, READY)])

    def record(who: Ints, when: Floats, _: int, target: int) -> None:
        for history, time in zip(who.tolist(), when.tolist(), strict=True):
            chains[history].append((time, target))

    play(
        parameters,
        Batch(history_keys(seed, 0, count), TimeGrid(np.zeros(1)), count * _MOST_CYCLES, lambda: None),
        record,
    )
    return [chains[history] for history in range(count)]


def one_of_each_ending(chains: list[History]) -> list[History]:
    """For each type of failure that occurs, the first chain that has a repair or two in it, if any has."""
    ranked = sorted(chains, key=lambda chain: not 4 <= len(chain) <= 6)
    found = {chain[-1][1]: chain for chain in reversed(ranked) if chain[-1][1] >= FAILED_A}
    return [found[ending] for ending in sorted(found)]
