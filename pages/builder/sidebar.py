"""The builder's sliders: one unit at a time, the switches, the causes and the crews."""

from functools import partial

import streamlit as st

from engine.errors import Path
from engine.models.system.parameters import CommonCause, Position, System, Unit
from engine.schema.parameters import Quantity, declarations

from ..drawing import escape
from ..forms.form import Form
from ..forms.widgets import choose
from .unit_cells import retry_cells

_ROOT: Path = ("parameters",)


def inputs(form: Form) -> None:
    space, system = form.space, form.space.draft["parameters"]
    if not system["units"]:
        return
    if retry_cells(space):
        st.rerun()
    inert = frozenset() if space.problem else space.scenario.parameters.inert()
    with st.expander("Units", expanded=True):
        names = dict(enumerate(unit["name"] for unit in system["units"]))
        index = choose("Unit to adjust", f"unit shown {space.generation}", names)
        hidden = [name for name in declarations(Unit) if ("units", index, name) in inert]
        form.fields(Unit, (*_ROOT, "units", index), hidden)
    switches = [n for n in range(len(system["positions"])) if ("positions", n, "switch_failure") not in inert]
    if switches:
        with st.expander("Switches"):
            for n in switches:
                _titled(form, system["positions"][n]["name"], (*_ROOT, "positions", n, "switch_failure"), Position)
    if system["common_causes"]:
        with st.expander("Common causes"):
            for n, cause in enumerate(system["common_causes"]):
                _titled(form, ", ".join(cause["units"]), (*_ROOT, "common_causes", n, "rate"), CommonCause)
    if any(unit["repair"] for unit in system["units"]):
        with st.expander("Repair"):
            field = partial(form.field, System)
            for name in ("crews", "fail_while_down"):
                field((*_ROOT, name), declarations(System)[name])


def _titled(form: Form, title: str, path: Path, owner: type[Position | CommonCause]) -> None:
    quantity = declarations(owner)[str(path[-1])]
    assert isinstance(quantity, Quantity)
    st.caption(escape.markdown(title))
    form.number(path, quantity)
