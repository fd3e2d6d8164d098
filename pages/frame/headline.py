"""The figures at the top of a model's page, with how they were got and any warnings."""

from typing import Any

import streamlit as st

from engine.presentation.curves import against_baseline
from engine.presentation.plant_figures import SIL_BAND, Headline, headlines
from engine.schema.digits import short
from engine.schema.measures import MEASURES, method_text

from ..drawing import escape
from ..tabs.results import has_rough_results
from ..tabs.view import Page


def headline(page: Page) -> None:
    cards = headlines(page.scenario, page.result)[0]
    with st.container(horizontal=True, gap="xsmall"):
        for card in cards:
            name = card.measure if card.factor else card.label.lower().replace(" ", "-")
            with st.container(width="stretch", border=True, key=f"headline-{name}"):
                label = f"{card.label} (stale)" if page.space.problem else card.label
                value = escape.markdown(escape.unbroken(card.text))
                st.metric(escape.markdown(label), value, help=card.help, **_change(page, card))
    accuracy, _, proviso = page.result.accuracy.partition(", for ")
    note = f"Solved by {method_text(page.result.method)}; {escape.unbroken(accuracy)}."
    if has_rough_results():
        note = f"**A first estimate, which is being refined.** {note}"
    if any(card.label == SIL_BAND for card in cards):
        note += " The SIL band alone certifies nothing."
    st.caption(note, help=f"That error holds for {proviso}." if proviso else None)
    _warnings(page)


def _warnings(page: Page) -> None:
    with st.container():
        for warning in page.result.warnings:
            st.warning(escape.markdown(warning))
        pinned = page.space.baseline
        if pinned and (pinned.mission_time, pinned.time_unit) != (page.scenario.mission_time, page.unit):
            own = f"The baseline has its own mission: {short(pinned.mission_time)} {pinned.time_unit}".strip()
            if pinned.time_unit != page.unit:
                own += ". Its unit of time differs, so no changes are shown"
            st.caption(escape.markdown(f"{own}."))


def _change(page: Page, card: Headline) -> dict[str, Any]:
    """The arguments that show a figure's change against the baseline."""
    if not (page.baseline and page.space.baseline and card.factor):
        return {}
    now, pinned = (page.scenario, page.result), (page.space.baseline, page.baseline)
    if card.measure == "expected_outages" and card.factor != 1 and now[0].mission_time != pinned[0].mission_time:
        return {}  # the two would need different factors
    text, sign = against_baseline(card.measure, now, pinned, card.factor, card.unit)
    if not sign:
        return {"delta": text or None, "delta_color": "off", "delta_arrow": "off"}
    colour = "green" if sign == MEASURES[card.measure].sense else "red"
    return {"delta": text, "delta_color": colour, "delta_arrow": "up" if sign > 0 else "down"}
