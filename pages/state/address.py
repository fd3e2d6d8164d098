"""The address bar: it always holds the whole scenario, and opening it restores that."""

from collections.abc import Sequence

import streamlit as st

from engine import InputError, Scenario
from engine.formats.links import Shared, from_query, to_link, to_query
from engine.presentation.problems import problem_text

from ..drawing import escape
from .history import History
from .session import Workspace, compared, kept, settings, workspace
from .views import extras_of, load_extras

_MOST_REMEMBERED = 200


def open_link(model: str = "") -> bool:
    """Load a link that this visit has not written itself. False if it is unusable and the page must wait."""
    query = st.query_params.to_dict()
    # The browser may echo an address that is a few edits old; that is not a new link.
    if not query.keys() & {"v", "s"} or hash((query.get("v"), query.get("s"))) in _written():
        return True
    try:
        target = load_link(query)
    except InputError as error:
        st.title("This link cannot be opened", anchor=False)
        st.error(escape.markdown(f"Nothing was loaded. {problem_text(error)}."))
        st.button("Go on without it", on_click=st.query_params.clear)
        return False
    if target != model:
        st.switch_page(f"{target}.py")
    return True


def load_link(query: dict[str, str]) -> str:
    """Gives its model."""
    shared = from_query(query)
    model = shared.scenario.model
    space = workspace(model, shared.scenario)
    is_untouched = len(space.history.ids) == 1 and space.scenario == shared.scenario
    load_extras(space, shared.scenario, shared.extras, shared.tab)
    _note_written(query)
    space.baseline = shared.baseline
    if is_untouched:  # then there is nothing to go back to
        space.history = History(space.step())
    compared()[:] = shared.compared
    return model


def open_scenario(scenario: Scenario, notes: Sequence[str] = ()) -> None:
    """Load it into its model's page, and go there on the next run."""
    workspace(scenario.model).load(scenario)
    workspace(scenario.model).notes = list(notes)
    st.session_state["go to"] = scenario.model


def follow_redirect(model: str = "") -> None:
    if (target := st.session_state.pop("go to", model)) != model:
        st.switch_page(f"{target}.py")


def write_address(space: Workspace, tab: str) -> dict[str, str]:
    try:
        query = to_query(_shared(space, tab))
    except InputError as error:
        query = {}
        st.warning(escape.markdown(f"The address bar does not hold this scenario: {error}."))
    _note_written(query)
    if query != st.query_params.to_dict():
        st.query_params.from_dict(query)
    return query


def link_to(space: Workspace) -> str:
    """Raises InputError if the scenario is too large for one."""
    model = space.scenario.model
    return to_link(
        st.context.url or f"http://localhost:8501/{model}", _shared(space, settings().get(f"{model} tab", ""))
    )


def _shared(space: Workspace, tab: str) -> Shared:
    return Shared(space.scenario, space.baseline, tuple(compared()), tab, extras_of(space, tab))


def _written() -> list[int]:
    return kept("written addresses", list)


def _note_written(query: dict[str, str]) -> None:
    if (mark := hash((query.get("v"), query.get("s")))) not in _written():
        _written()[:] = [*_written()[-_MOST_REMEMBERED:], mark]
