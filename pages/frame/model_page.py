"""The frame that every model page shares: sidebar, headline figures and tabs."""

from dataclasses import replace
from functools import partial

import streamlit as st

from engine import Scenario
from engine.models import MODELS
from engine.papers import PAPERS
from engine.presentation.diagram.layout import laid_out
from engine.presentation.diagram.of_scenario import diagram_of
from engine.presentation.problems import problem_text
from engine.scenario import LONGEST_NAME, LONGEST_UNIT, MISSION_TIME, example_scenario

from ..drawing import display, escape
from ..forms.form import Form
from ..forms.widgets import bound, pick, setting
from ..state.address import follow_redirect, open_link, write_address
from ..state.live import start_offers
from ..state.session import Workspace, kept, settings, workspace
from ..tabs import TABS, WITH_OWN_NOTES
from ..tabs.notes import notes
from ..tabs.results import do_work_put_off, forget_work_put_off, solved
from ..tabs.view import Page, View
from .headline import headline
from .previews import live_sliders
from .toolbar import toolbar
from .undo import undo_script

_DIAGRAM_WIDTH = 36  # in ems


def model_page(view: View) -> None:
    follow_redirect(view.model)
    if not open_link(view.model):
        return
    space = workspace(view.model)
    forget_work_put_off()
    start_offers()
    space.history.record(space.step())
    tab = wished if (wished := settings().get(f"{view.model} tab")) in tab_names(view) else "Reliability"
    # The sidebar is most of a redraw's work. Once it is on the screen, the chart goes first.
    shown = (view.model, space.generation)
    settings()[f"{view.model} tab"] = tab
    chart_first = tab == "Reliability" and st.session_state.get("sidebar shown") == shown
    if not chart_first:
        _sidebar(view, space)
        st.session_state["sidebar shown"] = shown
    try:
        with st.container(gap="xxsmall", key="body"):
            _body(view, space, tab)
    except Exception:
        if chart_first:
            _sidebar(view, space)  # so that the input can be taken back
        raise
    if chart_first:
        _sidebar(view, space)
    live_sliders(laid_out(diagram_of(space.scenario), _DIAGRAM_WIDTH).boxes)
    with display.problems_shown():
        do_work_put_off()


def _body(view: View, space: Workspace, tab: str) -> None:
    model = MODELS[view.model]
    top = st.container(horizontal=True, vertical_alignment="center", gap="xsmall", key="top")
    top.title(model.title, anchor=False)
    lesson = space.open_lesson
    st.markdown(f"**Lesson: {lesson.question}** The answer is below the chart." if lesson else model.summary)
    with st.container(key="messages"):
        address = st.container()
        if space.toast:
            st.toast(escape.markdown(space.toast), duration="long")
            space.toast = ""
        page = _solve(view, space)
        for note in space.notes:
            st.warning(escape.markdown(note))
    with top:
        toolbar(space, page)
    with st.container(gap="xxsmall"):
        if page:
            headline(page)
    space.open_study = None
    if page or view.editor:
        _tabs(view, space, page, tab)
    with address:  # last, since it holds the tab's study
        query = write_address(space, tab)
        undo_script(view.model, space.history, space.move, query, unrecorded=space.problem is not None)


def tab_names(view: View) -> list[str]:
    names = [name for name in TABS if name != "Paper" or view.model in PAPERS]
    return ["Build", *names] if view.editor else names


def _solve(view: View, space: Workspace) -> Page | None:
    if space.problem:
        stale = "**Stale: the figures and charts are those of the last valid inputs.** Correct this, or undo it."
        with st.container(key="stale"):
            st.error(f"{stale} {escape.markdown(problem_text(space.problem, space.draft))}")
    page = None
    with display.problems_shown():
        page = Page(view.adapt(view, space.scenario.parameters), space, space.scenario, solved(view, space.scenario))
        if space.baseline:
            page = replace(page, baseline=solved(view, space.baseline, page.result.times))
    return page


def _sidebar(view: View, space: Workspace) -> None:
    with st.sidebar:
        with st.container(key="inputs-diagram"):
            if settings()[f"{view.model} tab"] != "Build":
                display.blocks(space.scenario, _DIAGRAM_WIDTH, most_height=148)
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


def _tabs(view: View, space: Workspace, page: Page | None, opened: str) -> None:
    key, names = f"{view.model} tab", tab_names(view)
    binding = bound(key, opened, partial(settings().__setitem__, key))
    for tab, name in zip(st.tabs(names, default=opened, **binding), names, strict=True):
        if tab.open:
            with tab, display.problems_shown():
                if name == "Build" and view.editor:
                    view.editor(space, page)
                elif page:
                    TABS[name](page)
            if page and name not in WITH_OWN_NOTES:
                with tab:
                    notes(page)
