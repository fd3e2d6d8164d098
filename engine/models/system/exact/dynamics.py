"""The rules of order and dependency, for one state of a chain."""

from collections.abc import Sequence

from ..structure.dynamics import DOWN, OPEN, SAFE
from ..structure.layout import Layout
from ..structure.logic import Logic

GOOD, EMPTY = 0, -1  # a unit's condition, and a position's holder


class Dynamics:
    """It goes by the units' true conditions, and takes no notice of their tests."""

    def __init__(self, layout: Layout) -> None:
        self._layout = layout

    def works(self, logic: Logic, conditions: Sequence[int], holders: Sequence[int], orders: Sequence[int]) -> bool:
        layout = self._layout
        if isinstance(logic, tuple):
            return sum([self.works(member, conditions, holders, orders) for member in logic[1]]) >= logic[0]
        if isinstance(logic, bool):
            return logic
        if (unit := layout.number.get(logic)) is not None:
            return conditions[unit] == GOOD
        if (order := layout.order_number.get(logic)) is not None:
            return orders[order] != DOWN
        entry = holders[layout.place_number[logic]]
        if entry < len(conditions):
            return entry != EMPTY and conditions[entry] == GOOD
        return self.works(layout.train_logic[entry], conditions, holders, orders)

    def decide(
        self, numbers: Sequence[int], conditions: Sequence[int], holders: Sequence[int], orders: list[int]
    ) -> None:
        """Brings these orders up to date. Members that fail in the same step count as in order."""
        for number in numbers:
            if orders[number] == OPEN:
                order = self._layout.orders[number]
                up = [self.works(member, conditions, holders, orders) for member in order.members]
                if order.in_turn:
                    orders[number] = SAFE if up != sorted(up) else OPEN if up[-1] else DOWN
                else:
                    orders[number] = DOWN if not up[0] else OPEN if all(up) else SAFE

    def out_of_turn(self, conditions: Sequence[int]) -> bool:
        """Whether some member of a sequence has failed before the one ahead of it."""
        for sequence in self._layout.sequences:
            up = [self.works(member, conditions, (), ()) for member in sequence]
            if up != sorted(up):
                return True
        return False

    def armed(self, conditions: Sequence[int], holders: Sequence[int], orders: Sequence[int]) -> tuple[int, ...]:
        """The dependencies whose triggers are up."""
        triggers = (each.trigger for each in self._layout.dependencies)
        return tuple(n for n, trigger in enumerate(triggers) if self.works(trigger, conditions, holders, orders))

    def waiting_places(self, holders: Sequence[int]) -> set[int]:
        """The positions within trains that are not at work."""
        layout, waiting = self._layout, set[int]()
        for level in reversed(layout.levels):
            for place in level.places:
                train = layout.train_around.get(place)
                if train is not None and not any(holders[h] == train and h not in waiting for h in layout.homes[train]):
                    waiting.add(place)
        return waiting
