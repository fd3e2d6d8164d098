"""The frame that every model page shares: sidebar, headline figures and tabs."""

import streamlit as st

from engine import InputError, Scenario
from engine.formatting import measure_text, short
from engine.measures import MEASURES, method_text
from engine.models import MODELS
from engine.scenario import MISSION_TIME, example_scenario

from ..tabs import TABS
from . import display, escape
from .inputs import Form
from .results import solved
from .session import Workspace, kept, workspace
from .view import Page, View
from .widgets import pick, setting


def model_page(view: View) -> None:
    model, space = MODELS[view.model], workspace(view.model)
    with st.sidebar:
        _sidebar(view, space)
    st.title(model.title, anchor=False)
    st.markdown(model.summary)
    if space.problem:
        st.error(f"No figures until this input is corrected. {escape.markdown(str(space.problem))}")
        return
    try:
        page = Page(view, space, space.scenario, solved(view, space.scenario))
    except InputError as error:
        display.problem(error)
        return
    _headline(page)
    _tabs(page)


def _sidebar(view: View, space: Workspace) -> None:
    model = MODELS[view.model]
    examples: dict[str, Scenario] = kept(
        f"examples {model.key}", lambda: {e.key: example_scenario(model.key, e) for e in model.examples}
    )
    current = next((key for key, scenario in examples.items() if scenario == space.scenario), None)
    pick(
        "Example",
        f"{model.key} example",
        {key: scenario.name for key, scenario in examples.items()},
        None if space.problem else current,
        lambda key: space.load(examples[key]),
        placeholder="Your own inputs; pick one to start again",
    )
    mean_times, binding = setting("mean times", False)
    form = Form(space, mean_times)
    form.number(("mission_time",), MISSION_TIME)
    st.toggle("Enter rates as mean times", mean_times, **binding)
    form.groups(model.parameters, ("parameters",))
    with st.expander("Name and time unit"):
        form.text("Name", ("name",), 200)
        form.text("Time unit (a label; it converts nothing)", ("time_unit",), 40)


def _headline(page: Page) -> None:
    result = page.result
    names = [name for name in page.view.headline if name in result.measures][:4]
    mission = (
        f"{short(page.scenario.mission_time)} {page.unit}" if page.unit else f"t = {short(page.scenario.mission_time)}"
    )
    with st.container(horizontal=True):
        for name in names:
            measure = MEASURES[name]
            label = f"{name[8:].capitalize()} at {mission}" if name.startswith("mission_") else measure.label
            value = measure_text(result, name, page.unit)
            with st.container(width="stretch", border=True, key=f"headline-{name}"):
                st.metric(escape.markdown(label), escape.markdown(value), help=measure.help)
    accuracy, _, proviso = result.accuracy.partition(", for ")
    note = f"Solved by {method_text(result.method)}; {accuracy}. {page.view.note(page.parameters)}"
    st.caption(note, help=f"That error holds for {proviso}." if proviso else None)
    with st.container():
        for warning in result.warnings:
            st.warning(escape.markdown(warning))


def _tabs(page: Page) -> None:
    opened, binding = setting(page.key("tab"), "Reliability")
    for tab, show in zip(st.tabs(list(TABS), default=opened, **binding), TABS.values(), strict=True):
        if tab.open:
            with tab, display.problems_shown():
                show(page)
