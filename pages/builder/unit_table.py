"""The units as a table. Cells are text, since the grid's number cells lose a typed 2.5e-4."""

import math
from typing import Any

import pandas as pd
import streamlit as st

from engine import InputError
from engine.distributions import TYPICAL, Family, Slot, with_mean
from engine.errors import quoted
from engine.exhibits import with_unit
from engine.formatting import short
from engine.models.system import editing
from engine.models.system.parameters import Unit
from engine.parameters import Quantity, declarations, duration

from ..common.session import Workspace

_MEAN = duration("The mean time", "", "")
_SHARES = {"dormancy": "Dormancy", "coverage": "Coverage", "standby_coverage": "Coverage in standby"}
_FAMILIES = {TYPICAL[name].title: name for name in Slot("", "").families()}


def unit_table(space: Workspace) -> None:
    units, time_unit = space.draft["parameters"]["units"], space.scenario.time_unit
    rows = [_row(unit) for unit in units]
    for (name, column), (text, _) in space.pending.items():
        for unit, row in zip(units, rows, strict=True):
            row |= {column: text} if unit["name"] == name else {}
    key = f"units {space.generation} {hash(str(rows))}"

    def edited() -> None:
        for index, cells in st.session_state[key]["edited_rows"].items():
            for column, text in cells.items():
                edit_cell(space, units[int(index)], column, (text or "").strip())

    text_column = st.column_config.TextColumn
    columns = {
        "name": text_column("Name"),
        "family": st.column_config.SelectboxColumn("Life", options=list(_FAMILIES), required=True),
        "life": text_column(with_unit("Mean life", time_unit)),
        **{name: text_column(label, help=declarations(Unit)[name].help) for name, label in _SHARES.items()},
        "repair": text_column(with_unit("Mean repair", time_unit), help="Leave it empty for no repair."),
    }
    st.data_editor(
        pd.DataFrame(rows, columns=list(columns)), key=key, on_change=edited, hide_index=True, column_config=columns
    )


def edit_cell(space: Workspace, unit: dict[str, Any], column: str, text: str) -> None:
    def apply() -> None:
        if column == "name":
            editing.rename(space.draft["parameters"], unit["name"], text)
        elif column == "family":
            unit["life"] = with_mean(_FAMILIES[text], _mean(unit["life"]) or 1).model_dump(mode="json")
        elif column == "repair" and not text:
            unit["repair"] = None
        elif column in _SHARES:
            quantity = declarations(Unit)[column]
            assert isinstance(quantity, Quantity)
            unit[column] = quantity.check(_number(text))
        else:
            unit[column] = _with_mean(unit[column], _MEAN.check(_number(text)) or 0)

    space.attempt(unit["name"], column, text, apply)


def _row(unit: dict[str, Any]) -> dict[str, str]:
    shown = {name: unit[name] for name in _SHARES} | {name: _mean(unit[name]) for name in ("life", "repair")}
    family = TYPICAL[unit["life"]["family"]].title
    return {"name": unit["name"], "family": family} | {name: "" if x is None else short(x) for name, x in shown.items()}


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


def _number(text: str) -> float:
    try:
        if math.isfinite(value := float(text)):
            return value
    except ValueError:
        pass
    raise InputError(f"{quoted(text)} is not a number; write it like 0.25 or 2.5e-4")
