"""Sample event chains, and their telling in words."""

from collections import defaultdict

import numpy as np

from ...formatting import number
from ...numerics.arrays import Floats, Ints, limits_allowed
from ...numerics.statistics import TimeGrid
from ...numerics.streams import history_keys
from ..simulation import Batch
from .parameters import AgingStandby
from .simulator import FAILED_A, READY, play

Chain = list[tuple[float, int]]  # (time, the state entered)

_MOST_CYCLES = 200
_MOST_TOLD = 7
_WORDS = (
    "the primary is repaired and takes over again",
    "the primary fails and the backup takes over",
    "the backup fails in standby, unnoticed",
    "the primary fails and so does the switch: system failure, type a",
    "the primary is repaired but the switch back fails: system failure, type b",
    "the backup fails before the repair is done: system failure, type c",
    "the primary fails with no backup left: system failure, type d",
)


@limits_allowed
def event_chains(parameters: AgingStandby, count: int, seed: int) -> list[Chain]:
    """The first lives of the simulation with this seed. Very long ones are cut short."""
    chains: dict[int, Chain] = defaultdict(lambda: [(0.0, READY)])

    def record(who: Ints, when: Floats, _: int, target: int) -> None:
        for history, time in zip(who.tolist(), when.tolist(), strict=True):
            chains[history].append((time, target))

    play(
        parameters,
        Batch(history_keys(seed, 0, count), TimeGrid(np.zeros(1)), count * _MOST_CYCLES, lambda: None),
        record,
    )
    return [chains[history] for history in range(count)]


def one_of_each_ending(chains: list[Chain]) -> list[Chain]:
    """For each type of failure that occurs, the first chain that has a repair or two in it, if any has."""
    ranked = sorted(chains, key=lambda chain: not 4 <= len(chain) <= 6)
    found = {chain[-1][1]: chain for chain in reversed(ranked) if chain[-1][1] >= FAILED_A}
    return [found[ending] for ending in sorted(found)]


def told(chain: Chain, time_unit: str) -> str:
    sentences = [f"At {f'{number(time)} {time_unit}'.strip()} {_WORDS[state]}." for time, state in chain[1:]]
    if len(sentences) > _MOST_TOLD:
        sentences[2:-2] = [f"{len(sentences) - 4} more switch-overs follow."]
    if chain[-1][1] < FAILED_A:
        sentences.append("It is still running when the sample ends.")
    return " ".join(sentences)
