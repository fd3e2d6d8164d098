"""A system, or an independent piece of one, with numbers in place of names.

An entry of a position's list is a unit or a train. Entries are numbered with the units first.
"""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

from ....distributions import Exponential
from ....numerics.arrays import EARLIEST
from ....numerics.lazy import lazy
from ..components import CommonCause, Position, Team, Train, Unit
from ..dynamic_checks import Contents
from ..parameters import System
from .dynamics import Dependence, Order, Orders
from .logic import Logic, all_of, names_in, series_terms

# Stands in for the life of a unit that has no failures of its own, wherever a life only sets a scale.
_ENDLESS = {"life": Exponential.model_construct(rate=EARLIEST), "dormancy": 0.0, "standby_life": None}


@dataclass(frozen=True)
class Workshop:
    """Fewer crews than units to repair. `units` are in their listed order."""

    units: tuple[int, ...]
    crews: int
    first_come: bool


class Level(NamedTuple):
    """Positions that call together, and the orders that are decided after them."""

    places: list[int]
    orders: list[int]


@dataclass(frozen=True, eq=False)
class Layout:
    """`logic` is what this piece must keep up. It may also name things of other pieces.
    `running` names the units and positions that are at work from the start, whatever lists them."""

    units: tuple[Unit, ...]
    trains: tuple[Train, ...]
    positions: tuple[Position, ...]
    causes: tuple[CommonCause, ...]
    teams: tuple[Team, ...]
    logic: Logic
    crews: int | None
    fail_while_down: bool
    has_downtime: bool  # of the whole system
    running: frozenset[str]
    logic_of_train: Mapping[str, Logic]
    orders: tuple[Order, ...]
    dependencies: tuple[Dependence, ...]
    sequences: tuple[tuple[Logic, ...], ...]

    @classmethod
    def of(cls, system: System) -> "Layout":
        orders = Orders({each.name for parts in (system.units, system.trains, system.positions) for each in parts})
        logic = orders.logic_of(system.structure)
        of_trains = {train.name: orders.logic_of(train.group) for train in system.trains}
        dependencies = [Dependence(orders.logic_of(d.trigger), d.units, d.probability) for d in system.dependencies]
        listed = {name for owners in (system.positions, system.trains) for owner in owners for name in owner.units}
        return cls(
            tuple(unit if unit.fails_by_itself else unit.model_copy(update=_ENDLESS) for unit in system.units),
            system.trains,
            system.positions,
            tuple(cause for cause in system.common_causes if cause.rate or cause.beta),
            system.teams,
            logic,
            system.crews,
            system.fail_while_down or "fail_while_down" in system.unused(),
            system.has_downtime(),
            frozenset(system.named() | ({unit.name for unit in system.units} - listed)),
            of_trains,
            orders.found(),
            tuple(each for each in dependencies if each.probability),
            tuple(tuple(map(orders.logic_of, each.of)) for each in system.sequences),
        )

    @lazy
    def number(self) -> dict[str, int]:
        return {unit.name: index for index, unit in enumerate(self.units)}

    @lazy
    def place_number(self) -> dict[str, int]:
        return {position.name: index for index, position in enumerate(self.positions)}

    @lazy
    def order_number(self) -> dict[str, int]:
        return {order.name: index for index, order in enumerate(self.orders)}

    @lazy
    def entry_names(self) -> list[str]:
        return [*self.number, *(train.name for train in self.trains)]

    @lazy
    def members(self) -> list[list[int]]:
        """The units of each entry, but for those in its positions."""
        alone = [[unit] for unit in range(len(self.units))]
        return alone + [
            sorted(self.number[name] for name in train.units if name in self.number) for train in self.trains
        ]

    @lazy
    def entry_of(self) -> list[int]:
        """For each unit: its train, or else itself."""
        last = {unit: entry for entry, units in enumerate(self.members) for unit in units}
        return [last[unit] for unit in range(len(self.units))]

    @lazy
    def train_logic(self) -> dict[int, Logic]:
        return {entry: self.logic_of_train[train.name] for entry, train in enumerate(self.trains, len(self.units))}

    @lazy
    def lists(self) -> list[list[int]]:
        entries = self.number | {train.name: entry for entry, train in enumerate(self.trains, len(self.units))}
        return [[entries[name] for name in position.units] for position in self.positions]

    @lazy
    def homes(self) -> list[list[int]]:
        """The positions that list each entry."""
        return [[place for place, each in enumerate(self.lists) if entry in each] for entry in range(len(self.members))]

    @lazy
    def train_around(self) -> dict[int, int]:
        """For each position that is at work only while a train is: that train's entry."""
        inside = ((entry, name) for entry, train in enumerate(self.trains, len(self.units)) for name in train.units)
        places = {name: entry for entry, name in inside if name in self.place_number and name not in self.running}
        return {self.place_number[name]: entry for name, entry in places.items()}

    @lazy
    def compound(self) -> set[int]:
        """The trains that have a position or an order in them."""
        return {e for e, logic in self.train_logic.items() if any(name not in self.number for name in names_in(logic))}

    @lazy
    def levels(self) -> list[Level]:
        """From the inside out, so that a train's own positions have called before it is found wanting."""
        depths: dict[str, int] = dict.fromkeys(self.number, 0)

        def depth(name: str) -> int:
            if name not in depths and name in self.place_number:
                depths[name] = 1 + max(map(depth, self.positions[self.place_number[name]].units))
            elif name not in depths:
                order = self.order_number.get(name)
                logic = self.logic_of_train[name] if order is None else (1, self.orders[order].members)
                depths[name] = max(map(depth, names_in(logic)))
            return depths[name]

        places, orders = ([depth(name) for name in each] for each in (self.place_number, self.order_number))
        return [
            Level([n for n, own in enumerate(places) if own == at], [n for n, own in enumerate(orders) if own == at])
            for at in sorted({*places, *orders})
        ]

    def units_in(self, logic: Logic) -> set[int]:
        """All that stand under it, through positions, trains and orders."""
        found: set[int] = set()
        for name in names_in(logic):
            if name in self.order_number:
                found |= self.units_in((1, self.orders[self.order_number[name]].members))
            else:
                found.update(self.number[unit] for unit in self._contents.units([name]) if unit in self.number)
        return found

    @lazy
    def _contents(self) -> Contents:
        return Contents(self.trains, self.positions)

    @lazy
    def struck(self) -> list[list[int]]:
        return [[self.number[name] for name in cause.units] for cause in self.causes]

    @lazy
    def beta_cause(self) -> dict[int, int]:
        """For each unit that has a beta factor, the number of its cause."""
        return {unit: n for n, cause in enumerate(self.causes) if cause.beta for unit in self.struck[n]}

    def own_share(self, unit: int) -> float:
        """Of a unit's failures, those that are not common."""
        return 1 - (self.causes[self.beta_cause[unit]].beta or 0) if unit in self.beta_cause else 1.0

    @lazy
    def leaves(self) -> tuple[str, ...]:
        """Its own positions, units and orders that the logic names."""
        own = {*self.number, *self.place_number, *self.order_number}
        return tuple(name for name in dict.fromkeys(names_in(self.logic)) if name in own)

    @lazy
    def always_at_work(self) -> list[bool]:
        return [unit.name in self.running for unit in self.units]

    @lazy
    def repairable(self) -> list[int]:
        return [index for index, unit in enumerate(self.units) if unit.repair]

    @lazy
    def workshops(self) -> list[Workshop]:
        in_teams, shops = set[int](), []
        for team in self.teams:
            units = [self.number[name] for name in team.units if name in self.number]
            in_teams.update(units)
            shops.append(([unit for unit in units if self.units[unit].repair], team.crews, team.order == "first_come"))
        shops.append(([unit for unit in self.repairable if unit not in in_teams], self.crews, False))
        return [Workshop(tuple(units), crews, order) for units, crews, order in shops if crews and crews < len(units)]

    @property
    def has_order(self) -> bool:
        """Something that only units without repair may have."""
        return bool(self.orders or self.sequences or self.compound or self.starts_failed)

    @property
    def is_dynamic(self) -> bool:
        return self.has_order or bool(self.dependencies)

    @property
    def starts_failed(self) -> bool:
        return any(unit.failed_at_start for unit in self.units)

    @property
    def has_endless_units(self) -> bool:
        return not all(unit.fails_by_itself for unit in self.units)

    @property
    def may_never_fail(self) -> bool:
        return bool(self.orders or self.sequences) or self.has_endless_units

    @property
    def tested(self) -> bool:
        return any(unit.tests for unit in self.units)

    @property
    def has_test_outages(self) -> bool:
        return any(test.duration for unit in self.units for test in unit.tests)

    @property
    def can_hide(self) -> bool:
        return any(unit.hidden or unit.standby_hidden for unit in self.units) or any(c.hidden for c in self.causes)

    @property
    def recovers(self) -> bool:
        """Whether something that is down can come up again. Short of a repair, that happens when a test ends, and
        when a hidden failure comes to light and a spare is called."""
        listed_and_tested = any(unit.tests and self.homes[self.entry_of[n]] for n, unit in enumerate(self.units))
        may_come_to_light = listed_and_tested or bool(self.trains)
        return bool(self.repairable) or self.has_test_outages or (self.can_hide and may_come_to_light)

    @property
    def can_go_uncovered(self) -> bool:
        return any(min(unit.coverage, unit.standby_coverage) < 1 for unit in self.units)

    @property
    def title(self) -> str:
        names = self.leaves or [position.name for position in self.positions] or list(self.number)
        return ", ".join(names) if len(names) <= 4 else f"{', '.join(names[:3])} and {len(names) - 3} more"

    def piece(self, units: Iterable[int], logic: Logic) -> "Layout":
        own = set(units)

        def has(logic: Logic) -> bool:
            return not own.isdisjoint(self.units_in(logic))

        return replace(
            self,
            units=tuple(self.units[index] for index in sorted(own)),
            trains=tuple(train for train in self.trains if self._a_unit_of[train.name] in own),
            positions=tuple(position for position in self.positions if self._a_unit_of[position.name] in own),
            causes=tuple(cause for cause in self.causes if self.number[cause.units[0]] in own),
            logic=logic,
            orders=tuple(order for order in self.orders if self._a_unit_of[order.name] in own),
            dependencies=tuple(each for each in self.dependencies if self.number[each.units[0]] in own),
            sequences=tuple(each for each in self.sequences if has(each[0])),
        )

    @lazy
    def _a_unit_of(self) -> dict[str, int]:
        """For every name. All under one name are in the same piece."""
        others = (*self.entry_names[len(self.units) :], *self.place_number, *self.order_number)
        return self.number | {name: min(self.units_in(name)) for name in others}

    def joined(self, blocks: Sequence["Layout"]) -> "Layout":
        """Some of its blocks as one."""
        units = [self.number[name] for block in blocks for name in block.number]
        return self.piece(units, all_of([block.logic for block in blocks]))

    def groups(self) -> list["Layout"]:
        """Pieces that share no spare, crew, cause, order or dependency, in the order in which the logic meets them."""
        pieces = [self.piece(units, self.logic) for units in self._tied([])]
        order = {name: place for place, name in enumerate(self.leaves)}
        return sorted(pieces, key=lambda piece: order[piece.leaves[0]] if piece.leaves else -1)

    def blocks(self) -> list["Layout"]:
        """Independent pieces in series: the system is up while each keeps its own logic up."""
        terms = [(term, [self._a_unit_of[name] for name in names_in(term)]) for term in series_terms(self.logic)]
        return [
            self.piece(units, all_of([term for term, touched in terms if touched[0] in units]))
            for units in self._tied([touched for _, touched in terms])
        ]

    def _tied(self, more: Sequence[Sequence[int]]) -> list[set[int]]:
        sets = [{unit} for unit in range(len(self.units))]
        wholes: list[Logic] = [*self.place_number, *self.order_number, *((1, each) for each in self.sequences)]
        wholes += [(1, (each.trigger, *each.units)) for each in self.dependencies]
        for tied in (*map(self.units_in, wholes), *self.struck, *(shop.units for shop in self.workshops), *more):
            touched = [each for each in sets if not each.isdisjoint(tied)]
            sets = [each for each in sets if each.isdisjoint(tied)] + [set().union(*touched)]
        return sorted(sets, key=min)
