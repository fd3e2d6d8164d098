"""A system, or an independent piece of one, with numbers in place of names.

An entry of a position's list is a unit or a train. Entries are numbered with the units first.
"""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace

from ....numerics.lazy import lazy
from ..components import CommonCause, Position, Team, Train, Unit
from ..parameters import System
from .logic import Logic, all_of, logic_of, names_in, series_terms


@dataclass(frozen=True)
class Workshop:
    """Fewer crews than units to repair. `units` are in their listed order."""

    units: tuple[int, ...]
    crews: int
    first_come: bool


@dataclass(frozen=True, eq=False)
class Layout:
    """`logic` is what this piece must keep up. It may also name things of other pieces."""

    units: tuple[Unit, ...]
    trains: tuple[Train, ...]
    positions: tuple[Position, ...]
    causes: tuple[CommonCause, ...]
    teams: tuple[Team, ...]
    logic: Logic
    crews: int | None
    fail_while_down: bool
    has_downtime: bool  # of the whole system

    @classmethod
    def of(cls, system: System) -> "Layout":
        return cls(
            system.units,
            system.trains,
            system.positions,
            tuple(cause for cause in system.common_causes if cause.rate or cause.beta),
            system.teams,
            logic_of(system.structure),
            system.crews,
            system.fail_while_down or "fail_while_down" in system.unused(),
            system.has_downtime(),
        )

    @lazy
    def number(self) -> dict[str, int]:
        return {unit.name: index for index, unit in enumerate(self.units)}

    @lazy
    def place_number(self) -> dict[str, int]:
        return {position.name: index for index, position in enumerate(self.positions)}

    @lazy
    def members(self) -> list[list[int]]:
        """The units of each entry."""
        alone = [[unit] for unit in range(len(self.units))]
        return alone + [sorted(self.number[name] for name in train.units) for train in self.trains]

    @lazy
    def entry_of(self) -> list[int]:
        """For each unit: its train, or else itself."""
        last = {unit: entry for entry, units in enumerate(self.members) for unit in units}
        return [last[unit] for unit in range(len(self.units))]

    @lazy
    def train_logic(self) -> dict[int, Logic]:
        return {entry: logic_of(train.group) for entry, train in enumerate(self.trains, len(self.units))}

    @lazy
    def lists(self) -> list[list[int]]:
        entries = self.number | {train.name: entry for entry, train in enumerate(self.trains, len(self.units))}
        return [[entries[name] for name in position.units] for position in self.positions]

    @lazy
    def homes(self) -> list[list[int]]:
        """The positions that list each entry."""
        return [[place for place, each in enumerate(self.lists) if entry in each] for entry in range(len(self.members))]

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
        """Its own positions and units that the logic names."""
        own = {*self.number, *self.place_number}
        return tuple(name for name in dict.fromkeys(names_in(self.logic)) if name in own)

    @lazy
    def always_at_work(self) -> list[bool]:
        return [unit.name in self.leaves for unit in self.units]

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
        names = self.leaves or [position.name for position in self.positions]
        return ", ".join(names) if len(names) <= 4 else f"{', '.join(names[:3])} and {len(names) - 3} more"

    def piece(self, units: Iterable[int], logic: Logic) -> "Layout":
        kept = tuple(self.units[index] for index in sorted(units))
        names = {unit.name for unit in kept}
        trains = tuple(train for train in self.trains if train.units[0] in names)
        names |= {train.name for train in trains}
        positions = tuple(position for position in self.positions if position.units[0] in names)
        causes = tuple(cause for cause in self.causes if cause.units[0] in names)
        return replace(self, units=kept, trains=trains, positions=positions, causes=causes, logic=logic)

    def joined(self, blocks: Sequence["Layout"]) -> "Layout":
        """Some of its blocks as one."""
        units = [self.number[name] for block in blocks for name in block.number]
        return self.piece(units, all_of([block.logic for block in blocks]))

    def groups(self) -> list["Layout"]:
        """Pieces that share no spare, crew or cause, in the order in which the logic meets them."""
        pieces = [self.piece(units, self.logic) for units in self._tied([])]
        order = {name: place for place, name in enumerate(self.leaves)}
        return sorted(pieces, key=lambda piece: order[piece.leaves[0]] if piece.leaves else -1)

    def blocks(self) -> list["Layout"]:
        """Independent pieces in series: the system is up while each keeps its own logic up."""
        inside = self.number | {
            name: self.members[self.lists[place][0]][0] for name, place in self.place_number.items()
        }
        terms = [(term, [inside[name] for name in names_in(term)]) for term in series_terms(self.logic)]
        return [
            self.piece(units, all_of([term for term, touched in terms if touched[0] in units]))
            for units in self._tied([touched for _, touched in terms])
        ]

    def _tied(self, more: Sequence[Sequence[int]]) -> list[set[int]]:
        sets = [{unit} for unit in range(len(self.units))]
        listed = [[unit for entry in entries for unit in self.members[entry]] for entries in self.lists]
        for tied in (*listed, *self.struck, *(shop.units for shop in self.workshops), *more):
            touched = [each for each in sets if not each.isdisjoint(tied)]
            sets = [each for each in sets if each.isdisjoint(tied)] + [set().union(*touched)]
        return sorted(sets, key=min)
