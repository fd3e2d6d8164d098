"""A system, or an independent piece of one, with numbers in place of names."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from ....numerics.lazy import lazy
from ..parameters import CommonCause, Position, System, Unit
from .logic import Logic, all_of, logic_of, names_in, series_terms

# Where a unit is: a position's number, or one of these. A free unit is good and in no position.
FREE, FAILED, UNCOVERED = -1, -2, -3


@dataclass(frozen=True, eq=False)
class Layout:
    """`logic` is what this piece must keep up. It may also name things of other pieces."""

    units: tuple[Unit, ...]
    positions: tuple[Position, ...]
    causes: tuple[CommonCause, ...]
    logic: Logic
    crews: int | None
    fail_while_down: bool

    @classmethod
    def of(cls, system: System) -> "Layout":
        causes = tuple(cause for cause in system.common_causes if cause.rate)
        resting = system.repaired() and not system.fail_while_down
        return cls(system.units, system.positions, causes, logic_of(system.structure), system.crews, not resting)

    @lazy
    def number(self) -> dict[str, int]:
        return {unit.name: index for index, unit in enumerate(self.units)}

    @lazy
    def place_number(self) -> dict[str, int]:
        return {position.name: index for index, position in enumerate(self.positions)}

    @lazy
    def lists(self) -> list[list[int]]:
        return [[self.number[name] for name in position.units] for position in self.positions]

    @lazy
    def homes(self) -> list[list[int]]:
        """The positions that list each unit."""
        return [[place for place, units in enumerate(self.lists) if unit in units] for unit in range(len(self.units))]

    @lazy
    def struck(self) -> list[list[int]]:
        return [[self.number[name] for name in cause.units] for cause in self.causes]

    @lazy
    def leaves(self) -> tuple[str, ...]:
        """Its own positions and units that the logic names."""
        own = {*self.number, *self.place_number}
        return tuple(name for name in dict.fromkeys(names_in(self.logic)) if name in own)

    @lazy
    def runs_when_free(self) -> list[bool]:
        return [unit.name in self.leaves or not homes for unit, homes in zip(self.units, self.homes, strict=True)]

    @lazy
    def start(self) -> tuple[int, ...]:
        firsts = {units[0]: place for place, units in enumerate(self.lists)}
        return tuple(firsts.get(unit, FREE) for unit in range(len(self.units)))

    @lazy
    def repairable(self) -> list[int]:
        return [index for index, unit in enumerate(self.units) if unit.repair]

    @property
    def crews_bind(self) -> bool:
        return self.crews is not None and self.crews < len(self.repairable)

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
        positions = tuple(position for position in self.positions if position.units[0] in names)
        causes = tuple(cause for cause in self.causes if cause.units[0] in names)
        return Layout(kept, positions, causes, logic, self.crews, self.fail_while_down)

    def groups(self) -> list["Layout"]:
        """Pieces that share no spare, crew or cause, in the order in which the logic meets them."""
        pieces = [self.piece(units, self.logic) for units in self._joined([])]
        order = {name: place for place, name in enumerate(self.leaves)}
        return sorted(pieces, key=lambda piece: order[piece.leaves[0]] if piece.leaves else -1)

    def blocks(self) -> list["Layout"]:
        """Independent pieces in series: the system is up while each keeps its own logic up."""
        inside = self.number | {
            position.name: units[0] for position, units in zip(self.positions, self.lists, strict=True)
        }
        terms = [(term, [inside[name] for name in names_in(term)]) for term in series_terms(self.logic)]
        return [
            self.piece(units, all_of([term for term, touched in terms if touched[0] in units]))
            for units in self._joined([touched for _, touched in terms])
        ]

    def _joined(self, more: Sequence[list[int]]) -> list[set[int]]:
        sets = [{unit} for unit in range(len(self.units))]
        sharing_crews = self.repairable if self.crews_bind else []
        for tied in filter(None, (*self.lists, *self.struck, sharing_crews, *more)):
            touched = [each for each in sets if not each.isdisjoint(tied)]
            sets = [each for each in sets if each.isdisjoint(tied)] + [set().union(*touched)]
        return sorted(sets, key=min)
