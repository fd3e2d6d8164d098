"""Order and dependency as plain tuples. A group with an order has a memory, so in a `Logic` it stands as a name."""

from collections.abc import Collection
from typing import NamedTuple

from ..components import IN_TURN, Structure
from .logic import Logic

OPEN, DOWN, SAFE = range(3)  # a group with an order: not yet decided, failed for good, or unable ever to fail
_LONGEST_LABEL = 40


class Order(NamedTuple):
    name: str
    in_turn: bool  # all of its members fail, in their order; or else the first fails before any other
    members: tuple[Logic, ...]


class Dependence(NamedTuple):
    trigger: Logic
    units: tuple[str, ...]
    probability: float


class Orders:
    """Turns structures into logic, and gathers their ordered groups, each after those within it."""

    def __init__(self, taken: Collection[str]) -> None:
        self._taken = set(taken)
        self._found: dict[tuple[bool, tuple[Logic, ...]], Order] = {}

    def found(self) -> tuple[Order, ...]:
        return tuple(self._found.values())

    def logic_of(self, structure: Structure) -> Logic:
        if isinstance(structure, str):
            return structure
        members = tuple(map(self.logic_of, structure.of))
        if structure.order is None:
            return structure.needed, members
        key = structure.order == IN_TURN, members
        if key not in self._found:
            name = str(structure)
            name = name if len(name) <= _LONGEST_LABEL else f"{name[:_LONGEST_LABEL]}…"
            while name in self._taken:
                name += "′"
            self._taken.add(name)
            self._found[key] = Order(name, *key)
        return self._found[key].name
