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
_TELLING_LENGTHS = range(4, 7)  # entries in a history with a repair or two


@limits_allowed
def first_histories(parameters: AgingStandby, count: int, seed: int) -> list[History]:
    """The first lives of the simulation with this seed. Very long ones are cut short."""
    histories: dict[int, History] = defaultdict(lambda: [(0.0, READY)])

    def record(who: Ints, when: Floats, _: int, target: int) -> None:
        for index, time in zip(who.tolist(), when.tolist(), strict=True):
            histories[index].append((time, target))

    batch = Batch(history_keys(seed, 0, count), TimeGrid(np.zeros(1)), count * _MOST_CYCLES, lambda: None)
    play(parameters, batch, record)
    return [histories[index] for index in range(count)]


def one_of_each_ending(histories: list[History]) -> list[History]:
    """For each type of failure that occurs, the first history that has a repair or two in it, if any has."""
    ranked = sorted(histories, key=lambda history: len(history) not in _TELLING_LENGTHS)
    found = {history[-1][1]: history for history in reversed(ranked) if history[-1][1] >= FAILED_A}
    return [found[ending] for ending in sorted(found)]
