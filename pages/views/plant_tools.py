"""The tools and views that only a built system has."""

import streamlit as st

from engine import Result, Scenario
from engine.analysis import downtime
from engine.analysis.input_names import input_named, name_of
from engine.analysis.proof_tests import rounds_of, usual_intervals
from engine.analysis.system_studies import MOST_SPARES, spared_places
from engine.presentation.exhibits import LineChart
from engine.presentation.proof_tests import round_label
from engine.presentation.result_charts import unavailability_chart
from engine.schema.digits import short
from engine.solving.timeline import times_with_jumps

from ..drawing import display, escape
from ..forms.number_box import box_row
from ..forms.widgets import choose
from ..state.live import LiveChart, offers
from ..tabs.results import solved
from ..tabs.time_range import baseline_for
from ..tabs.tools import (
    finding,
    linked,
    linked_inputs,
    measure_box,
    present,
    price_boxes,
    range_boxes,
    run,
    target_box,
    two_columns,
)
from ..tabs.view import Page


def saw_tooth(page: Page, shown: Result) -> None:
    end = float(shown.times[-1])
    result = solved(page.view, page.scenario, times_with_jumps(page.scenario, end))
    display.main_chart(
        unavailability_chart(page.scenario, result, page.result, baseline_for(page, result)), "saw-tooth"
    )

    def chart(scenario: Scenario, other: Result) -> LineChart:
        return unavailability_chart(scenario, other, other)

    offers().chart = LiveChart(lambda scenario: times_with_jumps(scenario, end), chart)
    if result.times[-1] < end:
        until = f"{short(float(result.times[-1]))} {page.unit}".strip()
        st.caption(escape.markdown(f"There are too many tests to draw them all, so the chart ends at {until}."))


def unit_importance(page: Page) -> None:
    side, main = two_columns()
    with side:
        measure = measure_box(page)
        st.caption("Each bar is what would change if that unit could not fail at all.")
    with main:
        present(run(page, "importance", measure=measure))


def how_many_spares(page: Page) -> None:
    places, given = spared_places(page.parameters), linked(page, "spares")
    if not places:
        st.info("This system has no standby, and no group of like units. Add one on the Build tab.")
        return
    side, main = two_columns()
    with side, box_row(page.space, horizontal=False) as row:
        measure = measure_box(page)
        with st.container(horizontal=True, wrap=False, gap="xsmall"):
            place = choose("Spares for", page.key("spared"), {name: name for name in places}, given.place)
            usual = given.most if place == given.place else min(max(places[place] + 2, 4), MOST_SPARES)
            counts = {count: str(count) for count in range(1, MOST_SPARES + 1)}
            most = choose("Up to", page.key("most spares"), counts, usual, width=80)
        target = target_box(page, row, "spares", measure, optional=True)
        prices = price_boxes(page, row, "spares", "a spare", measure)
    with main:
        present(run(page, "spares", measure=measure, place=place, most=most, target=target, **prices))


def downtime_causes(page: Page) -> None:
    side, main = two_columns()
    with main:
        found = run(page, "downtime", measure=downtime.MEASURE)
        present(found, with_finding=False)
    with side:
        finding(found.finding)
        st.caption(
            "Shares are of the time down in the mission. The combinations add up to 100%. The kinds of trouble do "
            "not: each is taken away by itself and the system solved again, and one outage may need several of them. "
            "Without a beta factor, units fail as often as before, but each by itself."
        )


def how_often_to_test(page: Page) -> None:
    (side, main), rounds, tool = two_columns(), rounds_of(page.parameters), "test_interval"
    paths = [("parameters", "units", each.tests[0][0], "tests", each.tests[0][1], "interval") for each in rounds]
    labels = {number: round_label(each, page.unit) for number, each in enumerate(rounds)}
    given = next((paths.index(path) for path in linked_inputs(page, tool) if path in paths), None)
    with side, box_row(page.space, horizontal=False) as row:
        measure, chosen = measure_box(page), choose("Tests", page.key("round"), labels, given)
        number = input_named(page.scenario, name_of(page.scenario, paths[chosen]))
        varied = range_boxes(page, row, tool, number, usual_intervals(rounds[chosen], page.scenario.mission_time))
        prices = price_boxes(page, row, tool, "testing one unit", measure)
        st.caption(
            "Tests with the same interval move as one round. Staggered spreads the units that back each other up "
            "evenly over the interval; the units of a train that needs them all are tested together."
        )
    with main:
        present(run(page, tool, measure=measure, inputs=[varied], **prices))
