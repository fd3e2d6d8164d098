"""The rules of order and dependency, in many histories at once."""

from collections.abc import Iterator
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from ....numerics.arrays import Bools, Ints
from ..structure.dynamics import DOWN, OPEN, SAFE
from ..structure.logic import Logic, satisfied
from .units import GOOD, Units

NOWHERE = -1


class Dynamics:
    """It goes by the units' true conditions, and takes no notice of their tests. `holder` is that of the positions."""

    def __init__(self, units: Units, holder: NDArray[np.int16]) -> None:
        self._units, self._layout, self.holder = units, units.layout, holder
        self.orders = np.full((len(self._layout.orders), len(units.keys)), OPEN, dtype=np.int8)
        self._armed = np.ones((len(self._layout.dependencies), len(units.keys)), dtype=bool)

    def keep(self, who: Ints, holder: NDArray[np.int16]) -> None:
        self.holder, self.orders, self._armed = holder, self.orders[:, who], self._armed[:, who]

    def works(self, logic: Logic, who: Ints, failed: int | None = None) -> Bools:
        """As things are, or as they would be if one more unit had `failed`."""
        layout = self._layout

        def leaf(name: str) -> Bools:
            if name in layout.number:
                return np.asarray(
                    (self._units.condition[layout.number[name]][who] == GOOD) & (layout.number[name] != failed)
                )
            if name in layout.order_number:
                return np.asarray(self.orders[layout.order_number[name]][who] != DOWN)
            place, up = layout.place_number[name], np.zeros(len(who), dtype=bool)
            for entry in layout.lists[place]:
                held = self.holder[place][who] == entry
                up[held] = self.works(layout.train_logic.get(entry, layout.entry_names[entry]), who[held])
            return up

        return satisfied(logic, leaf, len(who))

    def decide(self, numbers: list[int], who: Ints) -> None:
        """Brings these orders up to date. Members that fail in the same step count as in order."""
        for number in numbers:
            order, own = self._layout.orders[number], who[self.orders[number][who] == OPEN]
            failed = ~np.array([self.works(member, own) for member in order.members]).reshape(len(order.members), -1)
            if order.in_turn:
                spoilt, complete = (failed[1:] & ~failed[:-1]).any(axis=0), failed.all(axis=0)
            else:
                spoilt, complete = failed[1:].any(axis=0), failed[0]
            self.orders[number][own] = np.select([complete, spoilt], [DOWN, SAFE], OPEN)

    def held_back(self) -> Bools:
        """The units whose failure would break a sequence; shape (units, histories)."""
        layout, everyone = self._layout, np.arange(len(self._units.keys))
        held = np.zeros(self._units.condition.shape, dtype=bool)
        for sequence in layout.sequences:
            for ahead, member in pairwise(sequence):
                for unit in layout.units_in(member):
                    held[unit] |= self.works(ahead, everyone, unit) & ~self.works(member, everyone, unit)
        return held

    def triggered(self, who: Ints) -> Iterator[tuple[int, Ints]]:
        """Each dependency whose trigger has gone down in this event, the first listed first, and its histories.
        The caller fails its units before it asks for the next."""
        dependencies, going = self._layout.dependencies, who
        while dependencies and len(going):
            fired = self._armed[:, going] & ~np.array([self.works(each.trigger, going) for each in dependencies])
            going, first = going[fired.any(axis=0)], fired.argmax(axis=0)[fired.any(axis=0)]
            self._armed[first, going] = False
            for number in np.unique(first).tolist():
                yield number, going[first == number]
        for number, each in enumerate(dependencies):
            self._armed[number][who] = self.works(each.trigger, who)
