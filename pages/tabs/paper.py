from collections.abc import Sequence

import streamlit as st

from engine.papers import PAPERS
from engine.presentation.exhibits import Exhibit

from ..drawing import display, escape
from ..forms.widgets import choose
from .tools import two_columns
from .view import Page


def show(page: Page) -> None:
    paper = PAPERS[page.view.model]
    titles = {index: study.title for index, study in enumerate(paper.studies)}
    side, main = two_columns()
    with side:
        index = choose("Study", page.key("study"), titles)
        st.info(escape.markdown(paper.studies[index].note))
        st.caption(f"{paper.citation} These studies use the paper's inputs, not those in the sidebar.")
    with main:
        for number, exhibit in enumerate(_exhibits(page.view.model, index)):
            display.show(exhibit, f"study-{index}-{number}")


@st.cache_resource(max_entries=40, show_spinner="Solving the paper's cases…")
def _exhibits(model: str, index: int) -> Sequence[Exhibit]:
    return PAPERS[model].studies[index].exhibits()
