import streamlit as st

from engine.formatting import number, short

from ..common import display
from ..common.curves import LOG_VIEW, VIEWS, figures_table, life_chart
from ..common.time_range import baseline_for, end_box, result_until
from ..common.view import Page
from ..common.widgets import switch, typed


def show(page: Page) -> None:
    with st.container(horizontal=True, horizontal_alignment="distribute"):
        view = switch("Curve", page.key("curve"), [*VIEWS, *page.view.panels])
        end = end_box(page)
    with display.problems_shown():
        result = result_until(page, end, log=view == LOG_VIEW)
        if view in VIEWS:
            display.main_chart(life_chart(page, result, view, baseline_for(page, result)), "life")
        else:
            page.view.panels[view](page, result)
    page.view.details(page)
    more = st.expander("All figures, and the life at any reliability", key=page.key("figures"), on_change="rerun")
    if more.open:
        with more:
            _life_at(page)
            display.show(figures_table(page), "figures", titled=False)


def _life_at(page: Page) -> None:
    level = typed("Required reliability", "required reliability", 0.95, width=200)
    if level is not None:
        with display.problems_shown():
            life = page.result.life_at(level)
            if life is None:
                st.text(f"Reliability is not seen to fall to {short(level)}.")
            else:
                digits = 2 if page.result.standard_errors else 5
                st.text(f"Reliability falls to {short(level)} at time {number(life, digits)} {page.unit}".strip() + ".")
