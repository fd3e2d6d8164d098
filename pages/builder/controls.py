"""Applying the editor's actions to a workspace, and the controls that its parts share."""

from collections.abc import Callable
from functools import partial
from typing import Any

import streamlit as st

from engine import InputError
from engine.errors import Path
from engine.models.system.editing.design import Action, Design, edited
from engine.models.system.editing.lookup import WHOLE, exists
from engine.models.system.editing.parts import editable
from engine.models.system.parameters import System
from engine.presentation.exhibits import with_unit

from ..drawing import escape
from ..forms.widgets import bound
from ..state.session import Selection, Workspace

ROOT: Path = ("parameters",)
LONGEST_NAME = 60  # that the engine accepts
_CORRECT_FIRST = "correct the input that is not valid first, or undo it"


def system_of(space: Workspace) -> System:
    """The last valid one."""
    return System.model_validate(space.scenario.parameters)


def design_of(space: Workspace) -> Design:
    """The last valid system, with a selection that exists in it."""
    system = editable(system_of(space))
    if not exists(system, space.selection.selected):
        space.selection = Selection(system["units"][0]["name"] if len(system["units"]) == 1 else WHOLE)
    return Design(system, space.selection.selected, space.apart)


def select(space: Workspace, selected: str | Path) -> None:
    if selected != space.selection.selected:
        space.selection = Selection(selected)


def apply(space: Workspace, action: Action, selection: Selection) -> None:
    """`selection` follows what it stood for. Raises InputError, and nothing has changed then."""
    if space.draft_is_wrong:
        raise InputError(_CORRECT_FIRST)
    design = edited(system_of(space), selection.selected, space.apart, action)
    try:
        scenario = space.scenario.with_parameters(**design.system)
    except InputError as error:
        raise InputError(error.reason) from None  # its path leads into a system that never was
    space.scenario, space.draft = scenario, scenario.model_dump(mode="json")
    if not exists(design.system, old := selection.selected) and isinstance(design.selected, str):  # it is renamed
        space.pending = {(design.selected if who == old else who, box): v for (who, box), v in space.pending.items()}
    space.apart, space.notes, selection.selected = design.apart, design.notes or space.notes, design.selected
    space.check()


def act(space: Workspace, action: Action, selected: str | Path | None = None) -> None:
    """For a button, which may select something else."""
    selection = Selection(space.selection.selected if selected is None else selected)
    before = [unit.name for unit in system_of(space).units]
    try:
        if space.problem:
            raise InputError(_CORRECT_FIRST)
        apply(space, action, selection)
    except InputError as error:
        st.session_state["refusal"] = f"That was not done: {error.reason}."
    else:
        space.selection = selection
        left = {unit.name for unit in system_of(space).units}
        if len(left) < len(before):
            space.toast = f"Deleted: {', '.join(name for name in before if name not in left)}. Undo brings that back."


def show_refusal() -> None:
    with st.container():
        if refusal := st.session_state.pop("refusal", None):
            st.error(escape.markdown(refusal))


def text_box(
    space: Workspace, label: str, shown: str, enter: Callable[[str], object], unit: str = "", **more: Any
) -> None:
    """A box of the inspector. Text that `enter` refuses stays in it, with the reason below."""
    selection = space.selection
    text, problem = space.pending.get((selection.selected, label), (shown, None))

    def typed(new: str) -> None:
        whose = selection.selected if isinstance(selection.selected, str) else "The group"
        space.attempt((selection.selected, label), f"{whose}, {label}", new, partial(enter, new))

    with st.container(gap="xxsmall"):
        binding = bound(f"inspector {selection.serial} {label}", text, typed)
        st.text_input(with_unit(label, escape.markdown(unit)), text, autocomplete="off", **binding, **more)
        if problem:
            st.error(escape.markdown(problem.reason.rpartition(f"{label}: ")[2]))


def pick_several(space: Workspace, label: str, options: list[str], picked: list[str], put: Callable[..., None]) -> None:
    name = f"inspector {space.selection.serial} {label} {hash(tuple(options))}"
    st.multiselect(label, options, picked, **bound(name, list(picked), put))
