from dataclasses import replace

import streamlit as st

from engine import InputError
from engine.analysis.evaluator import Evaluator
from engine.analysis.input_names import name_of
from engine.analysis.inputs import levers_of
from engine.analysis.sensitivity import Swing, tornado
from engine.presentation.exhibits import BarChart
from engine.presentation.sensitivity import MOST_BARS, first_bars, tornado_chart
from engine.presentation.wording import Wording
from engine.solving.monte_carlo import Progress
from engine.studies.study import Study

from ..drawing import display, escape
from ..forms.number_box import box_row
from ..forms.widgets import choose, tick
from ..state.session import remembered
from .tools import (
    finding,
    input_box,
    linked,
    measure_box,
    optional_input_box,
    present,
    range_boxes,
    run,
    tool_switch,
    two_columns,
)
from .view import Page

_SWINGS = (0.05, 0.1, 0.2, 0.5)


def show(page: Page) -> None:
    tools = {"sensitivity": _tornado, "derivatives": _derivatives, "sweep": _sweep, "contour": _contour}
    tools |= page.view.tools
    tools[tool_switch(page, "sensitivity tool", list(tools))](page)


def _tornado(page: Page) -> None:
    (side, main), given = two_columns(), linked(page, "sensitivity")
    with side:
        answer = st.container()
        with st.container(horizontal=True, wrap=False, gap="xsmall"):
            measure = measure_box(page)
            swings = {share: f"±{100 * share:g}%" for share in sorted({*_SWINGS, given.swing})}
            swing = choose("Swing", page.key("swing"), swings, given.swing, width=95)
        has_like = levers_of(page.scenario, True) != levers_of(page.scenario, False)
        together = not has_like or tick("Move like units together", page.key("together"), default=given.together)
        more = tick("More bars", page.key("more bars"), default=False)
        ideal = tick("Inputs that are ideal already", page.key("ideal inputs"), default=False)
    with main:
        found = run(page, "sensitivity", measure=measure, swing=swing, together=together)
        (chart,) = found.exhibits
        assert isinstance(chart, BarChart)
        shown = chart if more else first_bars(chart)
        with answer:
            finding(found.finding)
        present(found, [shown], with_finding=False)
        st.caption(
            f"{escape.markdown(shown.title)}. One input moves at a time. A rate or a time moves by {swing:.0%}, a "
            f"count by one, and a probability by {swing:.0%} of its distance from 0 or 1. "
            "Whiskers, where there are any, are one standard error of a simulation with common random numbers."
        )
        if ideal:
            _slips(page, found.study)


def _slips(page: Page, study: Study) -> None:
    def compute(progress: Progress) -> list[Swing]:
        evaluator = Evaluator(page.scenario, study.measure, progress, seed=study.seed)
        return tornado(evaluator, study.swing, together=study.together, ideal=True)

    if slips := remembered((page.scenario, study, "ideal"), compute):
        chart = tornado_chart(Wording(study.measure, page.unit), slips, MOST_BARS)
        display.show(replace(chart, title="What a slip from the ideal would cost"), "slips")
    else:
        st.info("No input is at its ideal, such as a coverage of 1.")


def _derivatives(page: Page) -> None:
    side, main = two_columns()
    with side:
        measure = measure_box(page)
        st.caption(
            "An elasticity is the per cent change in the measure for a 1% rise in the input. An input that is 0 has "
            "none, however much it would matter: see its derivative, or the tornado."
        )
    with main:
        present(run(page, "derivatives", measure=measure))


def _sweep(page: Page) -> None:
    side, main = two_columns()
    with side, box_row(page.space, horizontal=False) as row:
        measure = measure_box(page)
        inputs = [range_boxes(page, row, "sweep", input_box(page, "sweep", "Vary"))]
        if other := optional_input_box(page, "sweep", "One curve for each value of"):
            if name_of(page.scenario, other.path) == inputs[0]["input"]:
                raise InputError("pick two different inputs")
            inputs.append(range_boxes(page, row, "sweep", other))
    with main:
        present(run(page, "sweep", measure=measure, inputs=inputs))


def _contour(page: Page) -> None:
    side, main = two_columns()
    with side, box_row(page.space, horizontal=False) as row:
        measure, across = measure_box(page), input_box(page, "contour", "Across")
        inputs = [range_boxes(page, row, "contour", across)]
        if (up := input_box(page, "contour", "Up", place=1)) == across:
            raise InputError("pick two different inputs")
        inputs.append(range_boxes(page, row, "contour", up))
    with main:
        present(run(page, "contour", measure=measure, inputs=inputs))
