import streamlit as st

from ..drawing import display
from ..drawing.manual import sections
from .view import Page

_ELSEWHERE = ("Differences from the paper", "Limits")


def show(page: Page) -> None:
    display.blocks(page.scenario)
    for title, text in sections(page.view.model).items():
        if title not in _ELSEWHERE:
            st.subheader(title, anchor=False)
            st.markdown(text)
