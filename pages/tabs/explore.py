import streamlit as st

from engine.analysis.goal_seek import goal_seek
from engine.analysis.inputs import changes_for
from engine.presentation.goal_seek import goal_finding
from engine.presentation.wording import Wording

from ..forms.number_box import box_row
from ..forms.widgets import switch
from . import compare, uncertainty
from .tools import finding, input_box, measure_box, studied, target_box
from .view import Page


def show(page: Page) -> None:
    tools = {"Goal seek": _goal_seek, "Compare": compare.show, "Uncertainty": uncertainty.show}
    tools[switch("Tool", page.key("explore tool"), list(tools))](page)


def _goal_seek(page: Page) -> None:
    with box_row(page.space) as row:
        measure = measure_box(page)
        target = target_box(page, row, measure)
        number = input_box(page, "By changing", "sought")
    if target is None:
        st.info("Enter a target.")
        return
    goal = studied(page, measure, ("goal", number.path, target), lambda each: goal_seek(each, number, target))
    finding(goal_finding(Wording(measure, page.unit), goal))

    def use() -> None:
        for path, value in changes_for(page.scenario, {number.path: goal.value}).items():
            page.space.put(path, value)

    if goal.reached and goal.value != number.value:
        st.button("Use this value", on_click=use)
