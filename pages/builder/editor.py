"""The Build tab: a live diagram, and forms for units, positions, the structure and common causes."""

from collections.abc import Callable
from functools import partial
from typing import Any

import streamlit as st

from engine import InputError
from engine.errors import Path, path_text
from engine.models.system.parameters import System
from engine.models.system.structure import editing
from engine.schema.parameters import get

from ..drawing import display, escape
from ..forms.widgets import bound, choose, pick, setting, switch
from ..state.session import Workspace
from .blocks import block_diagram
from .unit_table import unit_table

_ROOT: Path = ("parameters",)
_LONGEST_NAME = 60  # that the engine accepts
_NEW_CAUSE_CHANCE = 0.01  # in one mission: enough to show, without swamping the units' own failures


def editor(space: Workspace) -> None:
    with st.container():
        display.drawing(block_diagram(System.model_validate(space.scenario.parameters)), "Block diagram")
        if space.problem:
            st.caption("The diagram shows the last system that was valid.")
    forms = {"Units": _units, "Positions and spares": _positions, "Structure": _structure, "Common causes": _causes}
    forms[switch("Edit", "builder form", list(forms))](space, space.draft["parameters"])


def _name(space: Workspace, *path: str | int) -> str:
    return f"builder {space.generation} {path_text(path)}"


def _reshaping(space: Workspace, change: Callable[[], object]) -> Callable[[], None]:
    """A button's action. Things change places in their lists, so all widgets start afresh."""

    def act() -> None:
        try:
            change()
        except InputError as error:
            st.session_state["builder problem"] = error
            return
        space.generation += 1
        space.pending = {
            key: value for key, value in space.pending.items() if key[0] in editing.names(space.draft["parameters"])
        }
        space.check()

    return act


def _members(space: Workspace, label: str, path: Path, options: list[str], **more: Any) -> None:
    """Picks the names in a list. Groups in it stay."""
    names = list(dict.fromkeys(name for name in get(space.draft, path) if isinstance(name, str)))

    def apply(picked: list[str]) -> None:
        before = get(space.draft, path)
        kept = [member for member in before if not isinstance(member, str) or member in picked]
        space.put(path, kept + [name for name in picked if name not in before])

    st.multiselect(label, options, names, **bound(_name(space, *path, hash(tuple(options))), names, apply), **more)


def _units(space: Workspace, system: editing.Data) -> None:
    unit_table(space)
    st.caption("Double-click a cell to edit it. Shapes, aging and a life in standby are in the sidebar.")
    units = {unit["name"]: unit["name"] for unit in system["units"]}
    in_structure = {
        name for _, group in editing.groups(editing.root_group(system)) for name in group["of"] if isinstance(name, str)
    }
    targets = [name for name in editing.names(system) if name in in_structure]
    roles = {("series", ""): "Always needed (in series)"}
    roles |= {("spare", name): f"A spare for {name}" for name in targets}
    roles |= {("parallel", name): f"In parallel with {name}" for name in targets}
    with st.container(horizontal=True, vertical_alignment="bottom"):
        typed, binding = setting(_name(space, "new unit"), "")
        st.text_input(
            "New unit", typed, max_chars=_LONGEST_NAME, placeholder=editing.free_name(system, "Unit"), **binding
        )
        like = choose("Like", "new unit like", units)
        kind, target = choose("Its role", "new unit role", roles)

        def add() -> None:
            name = setting(_name(space, "new unit"), "")[0].strip() or editing.free_name(system, "Unit")
            editing.add_unit(system, name, like)
            if kind == "series":
                editing.put_in_series(system, name)
            elif kind == "spare":
                editing.back_up(system, target, name)
            else:
                editing.put_beside(system, target, name)

        st.button("Add the unit", on_click=_reshaping(space, add), type="primary")
    if problem := st.session_state.pop("builder problem", None):
        display.problem(problem)
    if len(units) > 1:
        with st.container(horizontal=True, vertical_alignment="bottom"):
            unwanted = choose("Remove", "unit to remove", units, width=240)
            st.button("Remove the unit", on_click=_reshaping(space, partial(editing.remove, system, unwanted)))


def _positions(space: Workspace, system: editing.Data) -> None:
    st.caption(
        "A position is a job. It starts with its first unit, and calls the next good, idle one when that fails. "
        "A unit in several lists is a shared spare. Switch failure is in the sidebar."
    )
    units = [unit["name"] for unit in system["units"]]
    for index, position in enumerate(system["positions"]):
        name = position["name"]
        text = space.pending.get((name, "name"), (name,))[0]

        def rename(new: str, old: str = name) -> None:
            space.attempt(old, "name", new, partial(editing.rename, system, old, new.strip()))

        with st.container(horizontal=True, vertical_alignment="bottom"):
            st.text_input(
                "Position",
                text,
                max_chars=_LONGEST_NAME,
                width=190,
                **bound(_name(space, "positions", index), text, rename),
            )
            _members(space, "Units, in order of preference", (*_ROOT, "positions", index, "units"), units)
            st.button(
                "Remove", _name(space, index, "drop"), on_click=_reshaping(space, partial(editing.remove, system, name))
            )

    def add() -> None:
        name = editing.free_name(system, "Position")
        system["positions"].append({"name": name, "units": [], "switch_failure": 0.0})
        editing.put_in_series(system, name)

    st.button("Add a position", on_click=_reshaping(space, add))


def _structure(space: Workspace, system: editing.Data) -> None:
    st.caption(
        "The system is up while the outer group is. A group that needs all is a series; one that needs 1 is parallel."
    )
    editing.root_group(system)
    _group(space, (*_ROOT, "structure"), editing.names(system))


def _group(space: Workspace, path: Path, names: list[str]) -> None:
    group = get(space.draft, path)
    most = max(len(group["of"]), 0 if group["needs"] == "all" else group["needs"])
    needs: dict[int | str, str] = {"all": "All", **{k: str(k) for k in range(1, most + 1)}}
    with st.container(border=True):
        with st.container(horizontal=True, vertical_alignment="bottom"):
            pick(
                "Needs",
                _name(space, *path, most),
                needs,
                group["needs"],
                partial(space.put, (*path, "needs")),
                width=90,
            )
            _members(space, "of these, and of any groups below", (*path, "of"), names)
            add = _reshaping(space, partial(group["of"].append, {"needs": 1, "of": []}))
            st.button("Add a group", _name(space, *path, "add"), on_click=add)
            if len(path) > 2:
                drop = _reshaping(space, partial(get(space.draft, path[:-1]).pop, path[-1]))
                st.button("Remove", _name(space, *path, "drop"), on_click=drop)
        if space.problem and space.problem.path[:-1] == path:
            st.error(escape.markdown(space.problem.reason))
        for index, member in enumerate(group["of"]):
            if not isinstance(member, str):
                _group(space, (*path, "of", index), names)


def _causes(space: Workspace, system: editing.Data) -> None:
    st.caption("A common cause fails all of its good units at once. Its rate is in the sidebar.")
    units, causes = [unit["name"] for unit in system["units"]], system["common_causes"]
    for index in range(len(causes)):
        with st.container(horizontal=True, vertical_alignment="bottom"):
            _members(space, f"Cause {index + 1} fails", (*_ROOT, "common_causes", index, "units"), units)
            st.button(
                "Remove", _name(space, index, "drop cause"), on_click=_reshaping(space, partial(causes.pop, index))
            )
    cause = {"rate": float(f"{_NEW_CAUSE_CHANCE / space.scenario.mission_time:.1g}"), "units": units[:2]}
    st.button("Add a common cause", on_click=_reshaping(space, partial(causes.append, cause)))
