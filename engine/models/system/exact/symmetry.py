"""Renamings that leave a whole part as it is, such as swapping two like channels with their spares.

States that differ by one are the same state. The part is drawn as a graph, and its automorphisms are searched for by
colour refinement (McKay and Piperno, "Practical graph isomorphism, II", 2014). Each is checked, so one that is missed
costs only states.
"""

from collections import Counter
from collections.abc import Hashable

import numpy as np

from ..structure.dynamics import OPEN
from ..structure.layout import Layout
from ..structure.logic import Logic
from ..structure.simultaneous import races
from .rules import EMPTY, State
from .twins import Twins

FEWEST_UNITS = 9  # with fewer, the search takes longer than the states that it saves
_MOST_RENAMINGS = 1500
_ANY_ORDER = -1

Renaming = tuple[int, ...]


class Symmetry:
    """For parts that are never repaired, and in which the order of simultaneous calls and failures does not matter."""

    def __init__(self, layout: Layout, twins: Twins) -> None:
        self._graph = _Graph(layout, twins)
        suits = len(layout.units) >= FEWEST_UNITS and not layout.has_downtime
        plain = not (layout.causes or any(position.switch_failure for position in layout.positions))
        self._renamings = np.array(self._graph.renamings() if suits and plain and not any(races(layout)) else [()])
        self._places, self._orders = len(layout.members), len(layout.members) + len(layout.positions)
        self._weights = np.random.default_rng(0).integers(0, 2**56, (self._graph.size, self._graph.size + 3))

    def __bool__(self) -> bool:
        return len(self._renamings) > 1

    def key(self, state: State) -> bytes:
        """The same for states that a renaming turns into each other."""
        size = self._graph.size
        facts = [(unit, size + each) for unit, each in enumerate(state.conditions) if each]
        facts += [(place, each) for place, each in enumerate(state.holders, self._places) if each != EMPTY]
        facts += [(order, size + each) for order, each in enumerate(state.orders, self._orders) if each != OPEN]
        if not facts:
            return b""
        things, values = np.array(facts).T
        things = self._renamings[:, things]
        values = np.where(values < size, self._renamings[:, np.minimum(values, size - 1)], values)
        least = self._weights[things, values].sum(axis=1).argmin()
        return np.sort(things[least] * (size + 3) + values[least]).tobytes()


class _Graph:
    """Its nodes are the entries, the positions and the orders, by their numbers; and then all else."""

    def __init__(self, layout: Layout, twins: Twins) -> None:
        self._layout = layout
        turn = {unit: turn for run in twins.runs for turn, unit in enumerate(run)}  # twins are counted already
        names = [*layout.entry_names, *layout.place_number, *layout.order_number]
        self.size = len(names)
        self._node: dict[Hashable, int] = {name: node for node, name in enumerate(names)}
        self._labels: list[Hashable] = [
            (unit.model_copy(update={"name": ""}), turn.get(number)) for number, unit in enumerate(layout.units)
        ]
        self._labels += ["train"] * len(layout.trains) + ["position"] * len(layout.positions)
        self._labels += [("order", order.in_turn) for order in layout.orders]
        self._labels = [(label, name in layout.running) for label, name in zip(self._labels, names, strict=True)]
        self._edges: list[tuple[int, int, int]] = []  # from, to, and the place in a list

    def renamings(self) -> list[Renaming]:
        """As many as a small group holds."""
        self._draw()
        kinds = {label: number for number, label in enumerate(self._labels)}
        colours, group = self._refined([kinds[label] for label in self._labels]), [tuple(range(self.size))]
        generators: list[Renaming] = []
        for node in range(self.size):
            like = [other for other in range(node + 1, self.size) if colours[other] == colours[node]]
            fixed = self._pinned(colours, node) if like else colours
            for other in like:
                known = any(each[node] == other and each[:node] == group[0][:node] for each in group)
                if not known and (found := self._matched(fixed, self._pinned(colours, other))):
                    if (larger := _closure([*generators, found])) is None:
                        return group
                    generators, group = [*generators, found], larger
            colours = fixed
        return group

    def _draw(self) -> None:
        layout = self._layout
        for entry, logic in layout.train_logic.items():
            self._link(entry, [logic], ordered=False)
        for position in layout.positions:
            self._link(self._node[position.name], list(position.units), ordered=True)
        for order in layout.orders:
            self._link(self._node[order.name], list(order.members), ordered=True)
        self._link(self._new("system"), [layout.logic], ordered=False)
        for sequence in layout.sequences:
            self._link(self._new("sequence"), list(sequence), ordered=True)
        for each in layout.dependencies:
            self._link(node := self._new(("dependency", each.probability)), [each.trigger], ordered=True)
            self._link(node, list(each.units), ordered=False)
        self._around: list[list[tuple[int, int]]] = [[] for _ in self._labels]
        for source, target, place in self._edges:
            self._around[source].append((2 * place, target))
            self._around[target].append((2 * place + 1, source))

    def _new(self, label: Hashable) -> int:
        self._labels.append(label)
        return len(self._labels) - 1

    def _link(self, source: int, members: list[Logic], ordered: bool) -> None:
        for place, member in enumerate(members):
            if isinstance(member, tuple):
                self._link(target := self._new(("group", member[0])), list(member[1]), ordered=False)
            elif member in self._node:
                target = self._node[member]
            else:  # of another part, and so never renamed
                target = self._node[member] = self._new(("other", member))
            self._edges.append((source, target, place if ordered else _ANY_ORDER))

    def _refined(self, colours: list[int]) -> list[int]:
        count = 0
        while count < (count := len(set(colours))):
            colours = [
                hash((colour, *sorted([(place, colours[other]) for place, other in around])))
                for colour, around in zip(colours, self._around, strict=True)
            ]
        return colours

    def _pinned(self, colours: list[int], node: int) -> list[int]:
        return self._refined([hash((colour, 1)) if at == node else colour for at, colour in enumerate(colours)])

    def _matched(self, one: list[int], other: list[int]) -> Renaming | None:
        while (counts := Counter(one)) == Counter(other):
            node = next((node for node, colour in enumerate(one) if counts[colour] > 1), None)
            if node is None:
                image = [other.index(colour) for colour in one]
                same_labels = all(self._labels[at] == label for at, label in zip(image, self._labels, strict=True))
                same_edges = sorted((image[a], image[b], place) for a, b, place in self._edges) == sorted(self._edges)
                return tuple(image[: self.size]) if same_labels and same_edges else None
            partner = node if other[node] == one[node] else other.index(one[node])
            one, other = self._pinned(one, node), self._pinned(other, partner)
        return None


def _closure(generators: list[Renaming]) -> list[Renaming] | None:
    """None if it is too large."""
    group = [tuple(range(len(generators[0])))]
    known = set(group)
    for element in group:
        for generator in generators:
            if (product := tuple(map(generator.__getitem__, element))) not in known:
                known.add(product)
                group.append(product)
        if len(group) > _MOST_RENAMINGS:
            return None
    return group
