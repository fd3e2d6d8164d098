"""Independent parts, combined exactly through a decision diagram of the structure.

Each node asks for one part's pattern. Equal remainders of the structure share a node, so a name
may appear in many places. Reliability and unreliability are both sums of positive terms.
"""

from collections.abc import Sequence
from typing import Protocol

import numpy as np

from ....errors import LimitError
from ....numerics.arrays import Floats
from ....numerics.lifetime import Life
from ..structure.logic import Logic, names_in, settled
from .part import Chances, Pattern

_MOST_NODES, _MOST_WORK = 2000, 2_000_000


class Combination:
    """`parts` gives each part's leaves and patterns. Raises LimitError if the diagram is too large."""

    def __init__(self, logic: Logic, parts: Sequence[tuple[Sequence[str], Sequence[Pattern]]]) -> None:
        self._parts, self._work = parts, 0
        self._owner = {name: index for index, (leaves, _) in enumerate(parts) for name in leaves}
        self._numbers: dict[Logic, int] = {False: 0, True: 1}
        self._nodes: list[tuple[int, list[int]]] = []  # a part, and the node that follows each of its patterns
        self._root = self._node(logic)

    def _node(self, logic: Logic) -> int:
        if logic not in self._numbers:
            names = list(names_in(logic))
            part = min(self._owner[name] for name in names)
            leaves, patterns = self._parts[part]
            self._work += len(names) * len(patterns)
            if len(self._nodes) > _MOST_NODES or self._work > _MOST_WORK:
                raise LimitError("the structure is too tangled to combine its parts exactly")
            following = [self._node(settled(logic, {name: name not in down for name in leaves})) for down in patterns]
            self._nodes.append((part, following))
            self._numbers[logic] = len(self._nodes) + 1
        return self._numbers[logic]

    def life(self, parts: Sequence[Chances]) -> Life:
        """The chance of being up, and of not; and the hazard, where the parts give their slopes."""
        count = len(parts[0].stopped)
        used, hazard = np.zeros((2, count))
        given = []  # each part's patterns given that it has not stopped the system, and their slopes
        for part in parts:
            going = part.patterns.sum(axis=0)
            used += np.where(part.stopped < 0.5, -np.log1p(-part.stopped), -np.log(going))
            going = going + 1e-300
            stopping, shares = part.stopped_slope / going, part.patterns / going
            hazard += stopping
            given.append((shares[:, None], (part.pattern_slopes / going + shares * stopping)[:, None]))
        # For each node: (up, down), and their slopes.
        values, slopes = np.zeros((2, len(self._nodes) + 2, 2, count))
        values[0, 1] = values[1, 0] = 1
        for number, (index, following) in enumerate(self._nodes, 2):
            shares, changes = given[index]
            values[number] = (shares * values[following]).sum(axis=0)
            slopes[number] = (shares * slopes[following] + changes * values[following]).sum(axis=0)
        (up, down), (rising, falling) = values[self._root], slopes[self._root]
        structure = Life.from_density(up, down, np.where(down < up, falling, -rising))
        used += np.where(up > 0, structure.cumulative_hazard, np.inf)
        own = np.where(up > 1e-280, np.where(down < up, falling, -rising) / up, np.nan)
        return Life.from_hazards(used, np.where(used < 640, np.maximum(hazard + own, 0), np.nan))


class HasPatterns(Protocol):
    @property
    def patterns(self) -> Sequence[Pattern]: ...
    @property
    def counts_leaves(self) -> bool: ...


def part_states(part: HasPatterns, chances: Chances) -> dict[str, Floats]:
    states: dict[str, Floats] = {}
    for pattern, chance in zip(part.patterns, chances.patterns, strict=True):
        name = (
            f"down: {', '.join(sorted(pattern))}{', or like units' if part.counts_leaves else ''}" if pattern else "up"
        )
        states[name] = states.get(name, 0) + chance
    return states | {"failed, and the system with it": chances.stopped}
