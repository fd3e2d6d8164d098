"""What else belongs to the headline figures. It stands below the chart, so that the chart is whole on a laptop."""

import streamlit as st

from engine.presentation.plant_figures import SIL_BAND, SIL_CAUTION, headlines, young_system_note

from ..drawing import escape
from .view import Page


def notes(page: Page) -> None:
    groups = headlines(page.scenario, page.result)
    with st.container(gap="xsmall", key="notes"):
        if lesson := page.space.open_lesson:
            st.info(lesson.notice)
        for group in groups[1:]:
            figures = (f"{escape.markdown(e.label)}: **{escape.markdown(escape.unbroken(e.text))}**" for e in group)
            st.markdown(" · ".join(figures))
        has_band = any(each.label == SIL_BAND for group in groups for each in group)
        remarks = page.view.note(page.parameters), young_system_note(page.scenario, page.result)
        if text := " ".join([*remarks, SIL_CAUTION if has_band else ""]).strip():
            st.caption(text)
