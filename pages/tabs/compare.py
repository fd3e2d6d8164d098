import streamlit as st

from engine import InputError, Scenario
from engine.formats.links import MOST_COMPARED
from engine.presentation.comparison import compared_figures, comparison_finding, differing_inputs
from engine.presentation.curves import curve_line
from engine.presentation.exhibits import LineChart, with_unit
from engine.solving.timeline import times_until

from ..drawing import display, escape
from ..state.address import open_scenario
from ..state.session import compared
from .results import solved
from .tools import finding, pin_button
from .view import Page

_NAME = "name to keep"


def show(page: Page) -> None:
    with st.container(horizontal=True, vertical_alignment="bottom"):
        st.text_input("Keep the present inputs as", key=_NAME, max_chars=60, placeholder=_free_name(), width=260)
        st.button("Keep", on_click=_keep, args=(page.scenario,), disabled=len(compared()) >= MOST_COMPARED)
        pin_button(page.space, "compare")
    if problem := st.session_state.pop("keep problem", None):
        display.problem(problem)
    _kept_list()
    scenarios = _scenarios(page)
    if len(scenarios) < 2:
        st.info(
            f"Keep these inputs or pin them, then change something or visit another model. Up to {MOST_COMPARED} fit."
        )
        return
    # Each is first solved over its own range, to find one that suits them all.
    end = max(float(solved(page.view, scenario).times[-1]) for scenario in scenarios.values())
    times = times_until(end, page.scenario.mission_time)
    results = {name: solved(page.view, scenario, times) for name, scenario in scenarios.items()}
    lines = [curve_line(result, "reliability", name, index) for index, (name, result) in enumerate(results.items())]
    units = " or ".join(sorted({scenario.time_unit for scenario in scenarios.values()} - {""}))
    mark = (page.scenario.mission_time, "mission")
    display.main_chart(LineChart("Comparison", with_unit("Time", units), "Reliability", lines, mark=mark), "compare")
    for name, result in results.items():
        display.new_warnings(result, page.result, name)
    display.show(compared_figures(scenarios, results), "compared figures")
    display.show(differing_inputs(scenarios), "differing inputs")
    finding(comparison_finding(scenarios, results))


def _scenarios(page: Page) -> dict[str, Scenario]:
    named = [(scenario.name, scenario) for scenario in compared()]
    for name, scenario in (("Baseline", page.space.baseline), ("Present inputs", page.scenario)):
        if scenario and not any(scenario == other.model_copy(update={"name": scenario.name}) for _, other in named):
            named.append((name, scenario))
    scenarios: dict[str, Scenario] = {}
    for name, scenario in named:
        while name in scenarios:
            name += "′"
        scenarios[name] = scenario
    return scenarios


def _free_name() -> str:
    taken = {scenario.name for scenario in compared()}
    return next(name for letter in "ABCDEFG" if (name := f"Option {letter}") not in taken)


def _keep(scenario: Scenario) -> None:
    try:
        if len(compared()) < MOST_COMPARED:
            compared().append(scenario.changed({("name",): st.session_state[_NAME].strip() or _free_name()}))
            st.session_state[_NAME] = ""
    except InputError as error:
        st.session_state["keep problem"] = error


def _kept_list() -> None:
    with st.container(horizontal=True):
        for index, scenario in enumerate(compared()):
            with st.popover(escape.markdown(scenario.name) or "Unnamed", key=f"kept {index} {len(compared())}"):
                st.button("Load into its page", f"load {index}", on_click=open_scenario, args=(scenario,))
                st.button("Remove", f"drop {index}", on_click=compared().__delitem__, args=(index,))
