"""Everything about the selected block, in one place."""

from functools import partial

import streamlit as st

from engine.errors import Path
from engine.models.system.components import Gate, Position, Team
from engine.models.system.editing import linking, lookup, parts
from engine.models.system.editing.design import Design
from engine.presentation.diagram.built_system import group_title
from engine.presentation.unit_summary import whole_system
from engine.schema.parameters import Choice, declarations, get

from ..drawing import escape
from ..forms.widgets import pick
from ..state.session import Workspace
from .actions import DEPENDENCY
from .controls import LONGEST_NAME, ROOT, act, pick_several
from .sidebar import link_sliders, system_sliders
from .unit_form import UnitForm
from .unit_inspector import name_box, needed_box, unit_inspector


def inspector(space: Workspace, design: Design) -> None:
    selected = design.selected
    if design.like_units():
        unit_inspector(space, design)
    elif isinstance(selected, str):
        _standby_set(space, design, selected)
    elif selected == lookup.WHOLE:
        _whole_system(space, design)
    elif lookup.is_link(selected):
        _link(space, design, selected)
    else:
        _group(space, design, selected)


def _standby_set(space: Workspace, design: Design, name: str) -> None:
    index = lookup.index_of(design.system, "positions", name)
    first, *spares = design.system["positions"][index]["units"]
    name_box(space, name)
    st.caption(
        escape.markdown(f"{first} runs first. When it fails, these are called in turn: {', '.join(spares) or 'none'}.")
    )
    UnitForm(space).fields(Position, (*ROOT, "positions", index), skip=["units"])


def _group(space: Workspace, design: Design, path: Path) -> None:
    group, order = get(design.system, path), declarations(Gate)["order"]
    assert isinstance(order, Choice)
    if "name" in group:
        name_box(space, group["name"])
    waits = "They start and stop as one. " if "name" in group else ""
    st.caption(escape.markdown(f"A group of {len(group['of'])}: {group_title(group)}. {waits}"))
    needed_box(space, design)
    options = {value or "": text for value, text in order.options}

    def put_in_order(new: str | bool) -> None:
        act(space, partial(linking.set_order, order=str(new) or None))

    pick(order.label, f"order {space.selection.serial}", options, group.get("order", ""), put_in_order, help=order.help)
    about = "No member can fail before the one ahead of it has. Only for units that are not repaired."
    st.button("Let them fail only in sequence", help=about, on_click=act, args=(space, linking.add_sequence))


def _link(space: Workspace, design: Design, path: Path) -> None:
    system, link, key = design.system, get(design.system, path), str(path[0])
    if key == "sequences":
        steps = ", then ".join(" with ".join(lookup.units_under(system, each)) for each in link["of"])
        st.markdown(escape.markdown(f"These can fail only in this order: {steps}."))
        return
    if key == "dependencies":
        st.caption(DEPENDENCY)
        _trigger(space, system, link)
    else:
        st.caption("A common cause fails all of its good units at once.")
        ways, name = {False: "A rate of its own", True: "A beta factor"}, f"given by {space.selection.serial}"
        pick(
            "Given by",
            name,
            ways,
            link["beta"] is not None,
            lambda beta: act(space, partial(linking.give_cause_by, beta=beta)),
        )
    units = [unit["name"] for unit in system["units"]]
    pick_several(
        space, "It fails", units, link["units"], lambda new: act(space, partial(linking.set_linked, units=new))
    )
    link_sliders(UnitForm(space), key, int(path[1]))


def _trigger(space: Workspace, system: lookup.Data, dependency: lookup.Data) -> None:
    blocks = [each["name"] for each in (*system["units"], *system["positions"])]
    groups = [group for path, group in lookup.all_groups(system) if len(group["of"]) > 1 and path[0] != "sequences"]
    unnamed = [{key: value for key, value in group.items() if key != "name"} for group in groups]
    triggers = {name: name for name in blocks} | {str(Gate.model_validate(each)): each for each in unnamed}
    members = dependency["trigger"]["of"]
    present = members[0] if len(members) == 1 else dependency["trigger"]
    pick(
        "The loss of",
        f"trigger {space.selection.serial} {hash(tuple(triggers))}",
        {title: title for title in triggers},
        next((title for title, each in triggers.items() if each == present), None),
        lambda title: act(space, partial(linking.set_trigger, trigger=triggers[title])),
    )


def _whole_system(space: Workspace, design: Design) -> None:
    system, form = space.draft["parameters"], UnitForm(space)
    st.markdown("**The whole system.** Click a block to see and change it.")
    if not (lookup.is_repaired(system) or any(unit["tests"] for unit in system["units"])):
        return
    st.caption(escape.markdown(". ".join(whole_system(design.system))))
    system_sliders(form)
    units = [unit["name"] for unit in system["units"]]
    for index, team in enumerate(system["teams"]):
        path = (*ROOT, "teams", index)
        with st.container(border=True):
            form.text("Repair team", (*path, "name"), LONGEST_NAME)
            label = f"Team {index + 1} repairs, in this order"
            pick_several(space, label, units, team["units"], partial(_reassign, space, index))
            form.fields(Team, path, skip=["units"])
    st.button("Add a repair team", on_click=act, args=(space, _add_team), disabled=not lookup.is_repaired(system))


def _reassign(space: Workspace, index: int, units: list[str]) -> None:
    act(space, lambda design: parts.give_to_team(design.system, index, units))


def _add_team(design: Design) -> None:
    parts.add_team(design.system)
