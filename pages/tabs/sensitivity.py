from dataclasses import replace
from functools import partial

import streamlit as st

from engine.analysis.inputs import levers_of, spaced
from engine.analysis.sensitivity import Swing, derivatives, tornado
from engine.analysis.sweeps import Axis, Sweep, sweep
from engine.presentation.sensitivity import (
    FIRST_BARS,
    MOST_BARS,
    derivative_finding,
    derivative_table,
    tornado_chart,
    tornado_finding,
)
from engine.presentation.sweeps import contour_map, sweep_chart, sweep_finding
from engine.presentation.wording import Wording

from ..drawing import display
from ..forms.number_box import box_row
from ..forms.widgets import choose, switch, tick
from .tools import finding, input_box, measure_box, optional_input_box, range_boxes, studied
from .view import Page

_SWINGS = {share: f"±{share:.0%}" for share in (0.05, 0.1, 0.2, 0.5)}
# Each point is a solution of its own, so these keep a tool to about a hundred.
_SWEEP_POINTS, _SWEEP_CURVES, _CONTOUR_POINTS = 21, 4, 11


def show(page: Page) -> None:
    tools = {"Derivatives": _derivatives, "Sweep": _sweep, "Contour map": _contour, **page.view.tools}
    with st.container(horizontal=True, vertical_alignment="bottom"):
        tool = switch("Tool", page.key("sensitivity tool"), ["Tornado", *tools])
        measure = "" if tool in page.view.own_measure else measure_box(page)
        if tool == "Tornado":
            swing = choose("Swing", "swing", _SWINGS, default=0.2, width=110)
    if tool == "Tornado":
        _tornado(page, measure, swing)
    else:
        tools[tool](page, measure)


def _tornado(page: Page, measure: str, swing: float) -> None:
    words, has_like = Wording(measure, page.unit), levers_of(page.scenario, True) != levers_of(page.scenario, False)
    shown, options = st.container(), st.container(horizontal=True)
    with options:
        together = has_like and tick("Move like units together", "like together", default=True)
        more = tick("More bars", "more bars", default=False)
        ideal = tick("Inputs that are ideal already", "ideal inputs", default=False)

    def swings(ideal: bool) -> list[Swing]:
        study = partial(tornado, swing=swing, together=together, ideal=ideal)
        return studied(page, measure, (swing, together, ideal), study)

    most = MOST_BARS if more else FIRST_BARS
    with shown:
        found = swings(ideal=False)
        finding(tornado_finding(words, found))
        display.show(tornado_chart(words, found, most), "tornado", titled=len(found) > most)
    if ideal and (slips := swings(ideal=True)):
        chart = replace(tornado_chart(words, slips, most), title="What a slip from the ideal would cost")
        display.show(chart, "slips")
    elif ideal:
        st.info("No input is at its ideal, such as a coverage of 1.")
    st.caption(
        f"One input moves at a time. A rate or a time moves by {swing:.0%}, a count by one, and a probability by "
        f"{swing:.0%} of its distance from 0 or 1 (by {swing / 10:g} if it is there). Hover for the values. "
        "Whiskers, where there are any, are one standard error of a simulation with common random numbers."
    )


def _derivatives(page: Page, measure: str) -> None:
    words, slopes = Wording(measure, page.unit), studied(page, measure, "derivatives", derivatives)
    display.show(derivative_table(words, slopes), "derivatives", titled=False)
    finding(derivative_finding(words, slopes))
    st.caption(
        "An elasticity is the per cent change in the measure for a 1% rise in the input. An input that is 0 has "
        "none, however much it would matter: see its derivative, or the tornado."
    )


def _swept(page: Page, measure: str, first: Axis, second: Axis | None) -> Sweep:
    key = tuple(axis and (axis[0].path, axis[1].tobytes()) for axis in (first, second))
    return studied(page, measure, ("sweep", key), lambda evaluator: sweep(evaluator, first, second))


def _sweep(page: Page, measure: str) -> None:
    with box_row(page.space) as row:
        number = input_box(page, "Vary", "swept")
        ends = range_boxes(page, row, number, "sweep")
        other = optional_input_box(page, "One curve for each value of", "family")
        other_ends = range_boxes(page, row, other, "family") if other else (None, None)
    first = number, spaced(number, *ends, _SWEEP_POINTS)
    second = (other, spaced(other, *other_ends, _SWEEP_CURVES)) if other else None
    words, found = Wording(measure, page.unit), _swept(page, measure, first, second)
    display.main_chart(sweep_chart(words, found), "sweep")
    finding(sweep_finding(words, found))


def _contour(page: Page, measure: str) -> None:
    with box_row(page.space) as row:
        across = input_box(page, "Across", "across")
        across_ends = range_boxes(page, row, across, "across")
        up = input_box(page, "Up", "up", default=1)
        up_ends = range_boxes(page, row, up, "up")
    first = across, spaced(across, *across_ends, _CONTOUR_POINTS)
    second = up, spaced(up, *up_ends, _CONTOUR_POINTS)
    words, found = Wording(measure, page.unit), _swept(page, measure, first, second)
    display.main_chart(contour_map(words, found), "contour")
    finding(sweep_finding(words, found))
