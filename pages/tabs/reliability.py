import streamlit as st

from engine.presentation.curves import life_finding
from engine.presentation.result_charts import LOG_VIEW, VIEWS, figures_table, life_chart
from engine.result import life_figure
from engine.schema.parameters import Kind

from ..drawing import display
from ..forms.number_box import box_row
from ..forms.widgets import switch
from .notes import notes
from .time_range import end_box, result_until, show_live
from .view import Page


def show(page: Page) -> None:
    with st.container(gap="xsmall"), display.problems_shown():
        with box_row(page.space, horizontal_alignment="distribute") as row:
            view = switch(
                "Curve",
                page.key("curve"),
                sorted([*VIEWS, *page.view.panels], key=lambda name: name != page.view.first_panel),
            )
            end = end_box(page, row)
        result = result_until(page, end, log=view == LOG_VIEW)
        if view in VIEWS:
            show_live(page, result, "life", lambda scenario, own, before: life_chart(scenario, own, view, before))
        else:
            page.view.panels[view](page, result)
    notes(page)
    page.view.details(page)
    more = st.expander("All figures, and the life at any reliability", key=page.key("figures"), on_change="rerun")
    if more.open:
        with more:
            with display.problems_shown():
                _life_at(page)
            display.show(figures_table(page.scenario, page.result), "figures", titled=False)


def _life_at(page: Page) -> None:
    with box_row(page.space) as row:
        level = row.number("Required reliability", "required reliability", Kind.PROBABILITY, default=0.95, width=200)
    if level is None:
        return
    st.text(life_finding(life_figure(page.result, level), level, page.unit))
