import streamlit as st

from engine import Result, Scenario
from engine.presentation.exhibits import LineChart
from engine.presentation.result_charts import MOST_LINES, states_chart

from ..drawing import display
from ..forms.number_box import box_row
from ..forms.widgets import choose, switch
from .notes import notes
from .time_range import end_box, result_until, show_live
from .view import Page

_WHOLE = "Whole system"


def show(page: Page) -> None:
    with display.problems_shown():
        with box_row(page.space, horizontal_alignment="distribute") as row:
            log = switch("Scale", page.key("scale"), ("Linear", "Logarithmic")) == "Logarithmic"
            part = _WHOLE
            if page.result.parts:
                parts = {name: name for name in (_WHOLE, *page.result.parts)}
                part = choose("States of", page.key("part"), parts, label_visibility="collapsed", width=240)
            end = end_box(page, row)
        result = result_until(page, end, log)
        states = result.parts.get(part, result.states)

        def chart(scenario: Scenario, own: Result, pinned: Result | None) -> LineChart:
            before = pinned.parts.get(part, pinned.states if part == _WHOLE else {}) if pinned else None
            return states_chart(scenario, own.times, own.states if part == _WHOLE else own.parts[part], log, before)

        show_live(page, result, "states", chart)
        remarks = ["Cool colours are up, and warm ones down.", page.view.states_note]
        if len(states) > MOST_LINES:
            remarks.append(f"The chart has the {MOST_LINES} likeliest of {len(states)}.")
        if page.baseline:
            remarks.append("Dotted lines are the baseline.")
        if result.standard_errors:
            remarks.append(
                "Simulated states are shares of the histories: one that shows as 0 was not seen, but may occur."
            )
        st.caption(" ".join(remarks))
    notes(page)
    page.view.state_diagram(page)
