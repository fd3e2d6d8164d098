"""The units as a table. Cells are text, since the grid's number cells lose a typed 2.5e-4.

The browser keeps a grid's edits on top of the rows that it was given, and sends them all each time.
A new key discards those still on their way, and the cell being typed in. So the grid's own edits
change neither its key nor its rows.
"""

from dataclasses import dataclass
from typing import Any

import pandas as pd
import streamlit as st

from engine.models.system.components import Unit
from engine.presentation.exhibits import with_unit
from engine.schema.parameters import declarations

from ..drawing import escape
from ..forms.widgets import fresh_key
from ..state.session import Workspace
from .unit_cells import FAMILIES, MEANS, SHARES, edit_cell, readings, row_texts, units_of

Rows = list[dict[str, str]]
_GRID = "unit grid"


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
        return {int(index): cells for index, cells in st.session_state[self.key]["edited_rows"].items()}


def unit_table(space: Workspace) -> None:
    grid, columns = _grid(space), _columns(space.time_unit)

    def edited() -> None:
        grid.take_edits(space)

    frame = pd.DataFrame(grid.given, columns=list(columns))
    st.data_editor(frame, key=grid.key, on_change=edited, hide_index=True, column_config=columns)
    if grid.take_edits(space):  # the next input can stop a run in the middle of its callback
        st.rerun()
    with st.container(gap="xsmall"):
        for _, error in space.pending.values():
            st.error(escape.markdown(error.reason))
        for note in readings(space):
            st.caption(escape.markdown(note))


def _grid(space: Workspace) -> _Grid:
    grid: _Grid | None = st.session_state.get(_GRID)
    if grid is None or not grid.is_live(space) or not grid.follow(_rows(space)):
        grid = _Grid(fresh_key("units"), space.generation, _rows(space), _rows(space), _rows(space))
        st.session_state[_GRID] = grid
    return grid


def _rows(space: Workspace) -> Rows:
    return [row_texts(space, unit) for unit in units_of(space)]


def _columns(time_unit: str) -> dict[str, Any]:
    text_column = st.column_config.TextColumn
    return {
        "name": text_column("Name"),
        "family": st.column_config.SelectboxColumn("Life", options=list(FAMILIES), required=True),
        "life": text_column(with_unit(MEANS["life"], time_unit)),
        **{name: text_column(label, help=declarations(Unit)[name].help) for name, label in SHARES.items()},
        "repair": text_column(with_unit(MEANS["repair"], time_unit), help="Leave it empty for no repair."),
    }
