from collections.abc import Mapping

import streamlit as st

from engine.exhibits import Line, LineChart
from engine.numerics.arrays import Floats

from ..common import display
from ..common.time_range import end_box, result_until
from ..common.view import Page
from ..common.widgets import choose, switch

_MOST_LINES = 12
_WHOLE = "Whole system"


def show(page: Page) -> None:
    with st.container(horizontal=True, horizontal_alignment="distribute"):
        log = switch("Scale", "state scale", ("Linear", "Logarithmic")) == "Logarithmic"
        part = _WHOLE
        if page.result.parts:
            parts = {name: name for name in (_WHOLE, *page.result.parts)}
            part = choose("States of", page.key("part"), parts, label_visibility="collapsed", width=240)
        end = end_box(page)
    with display.problems_shown():
        result = result_until(page, end, log)
        states = result.parts.get(part, result.states)
        display.main_chart(states_chart(page, result.times, states, log), "states")
        likeliest = f" The chart has the {_MOST_LINES} likeliest of {len(states)}." * (len(states) > _MOST_LINES)
        st.caption(page.view.states_note + likeliest)
    display.diagram("Block diagram", page.view.block_diagram(page.parameters))
    page.view.state_diagram(page)


def states_chart(page: Page, times: Floats, states: Mapping[str, Floats], log: bool = False) -> LineChart:
    shown = sorted(states, key=lambda name: -states[name].max())[:_MOST_LINES]
    # Failed states take the warm colours, whatever their place in the list.
    failed, working = iter((5, 7, 6, 4)), iter(range(_MOST_LINES))
    lines = [
        Line(name, times, curve, next(failed, 7) if name.startswith("failed") else next(working))
        for name, curve in states.items()
        if name in shown
    ]
    return page.over_time("State probabilities", "Probability", lines, log)
