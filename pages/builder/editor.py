"""The Build tab: the diagram with its inspector, the table of units, and the templates."""

import streamlit as st

from engine import Scenario
from engine.models import MODELS
from engine.models.system.editing.arranging import BLANK
from engine.scenario import example_scenario

from ..drawing import display, escape
from ..forms.widgets import switch
from ..state.session import Workspace, settings
from ..tabs.view import Page
from .actions import action_buttons
from .canvas import canvas
from .controls import design_of, show_refusal
from .inspector import inspector
from .unit_table import unit_table

_VIEWS = ("Diagram", "Table", "Templates")
_COLUMNS = 3


def editor(space: Workspace, page: Page | None) -> None:
    with st.container(horizontal=True, vertical_alignment="center"):
        view = switch("Show", "system builder view", _VIEWS)
        st.button("Start blank", on_click=_start, args=(space, example_scenario("system", BLANK)), type="tertiary")
    if view == "Table":
        unit_table(space)
    elif view == "Templates":
        _gallery(space)
    else:
        design = design_of(space)
        action_buttons(space, design)
        show_refusal()
        left, right = st.columns([3, 2])
        with right, st.container(key="inspector", gap="xsmall"):  # first, since the colours can take a moment
            inspector(space, design)
        with left:
            canvas(space, design, page)


def _start(space: Workspace, scenario: Scenario) -> None:
    """Nothing of the system before it stays."""
    space.load(scenario)
    space.baseline, space.fits = None, {}
    settings().pop("system builder view", None)


def _gallery(space: Workspace) -> None:
    st.caption("A template replaces the whole system. Undo brings yours back.")
    templates = [example_scenario("system", example) for example in MODELS["system"].examples]
    for start in range(0, len(templates), _COLUMNS):
        for column, template in zip(st.columns(_COLUMNS, border=True), templates[start:], strict=False):
            with column:
                st.button(
                    escape.markdown(template.name), on_click=_start, args=(space, template), width="stretch", wrap=True
                )
                display.blocks(template, most_width=30)
