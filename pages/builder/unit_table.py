"""The units as a table. Cells are text, since the grid's number cells lose a typed 2.5e-4.

The browser keeps a grid's edits on top of the rows that it was given, and sends them all each time.
A new key discards those still on their way, and the cell being typed in. So the grid's own edits
change neither its key nor its rows.
"""

from dataclasses import dataclass
from functools import partial
from typing import Any

import pandas as pd
import streamlit as st

from engine.formats.unit_rows import COLUMNS, FAMILIES, cell_text, header, paste
from engine.models.system.editing.lookup import WHOLE
from engine.models.system.editing.parts import rename
from engine.models.system.editing.unit_fields import FIELDS
from engine.presentation.formatting import csv_text

from ..drawing import escape
from ..forms.widgets import fresh_key
from ..state.session import Workspace
from . import cells
from .controls import act, show_refusal

Rows = list[dict[str, str]]
_GRID = "unit grid"


def units_of(space: Workspace) -> list[dict[str, Any]]:
    units: list[dict[str, Any]] = space.draft["parameters"]["units"]
    return units


def edit_cell(space: Workspace, unit: dict[str, Any], column: str, text: str) -> None:
    name = unit["name"]

    def change() -> None:
        if column != "name":
            cells.put_text(space, [name], column, text)
            return
        rename(space.draft["parameters"], name, text.strip())
        space.pending = {(unit["name"] if who == name else who, box): v for (who, box), v in space.pending.items()}

    space.attempt((name, COLUMNS[column]), f"{name}, {COLUMNS[column]}", text, change)


def row_texts(space: Workspace, unit: dict[str, Any]) -> dict[str, str]:
    texts = {column: cells.shown(space, unit["name"], column).text for column in COLUMNS}
    refused = {column: space.pending.get((unit["name"], label)) for column, label in COLUMNS.items()}
    return texts | {column: each[0] for column, each in refused.items() if each}


@dataclass
class _Grid:
    key: str
    generation: int
    given: Rows  # what the browser's edits lie on top of
    shown: Rows  # the same, with the edits that have been applied
    meant: Rows  # the system's own text for `shown`, which may differ in a space or a digit

    def is_live(self, space: Workspace) -> bool:
        """A grid that has been off the page has lost its edits, and its key has left the session."""
        same_units = self.generation == space.generation and len(self.given) == len(units_of(space))
        return same_units and self.key in st.session_state

    def take_edits(self, space: Workspace) -> bool:
        """Apply each cell that has changed since the last time. True if there was one."""
        if not self.is_live(space):
            return False
        edits, changed = self._edits(), False
        for index, unit in enumerate(units_of(space)):
            # A cell that is typed back to its given text drops out of the edits.
            for column, cell in (self.given[index] | edits.get(index, {})).items():
                if (text := cell or "") != self.shown[index][column]:
                    edit_cell(space, unit, column, text)
                    self.shown[index][column] = text
                    self.meant[index][column] = row_texts(space, unit)[column]
                    changed = True
        return changed

    def follow(self, rows: Rows) -> bool:
        """Take in changes made elsewhere. False if an edit in the browser would hide one."""
        edits = self._edits()
        for index, row in enumerate(rows):
            for column, text in row.items():
                if text != self.meant[index][column]:
                    if column in edits.get(index, {}):
                        return False
                    self.given[index][column] = self.shown[index][column] = self.meant[index][column] = text
        return True

    def _edits(self) -> dict[int, dict[str, Any]]:
        return {int(index): row for index, row in st.session_state[self.key]["edited_rows"].items()}


def unit_table(space: Workspace) -> None:
    grid, columns = _grid(space), _columns(space.time_unit)

    def edited() -> None:
        grid.take_edits(space)

    frame = pd.DataFrame(grid.given, columns=list(columns))
    st.data_editor(frame, key=grid.key, on_change=edited, hide_index=True, column_config=columns)
    if grid.take_edits(space):  # the next input can stop a run in the middle of its callback
        st.rerun()
    with st.container(gap="xsmall"):
        st.caption(
            "Double-click a cell to change it. The table has no room for new rows: paste those into the box below."
        )
        for cause in space.draft["parameters"]["common_causes"]:
            if cause["beta"] is not None:
                st.caption(
                    escape.markdown(f"These share a beta factor, and change together: {', '.join(cause['units'])}.")
                )
        for _, error in space.pending.values():
            st.error(escape.markdown(error.reason))
        for unit in units_of(space):
            for column in FIELDS:
                if note := cells.shown(space, unit["name"], column).note:
                    st.caption(escape.markdown(f"{unit['name']}, {COLUMNS[column]}: {note}"))
    _spreadsheet(space)


def _spreadsheet(space: Workspace) -> None:
    titles = list(header(space.time_unit).values())
    rows = [[cell_text(unit, column) for column in COLUMNS] for unit in units_of(space)]
    st.download_button("Download the table", csv_text(titles, rows).encode("utf-8-sig"), "units.csv", on_click="ignore")

    def take() -> None:
        act(space, partial(paste, text=st.session_state["pasted rows"], time_unit=space.time_unit), WHOLE)

    about = (
        f"A known name changes that unit, and a new one adds a unit in series. Columns: {', '.join(COLUMNS.values())}."
    )
    with st.form("paste rows", border=False):
        example = "Name\tMTBF\tRepair time\nPump\t20000\t8"
        st.text_area("Paste rows from a spreadsheet, with their header", key="pasted rows", placeholder=example)
        st.caption(about)
        st.form_submit_button("Take these rows", on_click=take)
    show_refusal()


def _grid(space: Workspace) -> _Grid:
    grid: _Grid | None = st.session_state.get(_GRID)
    if grid is None or not grid.is_live(space) or not grid.follow(_rows(space)):
        grid = _Grid(fresh_key("units"), space.generation, _rows(space), _rows(space), _rows(space))
        st.session_state[_GRID] = grid
    return grid


def _rows(space: Workspace) -> Rows:
    return [row_texts(space, unit) for unit in units_of(space)]


def _columns(time_unit: str) -> dict[str, Any]:
    columns = {
        key: st.column_config.TextColumn(title, help=FIELDS[key].help if key in FIELDS else None)
        for key, title in header(time_unit).items()
    }
    return columns | {"family": st.column_config.SelectboxColumn("Life", options=list(FAMILIES), required=True)}
