"""Putting exhibits on the page."""

import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial

import plotly.graph_objects as go
import streamlit as st

from engine import InputError, Result, Scenario
from engine.presentation.diagram.of_scenario import diagram_of
from engine.presentation.exhibits import Chart, Exhibit, Table, data_of
from engine.presentation.formatting import csv_text
from engine.presentation.problems import problem_text

from . import escape
from .blocks import diagram_html
from .charts import figure

_CONFIG = {
    "displaylogo": False,
    "modeBarButtonsToRemove": ["select2d", "lasso2d", "sendChartToCloud", "zoomIn2d", "zoomOut2d", "autoScale2d"],
}


def show(exhibit: Exhibit, key: str, *, height: int = 360, titled: bool = True) -> None:
    if titled:
        st.markdown(f"**{escape.markdown(exhibit.title)}**")
    if isinstance(exhibit, Table):
        rows = [exhibit.header, *exhibit.rows]
        lines = ["| " + " | ".join(map(escape.markdown, row)) + " |" for row in rows]
        st.markdown("\n".join([lines[0], "|---" * len(exhibit.header) + "|", *lines[1:]]))
    else:
        st.plotly_chart(go.Figure(figure(exhibit, height)), key=f"chart-{key}", config=_CONFIG, alt=exhibit.title)
        name = f"{exhibit.title.lower().partition(':')[0].replace(' ', '-')}.csv"
        st.download_button(
            "CSV", partial(_csv, exhibit), name, "text/csv", f"csv-{key}", on_click="ignore", type="tertiary"
        )


def _csv(chart: Chart) -> bytes:
    return csv_text(*data_of(chart)).encode("utf-8-sig")  # the mark makes Excel read it as UTF-8


def problem(error: InputError) -> None:
    st.error(escape.markdown(problem_text(error)))


@contextmanager
def problems_shown() -> Iterator[None]:
    """Turn the engine's refusals into a message, and carry on with the rest of the page."""
    try:
        yield
    except InputError as error:
        problem(error)


def diagram(title: str, source: str) -> None:
    st.markdown(f"**{title}**")
    drawing(source, title)


def drawing(source: str, alt: str) -> None:
    # Mounted afresh when it changes: morphing one graph into another can leave a box unfilled.
    with st.container(key=f"drawing-{zlib.crc32((alt + source).encode())}"):
        st.graphviz_chart(source, alt=alt)


def blocks(scenario: Scenario, most_width: float = 60, most_height: float = 900) -> None:
    if html := diagram_html(diagram_of(scenario), most_width, most_height):
        st.html(html)


def main_chart(chart: Chart, key: str) -> None:
    """The chart that opens a tab, sized to be seen whole on a laptop."""
    show(chart, key, height=350, titled=False)


def new_warnings(result: Result, shown: Result, source: str = "") -> None:
    """The warnings of a second result that the page's own does not have."""
    for warning in result.warnings:
        if warning not in shown.warnings:
            st.warning(escape.markdown(f"{source}: {warning}" if source else warning))
