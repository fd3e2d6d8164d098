"""The buttons beside a page's title: lessons, the baseline, opening and sharing."""

from collections.abc import Callable
from functools import partial

import streamlit as st

from engine import InputError, read_scenario
from engine.formats.as_system import as_system
from engine.models import MODELS
from engine.models.base.model import Lesson
from engine.papers.lessons import baseline_of, scenario_of
from engine.presentation.problems import problem_text

from ..drawing import escape
from ..state.address import open_scenario
from ..state.session import Workspace, settings
from ..tabs.tools import pin_button
from ..tabs.view import Page
from .sharing import share_menu
from .undo import undo_buttons


def toolbar(space: Workspace, page: Page | None) -> None:
    """`page` is None while there are no figures."""
    undo_buttons(space.history, space.move, unrecorded=space.problem is not None)
    if MODELS[space.scenario.model].lessons:
        _menu("Lessons", space, partial(_lessons, space))
    pin_button(space, "toolbar", usable=page is not None)
    _menu("Open", space, partial(_open, space))
    _menu("Share", space, partial(share_menu, space, page))


def _menu(label: str, space: Workspace, content: Callable[[], None]) -> None:
    # The generation in the key closes the menu when it has loaded something.
    menu = st.popover(label, key=f"{label} menu {space.scenario.model} {space.generation}", on_change="rerun")
    if menu.open:
        with menu, st.container(width=400):
            content()


def _lessons(space: Workspace) -> None:
    def start(lesson: Lesson) -> None:
        space.load(scenario_of(lesson))
        space.baseline, space.lesson = baseline_of(lesson), (lesson, space.scenario)
        settings()[f"{space.scenario.model} tab"] = "Reliability"

    for lesson in MODELS[space.scenario.model].lessons:
        st.button(lesson.question, on_click=start, args=(lesson,), width="stretch")
    st.caption("A lesson replaces this page's inputs and baseline.")


def _open(space: Workspace) -> None:
    key = f"upload {space.scenario.model} {space.generation}"

    def load() -> None:
        if file := st.session_state[key]:
            try:
                notes: list[str] = []
                scenario = read_scenario(file.getvalue(), notes.append)
                if file.name.lower().endswith(".dft"):
                    notes.append("A fault tree has no mission time, so it is set to 1. Change it in the sidebar.")
                open_scenario(scenario, notes)
                space.generation += 1
            except InputError as error:
                st.session_state["upload problem"] = error

    st.file_uploader(
        "A scenario file for any model, or a Galileo .dft file", key=key, on_change=load, max_upload_size=1
    )
    if problem := st.session_state.pop("upload problem", None):
        st.error(escape.markdown(f"The file was not opened. {problem_text(problem)}."))


def builder_button(page: Page) -> None:
    st.button(
        "Open in the builder",
        on_click=lambda: open_scenario(as_system(page.scenario)),
        help="To add units, spares or repair.",
    )
