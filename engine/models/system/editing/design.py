"""A system as it is being drawn: its parts, what is selected, and which like units the user keeps apart."""

from collections.abc import Callable
from dataclasses import dataclass, field

from ....errors import InputError
from ..parameters import System
from . import parts
from .lookup import WHOLE, Data, Selected, exists, find, is_repaired, like_units, own_group

FIRST_COME = (
    "The repair crews now work first come, first served, as a team. To have them go by priority again, "
    "select the whole system in the diagram."
)


@dataclass
class Design:
    """An action changes one in place. `edited` gives it a copy."""

    system: Data
    selected: Selected = WHOLE
    apart: set[str] = field(default_factory=set)
    notes: list[str] = field(default_factory=list)

    def like_units(self) -> list[str]:
        """The selected unit and those that are edited with it; none if no unit is selected."""
        if isinstance(self.selected, str) and find(self.system, "units", self.selected):
            return like_units(self.system, self.selected, self.apart)
        return []

    def target(self) -> Selected:
        """What an action is about: like units that make up a group stand for it."""
        units = self.like_units()
        return (own_group(self.system, units) if units else None) or self.selected

    def show_new(self, unit: str) -> None:
        """A new unit may look like its neighbour, but is not meant to stay so."""
        self.selected = unit
        self.apart.add(unit)


Action = Callable[[Design], None]


def edited(system: System, selected: Selected, apart: set[str], action: Action) -> Design:
    """The design after an action. Raises InputError if the action cannot be done, and nothing has changed then."""
    design = Design(parts.editable(system), selected, set(apart))
    if not exists(design.system, selected):
        raise InputError("select a block first")
    action(design)
    data = design.system
    parts.drop_empty(data)
    if not data["structure"]["of"]:
        raise InputError("a system needs at least one unit; use Start blank to begin again")
    parts.drop_unused(data)
    if len(data["units"]) > len(system.units) and is_repaired(data) and data["crews"] and parts.without_a_team(data):
        parts.add_team(data)
        design.notes.append(FIRST_COME)
    parts.flatten(data)
    parts.with_roots(data)
    if not exists(data, design.selected):
        design.selected = WHOLE
    return design
