"""How often a system of independent parts goes from up to down.

A decision diagram follows the structure twice at once, before and after a change. Between tests only one part
moves at a time, and the diagram sums each move's rate times the chance that the others make it decisive. At a test
several parts may move together. Every term is positive, so a tiny frequency keeps its digits.
"""

from collections.abc import Sequence

import numpy as np

from ....errors import LimitError
from ....numerics.arrays import Floats, Ints
from ..structure.logic import Logic, settled
from .part import Part

_MOST_EDGES = 200_000

Node = tuple[Logic, Logic, bool]  # what is left to decide before and after, and whether a part has moved


class OutageDiagram:
    """With `one_move` it gives a rate, and otherwise the chance of an outage at one instant.
    Raises LimitError if it is too large."""

    def __init__(self, logic: Logic, parts: Sequence[Part], one_move: bool) -> None:
        self._one_move = one_move
        self._levels: list[tuple[int, Ints]] = []  # the number of nodes; and each edge's node, weight and child
        nodes: dict[Node, int] = {(logic, logic, False): 0}
        for part in parts:
            count = len(nodes)
            nodes, edges = self._following(nodes, part)
            self._levels.append((count, edges))
            if sum(each.shape[1] for _, each in self._levels) > _MOST_EDGES:
                raise LimitError("the structure is too tangled to count its outages exactly")
        self._ends = np.array([[float(before is True and after is False)] for before, after, _ in nodes]).reshape(-1, 1)

    def __call__(self, weights: Sequence[Floats]) -> Floats:
        """Each part's weights have a row for each of its outcomes and then for each of its moves."""
        values = self._ends
        for (count, (nodes, rows, children)), own in zip(self._levels[::-1], weights[::-1], strict=True):
            terms, values = own[rows] * values[children], np.zeros((count, own.shape[1]))
            if len(nodes):
                parents, firsts = np.unique(nodes, return_index=True)
                values[parents] = np.add.reduceat(terms, firsts)
        return np.asarray(values[0])

    def _following(self, nodes: dict[Node, int], part: Part) -> tuple[dict[Node, int], Ints]:
        known = [{name: name not in down for name in part.layout.leaves} for down in part.patterns]
        left: dict[Logic, list[Logic]] = {}
        for logic in {logic for before, after, _ in nodes for logic in (before, after)}:
            left[logic] = [*(settled(logic, each) for each in known), False]
        kept = [(outcome, outcome) for outcome in range(len(known) + 1)]
        children: dict[Node, int] = {}
        edges = []
        for (before, after, moved), node in nodes.items():
            for row, (old, new) in enumerate(kept if moved else kept + part.moves):
                child = left[before][old], left[after][new], self._one_move and (moved or old != new)
                if child[0] is not False and not (child[2] and child[0] == child[1]):
                    edges.append((node, row, children.setdefault(child, len(children))))
        return children, np.array(edges, dtype=np.intp).reshape(-1, 3).T
