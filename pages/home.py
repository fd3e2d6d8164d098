import streamlit as st

from engine.models import MODELS
from engine.scenario import example_scenario
from pages.drawing import display
from pages.drawing.manual import sections
from pages.state.address import open_link
from pages.views import VIEWS

if not open_link():
    st.stop()

st.container(key="home-title").title("Standby Lab", anchor=False)
st.markdown(
    "**How reliable is a system with standby spares, and what should you improve?** Draw your own plant, with its "
    "hidden failures, tests and crews, or pick a published model that looks like it, and move the sliders. You get "
    "the chance of surviving a mission, the downtime, the best step to take, and a simulation to check them by."
)

views = sorted(VIEWS.values(), key=lambda view: view.editor is None)
for start in range(0, len(views), 3):
    for column, view in zip(st.columns(3, border=True), views[start : start + 3], strict=False):
        model = MODELS[view.model]
        with column:
            st.page_link(f"{model.key}.py", label=f"**{model.title}** →")
            with st.container(height=120, border=False, vertical_alignment="center", horizontal_alignment="center"):
                display.blocks(example_scenario(model.key, model.examples[0]), most_height=115)
            st.markdown(model.summary)

st.header("Which model fits my system?", anchor=False)
for key, view in VIEWS.items():
    with st.container(horizontal=True, vertical_alignment="center"):
        st.page_link(f"{key}.py", label=f"**{MODELS[key].title}** →", width=190)
        st.markdown(f"when {view.fits}.", width="stretch")

with st.container(horizontal=True, vertical_alignment="center"):
    st.page_link("fit.py", label="**Fit life data** →", width=190)
    st.markdown("first, when you have records of failures and survivors but no distribution yet.", width="stretch")

st.header("Words you will meet", anchor=False)
st.markdown(sections("terms")["Terms"])
