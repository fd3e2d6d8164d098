"""The builder's views of downtime: the saw-tooth, what causes it, and how often to test."""

from functools import partial

import streamlit as st

from engine import Result
from engine.analysis import downtime
from engine.analysis.proof_tests import Costs, interval_study, rounds_of, usual_intervals
from engine.presentation.downtime import combinations_chart, combinations_finding, kinds_chart, kinds_finding
from engine.presentation.proof_tests import interval_chart, interval_finding, interval_table, round_label, saving_chart
from engine.presentation.wording import Wording
from engine.schema.digits import short
from engine.schema.parameters import Kind, duration
from engine.solving.timeline import times_with_jumps

from ..drawing import display, escape
from ..forms.number_box import box_row
from ..forms.widgets import choose
from ..tabs.curves import unavailability_chart
from ..tabs.results import solved
from ..tabs.time_range import baseline_for
from ..tabs.tools import finding, price_boxes, studied
from ..tabs.view import Page

_INTERVAL = duration("The interval", "", "")


def saw_tooth(page: Page, shown: Result) -> None:
    end = float(shown.times[-1])
    result = solved(page.view, page.scenario, times_with_jumps(page.scenario, end))
    display.show(unavailability_chart(page, result, baseline_for(page, result)), "saw-tooth", height=300, titled=False)
    if result.times[-1] < end:
        until = f"{short(float(result.times[-1]))} {page.unit}".strip()
        st.caption(escape.markdown(f"There are too many tests to draw them all, so the chart ends at {until}."))


def downtime_causes(page: Page, _: str) -> None:
    found = studied(page, downtime.MEASURE, "downtime", downtime.downtime_causes)
    if found.combinations.shares:
        display.show(combinations_chart(found), "combinations")
    finding(combinations_finding(found))
    if found.kinds:
        display.show(kinds_chart(found), "kinds")
        finding(kinds_finding(found))
    st.caption(
        "Shares are of the time down in the mission. The combinations add up to 100%. The kinds of trouble do not: "
        "each is taken away by itself and the system solved again, and one outage may need several of them. "
        "Without a beta factor, units fail as often as before, but each by itself."
    )


def how_often_to_test(page: Page, measure: str) -> None:
    rounds = rounds_of(page.parameters)
    with box_row(page.space) as row:
        labels = {number: round_label(each, page.unit) for number, each in enumerate(rounds)}
        tests = rounds[choose("Tests", page.key("round"), labels)]
        name = page.key(f"intervals {page.space.generation} {tests.interval}")
        usual = usual_intervals(tests, page.scenario.mission_time)
        low = row.number("Shortest", f"{name} low", Kind.TIME, usual[0], width=100)
        high = row.number("Longest", f"{name} high", Kind.TIME, usual[1], width=100)
        prices = price_boxes(page, row, "testing one unit", measure)
    low, high = (_INTERVAL.check(end) or 0 for end in (low, high))
    costs = Costs(*prices) if prices else None
    compute = partial(interval_study, tests=tests, low=low, high=high, costs=costs)
    words, study = Wording(measure, page.unit), studied(page, measure, (tests, low, high, costs), compute)
    finding(interval_finding(words, study))
    if costs:
        display.show(saving_chart(words, study), "savings", height=320)
    display.show(interval_chart(words, study), "intervals", height=320, titled=bool(costs))
    st.caption(
        "Tests with the same interval move as one round. Staggered spreads the units that back each other up evenly "
        "over the interval; the units of a train that needs them all are tested together."
    )
    with st.expander("Values"):
        display.show(interval_table(words, study), "interval values", titled=False)
