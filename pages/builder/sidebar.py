"""The builder's sliders: one set of like units at a time, the switches, the links and the crews."""

from functools import partial

import streamlit as st

from engine.models.system.components import CommonCause, Dependency, Position, ProofTest, Team, Unit
from engine.models.system.editing import lookup
from engine.models.system.editing.parts import without_a_team
from engine.models.system.parameters import System
from engine.presentation.unit_summary import like_title
from engine.schema.parameters import declarations

from ..drawing import escape
from ..forms.form import Form
from ..forms.widgets import pick
from ..state.session import settings
from .controls import ROOT, design_of, select
from .unit_form import UnitForm, inert_inputs


def inputs(shared: Form) -> None:
    space, system = shared.space, shared.space.draft["parameters"]
    if settings().get("system tab") == "Build":
        st.caption("Click a block to edit it. On the other tabs its sliders are here.")
        return
    _unit(shared)
    form, inert = UnitForm(space, shared.mean_times), space.scenario.parameters.inert()
    switches = [n for n in range(len(system["positions"])) if ("positions", n, "switch_failure") not in inert]
    if switches:
        with st.expander("Switches"):
            for n in switches:
                st.caption(escape.markdown(system["positions"][n]["name"]))
                form.fields(Position, (*ROOT, "positions", n), skip=["units"])
    if system["common_causes"] or system["dependencies"]:
        with st.expander("Common causes and dependencies" if system["dependencies"] else "Common causes"):
            for key in ("common_causes", "dependencies"):
                for n, link in enumerate(system[key]):
                    st.caption(escape.markdown(f"{key[0].upper()}{n + 1}: {', '.join(link['units'])}"))
                    link_sliders(form, key, n)
    if lookup.is_repaired(system) or any(unit["tests"] for unit in system["units"]):
        with st.expander("Repair"):
            for n, team in enumerate(system["teams"] if lookup.is_repaired(system) else []):
                st.caption(escape.markdown(team["name"]))
                form.fields(Team, (*ROOT, "teams", n), skip=["units"])
            system_sliders(form)


def link_sliders(form: Form, key: str, index: int) -> None:
    link, kind = form.space.draft["parameters"][key][index], Dependency if key == "dependencies" else CommonCause
    names = ["probability"] if kind is Dependency else ["beta"] if link["beta"] is not None else ["rate", "hidden"]
    for name in names:
        form.field(kind, (*ROOT, key, index, name), declarations(kind)[name])


def system_sliders(form: Form) -> None:
    system = form.space.draft["parameters"]
    teamless = any(unit["repair"] for unit in system["units"] if unit["name"] in without_a_team(system))
    for name in ("crews", "fail_while_down") if teamless else ("fail_while_down",):
        form.field(System, (*ROOT, name), declarations(System)[name])


def _unit(shared: Form) -> None:
    space = shared.space
    design = design_of(space)
    sets = {own[0]: own for own in lookup.like_sets(design.system, space.apart)}
    like = design.like_units() or next(iter(sets.values()))
    indices = [lookup.index_of(design.system, "units", name) for name in like]
    form, path = UnitForm(space, shared.mean_times, like), (*ROOT, "units", indices[0])
    with st.expander("Units", expanded=True):
        titles = {name: like_title(own) for name, own in sets.items()}
        pick("Unit to adjust", f"unit shown {hash(tuple(titles.values()))}", titles, like[0], partial(select, space))
        if partners := [name for name in lookup.beta_partners(design.system, like[0]) if name not in like]:
            st.caption(escape.markdown(f"It shares a beta factor, so its failures change with {', '.join(partners)}."))
        form.fields(Unit, path, ["tests", "failed_at_start", "fails_by_itself", *inert_inputs(space, indices)])
        for number in range(len(space.draft["parameters"]["units"][indices[0]]["tests"])):
            with st.container(border=True):
                st.caption(f"Test {number + 1}")
                form.fields(ProofTest, (*path, "tests", number), ["first"] if len(like) > 1 else [])
        st.caption("Split like units, or add tests, on the Build tab.")
