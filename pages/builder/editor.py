"""The Build tab: a live diagram, and forms for units, positions, the structure and common causes."""

from functools import partial

import streamlit as st

from engine.models.system.components import Position
from engine.models.system.parameters import System
from engine.models.system.structure import editing
from engine.schema.parameters import declarations

from ..drawing import display
from ..forms.widgets import choose, pick, setting, switch
from ..state.session import Workspace
from .blocks import block_diagram
from .controls import LONGEST_NAME, ROOT, group, members, name_box, reshaping, widget_name
from .plant_forms import teams_form, tests_form, trains_form
from .sidebar import given_by_beta
from .unit_form import UnitForm
from .unit_table import unit_table

_NEW_CAUSE_CHANCE = 0.01  # in one mission: enough to show, without swamping the units' own failures
_NEW_BETA = 0.05
_FIRST_COME = (
    "The repair crews now work first come, first served, as a team. To have them go by priority again, "
    "change that under Repair teams on the Build tab."
)


def editor(space: Workspace) -> None:
    with st.container():
        display.drawing(block_diagram(System.model_validate(space.scenario.parameters)), "Block diagram")
        if space.problem:
            st.caption("The diagram shows the last system that was valid.")
    forms = {"Units": _units, "Positions and spares": _positions, "Structure": _structure, "Common causes": _causes}
    forms |= {"Hidden failures and tests": tests_form, "Trains": trains_form, "Repair teams": teams_form}
    forms[switch("Edit", "builder form", list(forms))](space, space.draft["parameters"])


def _units(space: Workspace, system: editing.Data) -> None:
    unit_table(space)
    st.caption("Double-click a cell to edit it. Shapes, aging and a life in standby are in the sidebar.")
    units = {unit["name"]: unit["name"] for unit in system["units"]}
    in_structure = {
        name for _, each in editing.groups(editing.root_group(system)) for name in each["of"] if isinstance(name, str)
    }
    targets = [name for name in editing.names(system) if name in in_structure]
    roles = {("series", ""): "Always needed (in series)"}
    roles |= {("spare", name): f"A spare for {name}" for name in targets}
    roles |= {("parallel", name): f"In parallel with {name}" for name in targets}
    roles |= {("train", train["name"]): f"Part of the train {train['name']}" for train in system["trains"]}
    with st.container(horizontal=True, vertical_alignment="bottom"):
        typed, binding = setting(widget_name(space, "new unit"), "")
        st.text_input(
            "New unit", typed, max_chars=LONGEST_NAME, placeholder=editing.free_name(system, "Unit"), **binding
        )
        like = choose("Like", "new unit like", units)
        kind, target = choose("Its role", "new unit role", roles)

        def add() -> None:
            name = setting(widget_name(space, "new unit"), "")[0].strip() or editing.free_name(system, "Unit")
            if editing.add_unit(system, name, like):
                space.notes = [_FIRST_COME]
            if kind == "series":
                editing.put_in_series(system, name)
            elif kind == "spare":
                editing.back_up(system, target, name)
            elif kind == "train":
                editing.put_in_train(system, target, name)
            else:
                editing.put_beside(system, target, name)

        st.button("Add the unit", on_click=reshaping(space, add), type="primary")
    if problem := st.session_state.pop("builder problem", None):
        display.problem(problem)
    if len(units) > 1:
        with st.container(horizontal=True, vertical_alignment="bottom"):
            unwanted = choose("Remove", "unit to remove", units, width=240)
            st.button("Remove the unit", on_click=reshaping(space, partial(editing.remove, system, unwanted)))


def _positions(space: Workspace, system: editing.Data) -> None:
    st.caption(
        "A position is a job. It starts with its first unit, and calls the next good, idle one when that fails. "
        "A unit in several lists is a shared spare."
    )
    entries = [*editing.loose_units(system), *(train["name"] for train in system["trains"])]
    for index, position in enumerate(system["positions"]):
        name = position["name"]
        with st.container(horizontal=True, vertical_alignment="bottom"):
            name_box(space, "Position", (*ROOT, "positions", index))
            members(space, "Units, in order of preference", (*ROOT, "positions", index, "units"), entries)
            st.button(
                "Remove",
                widget_name(space, index, "drop"),
                on_click=reshaping(space, partial(editing.remove, system, name)),
            )
        if len(position["units"]) > 1:
            for column, key in zip(st.columns(2), ("switch_failure", "switch_back"), strict=True):
                with column:
                    path = (*ROOT, "positions", index, key)
                    UnitForm(space, place="editor").field(Position, path, declarations(Position)[key])

    def add() -> None:
        editing.put_in_series(system, editing.add_position(system, [])["name"])

    st.button("Add a position", on_click=reshaping(space, add))


def _structure(space: Workspace, system: editing.Data) -> None:
    st.caption(
        "The system is up while the outer group is. A group that needs all is a series; one that needs 1 is parallel."
    )
    editing.root_group(system)
    positions = [position["name"] for position in system["positions"]]
    group(space, (*ROOT, "structure"), [*positions, *editing.loose_units(system)])


def _causes(space: Workspace, system: editing.Data) -> None:
    st.caption(
        "A common cause fails all of its good units at once. It has a rate of its own, or is a share, beta, of the "
        "failures of like units. Those figures are in the sidebar."
    )
    units, causes = [unit["name"] for unit in system["units"]], system["common_causes"]
    by_rate = {"rate": float(f"{_NEW_CAUSE_CHANCE / space.scenario.mission_time:.1g}"), "hidden": 0.0, "beta": None}
    by_beta = {"rate": None, "hidden": 0.0, "beta": _NEW_BETA}
    for index, cause in enumerate(causes):

        def give_by(beta: bool, cause: editing.Data = cause) -> None:
            cause.update(by_beta if beta else by_rate)
            space.check()

        with st.container(horizontal=True, vertical_alignment="bottom"):
            members(space, f"Cause {index + 1} fails", (*ROOT, "common_causes", index, "units"), units)
            ways = {False: "A rate", True: "A beta factor"}
            pick("Given by", widget_name(space, index, "given by"), ways, given_by_beta(cause), give_by, width=170)
            st.button(
                "Remove", widget_name(space, index, "drop cause"), on_click=reshaping(space, partial(causes.pop, index))
            )
    st.button("Add a common cause", on_click=reshaping(space, partial(causes.append, by_rate | {"units": units[:2]})))
