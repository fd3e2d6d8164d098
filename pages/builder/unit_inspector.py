"""The inspector for a unit, or for like units that are edited as one."""

from collections.abc import Callable
from functools import partial

import streamlit as st

from engine.formats.typed_numbers import read_number
from engine.models.system.components import MOST_TESTS_A_UNIT, ProofTest, Unit
from engine.models.system.editing import arranging, lookup
from engine.models.system.editing.design import Design
from engine.models.system.editing.parts import editable
from engine.models.system.editing.unit_fields import FIELDS, stagger
from engine.presentation.unit_summary import idle_tests, like_title, other_inputs
from engine.schema.parameters import Kind, get

from ..drawing import escape
from ..forms.widgets import bound
from ..state.session import Workspace
from . import cells
from .controls import LONGEST_NAME, ROOT, act, apply, system_of, text_box
from .unit_form import UnitForm, inert_inputs

_TESTS_A_MISSION = 12  # of a new test, to start from
_PLAIN = ("repair", "tests", "start_failure")  # these need no help, whose icon would be one more stop for Tab


def unit_inspector(space: Workspace, design: Design) -> None:
    like, system = design.like_units(), design.system
    indices = [lookup.index_of(system, "units", name) for name in like]
    unit, hidden = system["units"][indices[0]], inert_inputs(space, indices)
    name, count, needed = st.columns([2.2, 1, 1], gap="xsmall")
    with name:
        name_box(space, (len(like) > 1 and lookup.stem_of(like)) or str(design.selected))
    with count:
        if lookup.stand_together(system, like):
            _count_box(space, "How many", len(like), arranging.set_count)
    with needed:
        if len(like) == 1 or arranging.group_of(design):
            needed_box(space, design)
    keys = _main_fields(unit, hidden)
    with st.container(gap="xsmall"):
        for start in range(0, len(keys), 2):
            for column, key in zip(st.columns(2, gap="xsmall"), keys[start : start + 2], strict=False):
                with column:
                    _field(space, like[0], key)
    notes = [cells.shown(space, like[0], key).note for key in keys] + [idle_tests(system, unit)]
    if partners := [name for name in lookup.beta_partners(system, like[0]) if name not in like]:
        notes.append(f"It shares a beta factor, so its failures change with {', '.join(partners)}.")
    if folded := other_inputs(unit, keys, space.time_unit):
        notes.append(f"Also: {'; '.join(folded)}.")
    st.caption(escape.markdown(" ".join(filter(None, notes))))
    with st.container(horizontal=True, vertical_alignment="center"):
        if len(like) > 1:
            st.caption(escape.markdown(f"{like_title(like)} change as one."))
            st.button("Split them", on_click=act, args=(space, arranging.split), type="tertiary")
    more = st.expander("More inputs", key="more inputs", on_change="rerun")
    if more.open:
        with more:
            _more(UnitForm(space, like=like), like, indices[0], hidden)


def name_box(space: Workspace, name: str) -> None:
    selection = space.selection

    def rename(text: str) -> None:
        apply(space, partial(arranging.rename, name=text.strip()), selection)

    text_box(space, "Name", name, rename, max_chars=LONGEST_NAME)


def needed_box(space: Workspace, design: Design) -> None:
    path = arranging.group_of(design)
    group: lookup.Data = get(design.system, path) if path else {"needs": 1}
    _count_box(space, "Needed", len(group["of"]) if group["needs"] == "all" else group["needs"], arranging.set_needed)


def _count_box(space: Workspace, label: str, shown: int, action: Callable[[Design, int], None]) -> None:
    selection = space.selection

    def enter(text: str) -> None:
        count = int(read_number(text, Kind.COUNT).value)
        apply(space, lambda design: action(design, count), selection)

    text_box(space, label, str(shown), enter)


def _main_fields(unit: lookup.Data, hidden: list[str]) -> list[str]:
    """The shares that go unseen matter once there is a test to find them."""
    keys = ["life", "repair", "start_failure", "tests", "dormancy" if unit["dormancy"] else "standby_life"]
    if unit["tests"]:
        keys += ["standby_hidden", "hidden"]
    return [key for key in keys if key not in hidden]


def _field(space: Workspace, name: str, key: str) -> None:
    field, selection = FIELDS[key], space.selection

    def enter(text: str) -> None:
        like = lookup.like_units(editable(system_of(space)), str(selection.selected), space.apart)
        cells.put_text(space, like, key, text)

    text, unit = cells.shown(space, name, key).text, field.kind.unit(space.time_unit)
    text_box(
        space, field.label, text, enter, unit, help=None if key in _PLAIN else field.help, placeholder=field.or_null
    )


def _more(form: UnitForm, like: list[str], index: int, hidden: list[str]) -> None:
    space, path = form.space, (*ROOT, "units", index)
    form.fields(Unit, path, ["tests", *hidden])
    tests = get(space.draft, (*path, "tests"))
    for number in range(len(tests)):
        with st.container(border=True):
            st.caption(f"Test {number + 1}")
            form.fields(ProofTest, (*path, "tests", number), ["first"] if len(like) > 1 else [])
            others = [*tests[:number], *tests[number + 1 :]]
            st.button("Remove this test", f"remove test {number}", on_click=form.put, args=((*path, "tests"), others))
    if tests and len(like) > 1:
        firsts = {unit["tests"][0]["first"] for unit in space.draft["parameters"]["units"] if unit["name"] in like}

        def spread(staggered: bool) -> None:
            act(space, lambda design: stagger(design.system, like, staggered))

        st.checkbox("Stagger their tests", len(firsts) > 1, **bound("stagger", len(firsts) > 1, spread))
    new = ProofTest.model_construct(interval=float(f"{space.scenario.mission_time / _TESTS_A_MISSION:.3g}"))
    longer, is_full = [*tests, new.model_dump()], len(tests) >= MOST_TESTS_A_UNIT
    st.button("Add a test", on_click=form.put, args=((*path, "tests"), longer), disabled=is_full)
