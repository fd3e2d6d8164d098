"""A unit's main inputs as text, in the inspector's boxes and the table's cells alike."""

import math

from engine.formats.unit_rows import cell_text, set_cell
from engine.models.system.editing.lookup import Data, find
from engine.models.system.editing.unit_fields import value_of

from ..state.entries import Entry
from ..state.session import Workspace


def put_text(space: Workspace, units: list[str], key: str, text: str) -> None:
    """Raises InputError if it cannot be read."""
    reading = set_cell(space.draft["parameters"], units, key, text, space.time_unit)
    for name in units:
        space.entries.pop(f"cell {key} {name}", None)
        if reading:
            space.entries[f"cell {key} {name}"] = Entry(text, reading.value, space.time_unit, reading.note)


def shown(space: Workspace, name: str, key: str) -> Entry:
    """What was typed, while it still stands for the unit's value; or else that value."""
    unit: Data = find(space.draft["parameters"], "units", name) or {}
    if (entry := space.entries.get(f"cell {key} {name}")) and entry.time_unit == space.time_unit:
        value = value_of(unit, key)  # a mean comes back from its distribution with rounding error
        if (
            isinstance(value, float)
            and isinstance(entry.value, float)
            and math.isclose(value, entry.value, rel_tol=1e-8)
        ):
            return entry
    return Entry(cell_text(unit, key), None, space.time_unit)
