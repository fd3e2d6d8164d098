"""The cells of the Units table: the text that each shows, and what an edit does to the system."""

import math
from typing import Any

from engine import InputError
from engine.distributions import TYPICAL, Family, Slot, with_mean
from engine.formats.typed_numbers import derived_text, read_number
from engine.models.system.components import Unit
from engine.models.system.structure import editing
from engine.schema.parameters import Quantity, declarations, duration

from ..state.entries import Entry, text_of
from ..state.session import Workspace

MEANS = {"life": "Mean life", "repair": "Mean repair"}
SHARES = {"dormancy": "Dormancy", "coverage": "Coverage", "standby_coverage": "Coverage in standby"}
FAMILIES = {TYPICAL[name].title: name for name in Slot("", "").families()}
_MEAN = duration("The mean time", "", "")


def units_of(space: Workspace) -> list[dict[str, Any]]:
    units: list[dict[str, Any]] = space.draft["parameters"]["units"]
    return units


def edit_cell(space: Workspace, unit: dict[str, Any], column: str, text: str) -> None:
    def apply() -> None:
        if column == "name":
            editing.rename(space.draft["parameters"], unit["name"], text.strip())
        elif column == "family":
            _set(space, unit, "life", with_mean(FAMILIES[text], _mean(unit["life"]) or 1).model_dump(mode="json"))
        elif column == "repair" and not text.strip():
            unit["repair"] = None
        else:
            _put_number(space, unit, column, text)

    space.attempt(unit["name"], column, text, apply, (MEANS | SHARES).get(column, "").lower())


def retry_cells(space: Workspace) -> bool:
    """Read refused numbers again, since the time unit may have been set. True if that changed anything."""
    before = _refusals(space)
    for unit in units_of(space):
        for column in MEANS:
            if refused := space.pending.get((unit["name"], column)):
                edit_cell(space, unit, column, refused[0])
    return _refusals(space) != before


def row_texts(space: Workspace, unit: dict[str, Any]) -> dict[str, str]:
    row = {"name": unit["name"], "family": TYPICAL[unit["life"]["family"]].title}
    for column in SHARES:
        row[column] = text_of(unit[column])
    for column in MEANS:
        mean = _mean(unit[column])
        row[column] = "" if mean is None else derived_text(mean)
    for column in row:
        if refused := space.pending.get((unit["name"], column)):
            row[column] = refused[0]
        elif entry := _entry(space, unit, column):
            row[column] = entry.text
    return row


def readings(space: Workspace) -> list[str]:
    """How each cell that is not a plain number was read."""
    return [
        f"{unit['name']}, {label.lower()}: {entry.note}"
        for unit in units_of(space)
        for column, label in (MEANS | SHARES).items()
        if (entry := _entry(space, unit, column)) and entry.note
    ]


def _refusals(space: Workspace) -> dict[tuple[str, str], str]:
    return {cell: error.reason for cell, (_, error) in space.pending.items()}


def _put_number(space: Workspace, unit: dict[str, Any], column: str, text: str) -> None:
    name = _entry_name(space, unit, column)
    space.entries.pop(name, None)
    quantity = _MEAN if column in MEANS else declarations(Unit)[column]
    assert isinstance(quantity, Quantity)
    reading = read_number(text, quantity.kind, space.time_unit, mean_time=column in MEANS)
    quantity.check(reading.value)
    _set(space, unit, column, _with_mean(unit[column], reading.value) if column in MEANS else reading.value)
    space.entries[name] = Entry(text, reading.value, space.time_unit, reading.note)


def _set(space: Workspace, unit: dict[str, Any], key: str, value: Any) -> None:
    editing.set_input(space.draft["parameters"], ("units", _row_of(space, unit), key), value)


def _entry_name(space: Workspace, unit: dict[str, Any], column: str) -> str:
    return f"cell {space.generation} {_row_of(space, unit)} {column}"


def _row_of(space: Workspace, unit: dict[str, Any]) -> int:
    return next(index for index, each in enumerate(units_of(space)) if each is unit)


def _entry(space: Workspace, unit: dict[str, Any], column: str) -> Entry | None:
    """What was typed into a cell, while it still stands for the unit's value."""
    name = _entry_name(space, unit, column)
    if (entry := space.entries.get(name)) is None:
        return None
    if column in MEANS:  # a mean comes back from its distribution with rounding error
        mean = _mean(unit[column])
        same = mean is not None and isinstance(entry.value, float) and math.isclose(mean, entry.value, rel_tol=1e-8)
    else:
        same = unit[column] == entry.value
    if same and entry.time_unit == space.time_unit:
        return entry
    space.entries.pop(name, None)
    return None


def _parsed(data: dict[str, Any] | None) -> Family | None:
    try:
        return type(TYPICAL[data["family"]]).model_validate(data) if data else None
    except ValueError:
        return None


def _mean(data: dict[str, Any] | None) -> float | None:
    distribution = _parsed(data)
    return distribution.mean_time() if distribution else None


def _with_mean(data: dict[str, Any] | None, mean: float) -> dict[str, Any]:
    """The same shape, stretched."""
    distribution = _parsed(data) or TYPICAL["exponential"]
    try:
        return distribution.rescaled(mean / distribution.mean_time()).model_dump(mode="json")
    except ValueError:
        raise InputError(f"a mean of {mean:g} puts this distribution's scale out of range") from None
