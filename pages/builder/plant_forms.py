"""The Build tab's forms for hidden failures and tests, for trains, and for repair teams."""

import copy
from collections.abc import Callable
from functools import partial

import streamlit as st

from engine.models.system.components import MOST_TESTS_A_UNIT, ProofTest, Team, Unit
from engine.models.system.structure import editing
from engine.schema.parameters import declarations

from ..drawing import escape
from ..forms.widgets import choose
from ..state.session import Workspace
from .controls import LONGEST_NAME, ROOT, group, members, name_box, reshaping, widget_name
from .unit_form import UnitForm, inert_inputs

UNSEEN_KEYS = ("hidden", "standby_hidden", "start_failure")
_TESTS_A_MISSION = 12  # of a new test, to start from


def tests_form(space: Workspace, system: editing.Data) -> None:
    st.caption(
        "A hidden failure leaves a unit down until a test or a start finds it. A partial test has a coverage "
        "below 1. To stagger the tests of several units, give them different first times."
    )
    names = dict(enumerate(unit["name"] for unit in system["units"]))
    chosen = choose("Unit", "unit tested", {name: name for name in names.values()}, width=300)
    index, form = list(names.values()).index(chosen), UnitForm(space, place="editor")
    unit, path = system["units"][index], (*ROOT, "units", index)
    shown = [key for key in UNSEEN_KEYS if key not in inert_inputs(space, index)]
    for column, key in zip(st.columns(len(UNSEEN_KEYS)), shown, strict=False):
        with column:
            form.field(Unit, (*path, key), declarations(Unit)[key])
    for number in range(len(unit["tests"])):
        with st.container(border=True):
            notes = list(declarations(ProofTest).items())
            for column, (key, note) in zip([*st.columns(2), *st.columns(2)], notes, strict=True):
                with column:
                    form.field(ProofTest, (*path, "tests", number, key), note)
            drop = _in_place(space, partial(unit["tests"].pop, number))
            st.button("Remove this test", widget_name(space, index, number, "drop"), on_click=drop, type="tertiary")
    interval = float(f"{space.scenario.mission_time / _TESTS_A_MISSION:.3g}")
    add = partial(unit["tests"].append, ProofTest.model_construct(interval=interval).model_dump())
    st.button("Add a test", on_click=_in_place(space, add), disabled=len(unit["tests"]) >= MOST_TESTS_A_UNIT)
    if len(names) > 1:
        _copy_to_others(space, system, unit)


def _in_place(space: Workspace, change: Callable[[], object]) -> Callable[[], None]:
    """A button's action that moves nothing, so that the chosen unit stays."""

    def act() -> None:
        change()
        space.check()

    return act


def _copy_to_others(space: Workspace, system: editing.Data, unit: editing.Data) -> None:
    others = {each["name"]: each for each in system["units"] if each is not unit}
    with st.container(horizontal=True, vertical_alignment="bottom"):
        key = widget_name(space, "copy tests", unit["name"], hash(tuple(others)))
        st.multiselect("Give the same tests and shares to", list(others), key=key)

        def apply() -> None:
            for name in st.session_state[key]:
                others[name] |= copy.deepcopy({each: unit[each] for each in (*UNSEEN_KEYS, "tests")})
            space.check()

        st.button("Copy", on_click=apply)


def trains_form(space: Workspace, system: editing.Data) -> None:
    st.caption(
        "A train is a group of units that starts and stops as one, and stands on a position's list as one entry. "
        "Make one from a unit, and then add units to it on the Units form or here."
    )
    free = editing.loose_units(system)
    for index, train in enumerate(system["trains"]):
        with st.container(horizontal=True, vertical_alignment="bottom"):
            name_box(space, "Train", (*ROOT, "trains", index))
            undo = reshaping(space, partial(editing.undo_train, system, train["name"]))
            st.button("Break it up", widget_name(space, index, "undo train"), on_click=undo)
        group(space, (*ROOT, "trains", index), [*editing.units_in(train), *free])
    if free:
        with st.container(horizontal=True, vertical_alignment="bottom"):
            unit = choose("New train in place of", "train from", {name: name for name in free}, width=240)
            st.button("Add a train", on_click=reshaping(space, partial(editing.add_train, system, unit)))


def teams_form(space: Workspace, system: editing.Data) -> None:
    st.caption(
        "A team repairs its own units; those that you add, or first give a repair, get a first-come team. "
        "Units in no team share the repair crews in the sidebar, by priority."
    )
    form, units = UnitForm(space, place="editor"), [unit["name"] for unit in system["units"]]
    for index in range(len(system["teams"])):
        path = (*ROOT, "teams", index)
        with st.container(border=True):
            with st.container(horizontal=True, vertical_alignment="bottom"):
                with st.container(width=190):
                    form.text("Team", (*path, "name"), LONGEST_NAME)
                members(space, "Repairs, in this order", (*path, "units"), units)
                drop = reshaping(space, partial(system["teams"].pop, index))
                st.button("Remove", widget_name(space, index, "drop team"), on_click=drop)
            for column, key in zip(st.columns(2), ("crews", "order"), strict=True):
                with column:
                    form.field(Team, (*path, key), declarations(Team)[key])
            if space.problem and space.problem.path == (*path, "units"):
                st.error(escape.markdown(space.problem.reason))
    st.button("Add a team", on_click=reshaping(space, partial(editing.add_team, system)))
