"""The figures at the top of a model's page, with how they were got and any warnings."""

from typing import Any

import streamlit as st

from engine.presentation.curves import against_baseline
from engine.presentation.formatting import may_never_fail
from engine.presentation.plant_figures import (
    SIL_BAND,
    SIL_CAUTION,
    Headline,
    measure_headline,
    plant_headlines,
    young_system_note,
)
from engine.schema.digits import short
from engine.schema.measures import MEASURES, method_text

from ..drawing import escape
from ..tabs.results import has_rough_results
from ..tabs.view import Page

_CARDS = 4  # as many as fit in one row on a laptop


def headline(page: Page) -> None:
    result = page.result
    names = [name for name in page.view.headline if name in result.measures]
    if may_never_fail(result):
        names.insert(names.index("mttf") + 1, "ever_fails")
    usual = [measure_headline(page.scenario, result, name) for name in names]
    cards, *others = plant_headlines(page.scenario, result) or [usual[:_CARDS]]
    if not others:
        cards += [each for each in usual if all(each.measure != card.measure for card in cards)][: _CARDS - len(cards)]
    with st.container(horizontal=True):
        for card in cards:
            name = card.measure if card.factor else card.label.lower().replace(" ", "-")
            with st.container(width="stretch", border=True, key=f"headline-{name}"):
                label, value = escape.markdown(card.label), escape.markdown(_unbroken(card.text))
                st.metric(label, value, help=card.help, **_change(page, card))
    with st.container(gap="xsmall"):
        for group in others:
            st.markdown(
                " · ".join(f"{escape.markdown(e.label)}: **{escape.markdown(_unbroken(e.text))}**" for e in group)
            )
        _method(page, any(each.label == SIL_BAND for group in (cards, *others) for each in group))
    _warnings(page)


def _method(page: Page, has_sil_band: bool) -> None:
    result = page.result
    accuracy, _, proviso = result.accuracy.partition(", for ")
    note = f"Solved by {method_text(result.method)}; {_unbroken(accuracy)}. {page.view.note(page.parameters)}"
    note += young_system_note(page.scenario, result)
    if has_rough_results():
        note = f"**A first estimate, which is being refined.** {note}"
    st.caption(
        f"{note}{SIL_CAUTION}" if has_sil_band else note, help=f"That error holds for {proviso}." if proviso else None
    )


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


def _unbroken(text: str) -> str:
    """No line break inside 1e-8."""
    return text.replace("e-", "e-\u2060")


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
