"""Our scripts for the browser, as components. Each gets plain data, and inserts any text in it as text."""

from collections.abc import Callable
from typing import Any

import streamlit as st

from .files import asset


def mount(name: str, key: str, data: Any, told: Callable[[Any], None]) -> None:
    """Runs `NAME.js`. What it sets as its state `message` goes to `told`, before the page runs again."""

    def changed() -> None:
        if (message := st.session_state[key].get("message")) is not None:
            told(message)

    component = st.components.v2.component(f"standby_lab_{name}", js=asset(f"{name}.js"), isolate_styles=False)
    component(key=key, data=data, on_message_change=changed)
