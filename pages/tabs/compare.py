import streamlit as st

from engine import InputError, Scenario
from engine.formats.links import MOST_COMPARED
from engine.studies.whole_tools import is_same

from ..drawing import display, escape
from ..state.address import open_scenario
from ..state.session import compared
from .tools import pin_button, present, run, two_columns
from .view import Page

_NAME = "name to keep"


def show(page: Page) -> None:
    side, main = two_columns()
    with side:
        st.text_input("Keep the present inputs as", key=_NAME, max_chars=60, placeholder=_free_name())
        with st.container(horizontal=True):
            st.button("Keep", on_click=_keep, args=(page.scenario,), disabled=len(compared()) >= MOST_COMPARED)
            pin_button(page.space, "compare")
        if problem := st.session_state.pop("keep problem", None):
            display.problem(problem)
        _kept_list()
    others, baseline = list(compared()), page.space.baseline
    if baseline and not any(is_same(baseline, each) for each in others):
        others.append(baseline.changed({("name",): "Baseline"}))
    with main:
        if len(others) > 1 or not all(is_same(page.scenario, each) for each in others):
            present(run(page, "compare", others=[each.to_mapping() for each in others]))
        else:
            st.info(
                f"Keep or pin these inputs, then change something or visit another model. Up to {MOST_COMPARED} fit."
            )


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
