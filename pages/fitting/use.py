"""Putting a fit into a model."""

import streamlit as st

from engine.life_data import Fit
from engine.life_data.fitting.places import places
from engine.models import MODELS

from ..drawing import escape
from ..forms.widgets import choose
from ..state.session import workspace


def use_fit(fit: Fit) -> None:
    offered = {key: found for key in MODELS if (found := places(workspace(key).scenario, fit))}
    model = choose("Use this fit for…", "fit model", {key: MODELS[key].title for key in offered}, width=190)
    space, by_path = workspace(model), {place.path: place for place in offered[model]}
    unit = space.scenario.time_unit
    about = escape.markdown(
        f"The data's times are taken to be in {unit or 'the time unit of that page'}; nothing is converted."
    )
    label = f"As (times in {escape.markdown(unit)})" if unit else "As"
    place = by_path[choose(label, f"fit place {model}", {p: each.label for p, each in by_path.items()}, help=about)]

    def use() -> None:
        space.put(place.path, place.value(fit))
        space.fits[place] = fit
        st.session_state["go to"] = model

    blocked = "Correct the input that is not valid on that page first." if space.problem else None
    st.button("Use it", on_click=use, type="primary", disabled=bool(blocked), help=blocked)
