from dataclasses import replace

import streamlit as st

from engine import Result, Scenario, methods
from engine.models.aging_standby.parameters import STATES, AgingStandby
from engine.presentation import aging_standby as exhibits
from engine.presentation.exhibits import LineChart
from engine.presentation.result_charts import over_time
from engine.schema.measures import method_text
from engine.solving.monte_carlo import SEED

from ..drawing import display, escape
from ..drawing.diagram import arrow, box, graph
from ..forms.number_box import box_row
from ..forms.widgets import setting, switch
from ..tabs.results import solved
from ..tabs.time_range import show_live
from ..tabs.view import Page, View

_SEED = replace(SEED, high=1e9)


def _modes(page: Page, result: Result) -> None:
    results = {
        mode: solved(page.view, page.scenario.with_parameters(aging=mode), result.times) for mode in exhibits.MODES
    }
    display.main_chart(page.over_time("Three aging modes", "Reliability", exhibits.mode_lines(results)), "modes")
    _compared(page, {exhibits.MODES[mode]: each for mode, each in results.items()})


def _methods(page: Page, result: Result) -> None:
    offered = methods(page.scenario)
    chosen, binding = setting(page.key(f"methods {offered}"), list(offered))
    chart = st.container()
    st.pills("Methods that apply", offered, selection_mode="multi", default=chosen, format_func=method_text, **binding)
    results = {}
    for method in filter(chosen.__contains__, offered):
        with display.problems_shown():
            results[method] = solved(page.view, page.scenario, result.times, method)
    if results:
        with chart:
            display.main_chart(page.over_time("Methods", "Reliability", exhibits.method_lines(results)), "methods")
        _compared(page, {method_text(method).capitalize(): each for method, each in results.items()})


def _compared(page: Page, results: dict[str, Result]) -> None:
    display.show(exhibits.side_by_side("Side by side", results, page.unit), "side by side")
    for name, result in results.items():
        display.new_warnings(result, page.result, name)


def _failures(page: Page, result: Result) -> None:
    def shares(scenario: Scenario, own: Result, _: Result | None) -> LineChart:
        return over_time(scenario, "Failure types", "Share of the failures so far", exhibits.share_lines(own))

    show_live(page, result, "shares", shares)
    display.show(
        page.over_time("The chance of having entered each state", "Probability", exhibits.entered_lines(result)),
        "entered",
    )


def _states(page: Page) -> None:
    ready, running, lost, a, b, c, d = STATES
    roles = ("up", "degraded", "degraded", *["down"] * 4)
    statements = [
        *(box(state, state, role) for state, role in zip(STATES, roles, strict=True)),
        arrow(ready, running, "primary fails, switched"),
        arrow(running, ready, "repaired, switched back"),
        arrow(ready, lost, "backup fails waiting"),
        arrow(ready, a, "primary fails, not switched"),
        arrow(running, b, "repaired, not switched back"),
        arrow(running, c, "backup fails"),
        arrow(lost, d, "primary fails"),
    ]
    display.diagram("State diagram", graph(statements))
    samples = st.container()
    with box_row(page.space) as row:
        typed = row.number("Seed of these samples", "history seed", _SEED.kind, 0, width=200)
    seed = int(_SEED.check(typed) or 0)
    with samples:
        for index, exhibit in enumerate(exhibits.sample_histories(page.parameters, seed, page.unit)):
            display.show(exhibit, f"histories-{index}")


def _inputs(page: Page, _: Result) -> None:
    charts = st.container()
    view = switch("Function", "input view", ("Survival", "Density", "Hazard"))
    for index, (column, chart) in enumerate(
        zip(charts.columns([3, 2]), exhibits.input_charts(page.parameters, view, page.unit), strict=False)
    ):
        with column:
            display.show(chart, f"inputs-{index}", height=290)
    chart, sentence = exhibits.equivalent_age(page.parameters, page.scenario.mission_time, page.unit)
    display.show(chart, "equivalent age")
    st.markdown(escape.markdown(sentence))


def _note(p: AgingStandby) -> str:
    if p.beyond_paper:
        return "**These repair options go beyond the paper.**"
    if p.repair and p.repair.constant_rate() is None:
        return (
            "The repair hazard is read at system time, so a late repair can take far longer, or less, than its median."
        )
    return ""


VIEW = View(
    "aging_standby",
    "units wear out, a repaired primary has one backup, and you are unsure how the backup ages while it waits",
    _states,
    "The system is up in states 1 to 3. State 4, failure, is split into its four types.",
    note=_note,
    runs=100_000,
    panels={"Aging modes": _modes, "Methods": _methods, "Failure types": _failures, "Inputs": _inputs},
)
