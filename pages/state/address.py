"""The address bar: it always holds the whole scenario, and opening it restores that."""

from collections.abc import Sequence

import streamlit as st

from engine import InputError, Scenario
from engine.formats.links import Shared, from_query, to_link, to_query

from ..drawing import escape
from .session import Workspace, compared, kept, settings, workspace

_MOST_REMEMBERED = 200


def open_link(model: str = "") -> bool:
    """Load a link that this visit has not written itself. False if it is unusable and the page must wait."""
    query = st.query_params.to_dict()
    # The browser may echo an address that is a few edits old; that is not a new link.
    if not query.keys() & {"v", "s"} or hash((query.get("v"), query.get("s"))) in _written():
        return True
    try:
        shared = from_query(query)
    except InputError as error:
        st.title("This link cannot be opened", anchor=False)
        st.error(escape.markdown(f"Nothing was loaded: {error}."))
        st.button("Go on without it", on_click=st.query_params.clear)
        return False
    _note_written(query)
    target = shared.scenario.model
    workspace(target).load(shared.scenario)
    workspace(target).baseline = shared.baseline
    compared()[:] = shared.compared
    settings()[f"{target} tab"] = shared.tab
    if target != model:
        st.switch_page(f"{target}.py")
    return True


def open_scenario(scenario: Scenario, notes: Sequence[str] = ()) -> None:
    """Load it into its model's page, and go there on the next run."""
    workspace(scenario.model).load(scenario)
    workspace(scenario.model).notes = list(notes)
    st.session_state["go to"] = scenario.model


def follow_redirect(model: str = "") -> None:
    if (target := st.session_state.pop("go to", model)) != model:
        st.switch_page(f"{target}.py")


def write_address(space: Workspace, tab: str) -> None:
    try:
        query = to_query(_shared(space, tab))
    except InputError as error:
        query = {}
        st.warning(escape.markdown(f"The address bar does not hold this scenario: {error}."))
    _note_written(query)
    if query != st.query_params.to_dict():
        st.query_params.from_dict(query)


def link_to(space: Workspace) -> str:
    """Raises InputError if the scenario is too large for one."""
    model = space.scenario.model
    return to_link(
        st.context.url or f"http://localhost:8501/{model}", _shared(space, settings().get(f"{model} tab", ""))
    )


def _shared(space: Workspace, tab: str) -> Shared:
    return Shared(space.scenario, space.baseline, tuple(compared()), tab)


def _written() -> list[int]:
    return kept("written addresses", list)


def _note_written(query: dict[str, str]) -> None:
    if (mark := hash((query.get("v"), query.get("s")))) not in _written():
        _written()[:] = [*_written()[-_MOST_REMEMBERED:], mark]
