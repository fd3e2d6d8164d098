"""The frame that every model page shares: sidebar, headline figures and tabs."""

from dataclasses import replace
from functools import partial
from typing import Any

import streamlit as st

from engine import Scenario
from engine.models import MODELS
from engine.papers import PAPERS
from engine.presentation.curves import against_baseline
from engine.presentation.formatting import measure_text
from engine.scenario import LONGEST_NAME, LONGEST_UNIT, MISSION_TIME, example_scenario
from engine.schema.digits import short
from engine.schema.measures import MEASURES, method_text

from ..drawing import display, escape
from ..forms.form import Form
from ..forms.widgets import bound, pick, setting
from ..state.address import follow_redirect, open_link, write_address
from ..state.session import Workspace, kept, settings, workspace
from ..tabs import TABS
from ..tabs.results import solved
from ..tabs.view import Page, View
from .toolbar import lesson_note, toolbar

_HEADLINE_FIGURES = 4  # as many as fit in one row on a laptop


def model_page(view: View) -> None:
    follow_redirect(view.model)
    if not open_link(view.model):
        return
    space = workspace(view.model)
    tab = wished if (wished := settings().get(f"{view.model} tab")) in tab_names(view) else "Reliability"
    # The sidebar is most of a redraw's work. Once it is on the screen, the chart goes first.
    shown = (view.model, space.generation)
    chart_first = tab == "Reliability" and st.session_state.get("sidebar shown") == shown
    if not chart_first:
        _sidebar(view, space)
        st.session_state["sidebar shown"] = shown
    try:
        _body(view, space, tab)
    except Exception:
        if chart_first:
            _sidebar(view, space)  # so that the input can be taken back
        raise
    if chart_first:
        _sidebar(view, space)


def _body(view: View, space: Workspace, tab: str) -> None:
    model = MODELS[view.model]
    top = st.container(horizontal=True, vertical_alignment="center")
    top.title(model.title, anchor=False)
    st.markdown(model.summary)
    with st.container():
        write_address(space, tab)
        page = _solve(view, space)
        lesson_note(space)
        for note in space.notes:
            st.warning(escape.markdown(note))
    with top:
        toolbar(space, page)
    with st.container():
        if page:
            _headline(page)
    if page or view.editor:
        _tabs(view, space, page, tab)


def tab_names(view: View) -> list[str]:
    names = [name for name in TABS if name != "Paper" or view.model in PAPERS]
    return ["Build", *names] if view.editor else names


def _solve(view: View, space: Workspace) -> Page | None:
    if space.problem:
        st.error(f"No figures until this input is corrected. {escape.markdown(str(space.problem))}")
        return None
    page = None
    with display.problems_shown():
        page = Page(view, space, space.scenario, solved(view, space.scenario))
        if space.baseline:
            page = replace(page, baseline=solved(view, space.baseline, page.result.times))
    return page


def _sidebar(view: View, space: Workspace) -> None:
    with st.sidebar:
        _inputs(view, space)


def _inputs(view: View, space: Workspace) -> None:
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
    mean_times, binding = setting("mean times", default=False)
    form = Form(space, mean_times)
    form.number(("mission_time",), MISSION_TIME)
    st.toggle("Enter rates as mean times", mean_times, **binding)
    if view.inputs:
        view.inputs(form)
    else:
        form.groups(model.parameters, ("parameters",))
    with st.expander("Name and time unit"):
        form.text("Name", ("name",), LONGEST_NAME)
        form.text("Time unit", ("time_unit",), LONGEST_UNIT)
        st.caption("A typed 5 years or 2/yr is converted to this unit. Changing the unit converts no number.")


def _headline(page: Page) -> None:
    result = page.result
    names = [name for name in page.view.headline if name in result.measures][:_HEADLINE_FIGURES]
    mission = (
        f"{short(page.scenario.mission_time)} {page.unit}" if page.unit else f"t = {short(page.scenario.mission_time)}"
    )
    with st.container(horizontal=True):
        for name in names:
            measure = MEASURES[name]
            label = (
                f"{name.removeprefix('mission_').capitalize()} at {mission}"
                if name.startswith("mission_")
                else measure.label
            )
            value = _unbroken(measure_text(result, name, page.unit))
            with st.container(width="stretch", border=True, key=f"headline-{name}"):
                st.metric(escape.markdown(label), escape.markdown(value), help=measure.help, **_change(page, name))
    accuracy, _, proviso = result.accuracy.partition(", for ")
    note = f"Solved by {method_text(result.method)}; {_unbroken(accuracy)}. {page.view.note(page.parameters)}"
    st.caption(note, help=f"That error holds for {proviso}." if proviso else None)
    with st.container():
        for warning in result.warnings:
            st.warning(escape.markdown(warning))
        pinned = page.space.baseline
        if pinned and (pinned.mission_time, pinned.time_unit) != (page.scenario.mission_time, page.unit):
            own = f"The baseline has its own mission: {short(pinned.mission_time)} {pinned.time_unit}".strip()
            if pinned.time_unit != page.unit:
                own += ". Its unit of time differs, so no changes are shown"
            st.caption(escape.markdown(f"{own}."))


def _unbroken(text: str) -> str:
    """No line break inside 1e-8."""
    return text.replace("e-", "e-\u2060")


def _change(page: Page, name: str) -> dict[str, Any]:
    """The arguments that show a figure's change against the baseline."""
    if not (page.baseline and page.space.baseline):
        return {}
    text, sign = against_baseline(name, (page.scenario, page.result), (page.space.baseline, page.baseline))
    if not sign:
        return {"delta": text or None, "delta_color": "off", "delta_arrow": "off"}
    colour = "green" if sign == MEASURES[name].sense else "red"
    return {"delta": text, "delta_color": colour, "delta_arrow": "up" if sign > 0 else "down"}


def _tabs(view: View, space: Workspace, page: Page | None, opened: str) -> None:
    key, names = f"{view.model} tab", tab_names(view)
    binding = bound(key, opened, partial(settings().__setitem__, key))
    for tab, name in zip(st.tabs(names, default=opened, **binding), names, strict=True):
        if tab.open:
            with tab, display.problems_shown():
                if name == "Build" and view.editor:
                    view.editor(space)
                elif page:
                    TABS[name](page)
