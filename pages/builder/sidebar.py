"""The builder's sliders: one unit at a time, the switches, the causes and the crews."""

import streamlit as st

from engine.models.system.components import CommonCause, Position, ProofTest, Team, Unit
from engine.models.system.parameters import System
from engine.models.system.structure import editing
from engine.schema.parameters import declarations

from ..drawing import escape
from ..forms.form import Form
from ..forms.widgets import choose
from .controls import ROOT
from .unit_cells import retry_cells
from .unit_form import UnitForm, inert_inputs


def inputs(shared: Form) -> None:
    space, system = shared.space, shared.space.draft["parameters"]
    if not system["units"]:
        return
    if retry_cells(space):
        st.rerun()
    form = UnitForm(space, shared.mean_times)
    _unit(form, system)
    inert = frozenset() if space.problem else space.scenario.parameters.inert()
    switches = [n for n in range(len(system["positions"])) if ("positions", n, "switch_failure") not in inert]
    if switches:
        with st.expander("Switches"):
            for n in switches:
                st.caption(escape.markdown(system["positions"][n]["name"]))
                form.fields(Position, (*ROOT, "positions", n), skip=["units"])
    if system["common_causes"]:
        with st.expander("Common causes"):
            for n, cause in enumerate(system["common_causes"]):
                st.caption(escape.markdown(", ".join(cause["units"])))
                keys = ["beta"] if given_by_beta(cause) else ["rate", "hidden"]
                for key in keys:
                    form.field(CommonCause, (*ROOT, "common_causes", n, key), declarations(CommonCause)[key])
    _repair(form, system)


def given_by_beta(cause: editing.Data) -> bool:
    return cause["beta"] is not None


def _unit(form: UnitForm, system: editing.Data) -> None:
    with st.expander("Units", expanded=True):
        names = dict(enumerate(unit["name"] for unit in system["units"]))
        index = choose("Unit to adjust", f"unit shown {form.space.generation}", names)
        if partners := editing.beta_partners(system, names[index]):
            st.caption(escape.markdown(f"It shares a beta factor, so its failures change with {', '.join(partners)}."))
        form.fields(Unit, (*ROOT, "units", index), ["tests", *inert_inputs(form.space, index)])
        for number in range(len(system["units"][index]["tests"])):
            with st.container(border=True):
                st.caption(f"Test {number + 1}")
                form.fields(ProofTest, (*ROOT, "units", index, "tests", number))
        st.caption("Add or remove its tests on the Build tab.")


def _repair(form: UnitForm, system: editing.Data) -> None:
    repaired = {unit["name"] for unit in system["units"] if unit["repair"]}
    if not (repaired or any(unit["tests"] for unit in system["units"])):
        return
    with st.expander("Repair"):
        for n, team in enumerate(system["teams"] if repaired else []):
            with st.container(border=True):
                st.caption(escape.markdown(team["name"]))
                form.fields(Team, (*ROOT, "teams", n), skip=["units"])
        teamless = repaired.difference(*(team["units"] for team in system["teams"]))
        for name in ("crews", "fail_while_down") if teamless else ("fail_while_down",):
            form.field(System, (*ROOT, name), declarations(System)[name])
