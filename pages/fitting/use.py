"""Putting a fit into a model."""

import streamlit as st

from engine.life_data import Fit, LifeBound, StartChance
from engine.life_data.fitting.places import Fitted, FittedLife, changes, places
from engine.models import MODELS
from engine.schema.parameters import put
from engine.schema.time_units import hours_in, same_unit

from ..drawing import escape
from ..forms.widgets import choose, setting
from ..state.session import workspace


def use_fit(fit: Fit | LifeBound | StartChance, unit: str) -> None:
    def for_model(model: str) -> Fitted:
        return fit if isinstance(fit, StartChance) else FittedLife.of(fit, unit, workspace(model).scenario.time_unit)

    offered = {key: found for key in MODELS if (found := places(workspace(key).scenario, for_model(key)))}
    if not offered:
        st.info("No model has a spare that is started. Add one under Build a system, and come back.")
        return
    with st.container(horizontal=True, vertical_alignment="bottom"):
        titles = {key: MODELS[key].title for key in offered}
        model = choose(
            "Use it for…", "fit model", titles, "system" if isinstance(fit, StartChance) else None, width=190
        )
        space, fitted = workspace(model), for_model(model)
        by_label = {place.label: place for place in offered[model]}
        labels, binding = setting(f"fit places {model} {hash(tuple(by_label))}", list(by_label)[:1])
        st.multiselect("As", list(by_label), labels, help="Like units share the fit, and its uncertainty.", **binding)

        def use() -> None:
            for place, value in changes(space.scenario, [by_label[label] for label in labels], fitted).items():
                put(space.draft, place.path, value)
                space.fits[place] = fitted
            space.check()
            space.toast = f"The fit is now in: {', '.join(labels)}."
            st.session_state["go to"] = model

        blocked = "Correct the input that is not valid on that page first." if space.problem else None
        st.button("Use it", on_click=use, type="primary", disabled=bool(blocked or not labels), help=blocked)
    if not isinstance(fit, StartChance):
        _say_units(unit, space.scenario.time_unit)


def _say_units(unit: str, wanted: str) -> None:
    if not (hours_in(unit) and hours_in(wanted)):
        text = f"The records' times are taken to be in {wanted or 'the time unit of that page'}; nothing is converted."
        st.caption(escape.markdown(text if unit else f"{text} If they are not, set their unit in the sidebar."))
    elif not same_unit(unit, wanted):
        st.caption(escape.markdown(f"The fit is converted from {unit} to {wanted}, the time unit of that page."))
