"""Undo and redo: the buttons, and the script that adds Ctrl+Z and the browser's Back and Forward."""

from collections.abc import Callable
from contextlib import suppress
from typing import Any
from urllib.parse import parse_qsl, urlencode

import streamlit as st

from engine import InputError

from ..drawing import scripts
from ..state.address import load_link
from ..state.history import History

Move = Callable[[int], None]  # by so many steps; 0 takes back an input that is not valid


def undo_buttons(history: History[Any], move: Move, unrecorded: bool = False) -> None:
    """An `unrecorded` input is undone first."""
    back, can_undo = 0 if unrecorded else -1, bool(history.at or unrecorded)
    st.button("Undo", "undo", "Ctrl+Z, or the browser's Back", move, (back,), disabled=not can_undo)
    st.button("Redo", "redo", "Ctrl+Shift+Z, or the browser's Forward", move, (1,), disabled=not history.can_redo)


def undo_script(page: str, history: History[Any], move: Move, query: dict[str, str], unrecorded: bool = False) -> None:
    def told(message: Any) -> None:
        st.session_state["history answered"] = message["at"]
        if message["step"] in history.ids:
            move(history.ids.index(message["step"]) - history.at)
        else:  # from before a reload, when only the address knows it
            with suppress(InputError):
                load_link(dict(parse_qsl(str(message["search"]).removeprefix("?"))))

    data = {"path": f"/{page}", "steps": history.ids, "at": history.at, "query": urlencode(query)}
    data |= {"unrecorded": unrecorded, "answered": st.session_state.get("history answered")}
    scripts.mount("history", f"history {page}", data, told)
