"""Units that can no longer change anything, in a part that is never repaired.

Once a group has failed for good, or its order is broken, what is left of it need not be followed. Taking all of that
as failed makes one state of many.
"""

from collections import defaultdict
from collections.abc import Iterator

from ..structure.dynamics import DOWN, OPEN, SAFE
from ..structure.layout import Layout
from ..structure.logic import Logic, names_in, settled
from .rules import EMPTY, FAILED, GOOD, State


class Moot:
    def __init__(self, layout: Layout) -> None:
        self._layout = layout
        uncovered = [unit.name for unit in layout.units if min(unit.coverage, unit.standby_coverage) < 1]
        self._roots: list[Logic] = [layout.logic, *uncovered]
        if set(names_in(layout.logic)).difference(layout.leaves):  # then a result shows which of its leaves are down
            self._roots += layout.leaves
        self._bears_on: dict[str, list[Logic]] = defaultdict(list)  # for each name, what can change its fate
        for name, logic in self._influences():
            self._bears_on[name].append(logic)

    def _influences(self) -> Iterator[tuple[str, Logic]]:
        layout = self._layout
        for position in layout.positions:
            for entry in position.units:
                yield from ((position.name, entry), (entry, position.name))
        for train in layout.trains:
            yield train.name, layout.logic_of_train[train.name]
            yield from ((name, train.name) for name in train.units)
        for order in layout.orders:
            yield from ((order.name, member) for member in order.members)
        for each in layout.dependencies:
            yield from ((name, each.trigger) for name in each.units)
        for sequence in layout.sequences:
            names = list(names_in((1, sequence)))
            yield from ((name, other) for name in names for other in names)

    def written_off(self, state: State) -> State:
        layout = self._layout
        known = {name: False for name, unit in layout.number.items() if state.conditions[unit] != GOOD}
        known |= {name: False for name, place in layout.place_number.items() if state.holders[place] == EMPTY}
        known |= {name: state.orders[n] == SAFE for name, n in layout.order_number.items() if state.orders[n] != OPEN}
        live, relied_on, waiting = set[str](), set[str](), list(self._roots)
        for logic in waiting:
            if state.orders:
                relied_on.update(names_in(logic))
            for name in names_in(settled(logic, known)):
                if name not in live:
                    live.add(name)
                    waiting += self._bears_on.get(name, ())
        return state._replace(
            conditions=tuple([GOOD if name in live else FAILED for name in layout.number]),
            holders=tuple([state.holders[n] if name in live else EMPTY for name, n in layout.place_number.items()]),
            orders=tuple(
                state.orders[n] if name in live or (name in relied_on and state.orders[n] == SAFE) else DOWN
                for name, n in layout.order_number.items()
            ),
        )
