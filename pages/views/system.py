from dataclasses import replace

import streamlit as st

from engine.analysis.system_studies import MOST_SPARES, Prices, importance, spared_places, spares_study
from engine.models.system.parameters import System
from engine.presentation.exhibits import Table
from engine.presentation.system_studies import (
    importance_chart,
    importance_finding,
    spares_chart,
    spares_finding,
    spares_table,
    target_finding,
)
from engine.presentation.wording import Wording
from engine.schema.measures import MEASURES, method_text

from ..builder.editor import editor
from ..builder.sidebar import inputs
from ..drawing import display
from ..forms.number_box import box_row
from ..forms.widgets import choose
from ..tabs.tools import finding, price_boxes, studied
from ..tabs.view import Page, View
from .plant_tools import downtime_causes, how_often_to_test, saw_tooth

_DOWNTIME, _UNAVAILABILITY = "What causes the downtime?", "Unavailability"


def _methods(page: Page) -> None:
    rows = [[part, method_text(method)] for part, method in page.result.part_methods.items()]
    if rows:
        display.show(Table("How each independent part is solved", ["Part", "Method"], rows), "parts")


def _details(page: Page) -> None:
    display.blocks(page.scenario)
    _methods(page)


def _importance(page: Page, measure: str) -> None:
    words, found = Wording(measure, page.unit), studied(page, measure, "importance", importance)
    display.show(importance_chart(words, found), "importance", titled=False)
    finding(importance_finding(words, found))


def _spares(page: Page, measure: str) -> None:
    places = spared_places(page.parameters)
    if not places:
        st.info("This system has no standby, and no group of like units. Add one on the Build tab.")
        return
    with box_row(page.space) as row:
        position = choose("Spares for", "spared position", {name: name for name in places})
        usual = min(max(places[position] + 2, 4), MOST_SPARES)
        most = choose("Up to", "most spares", {n: str(n) for n in range(1, MOST_SPARES + 1)}, usual, width=90)
        name = page.key(f"spares target {page.space.generation} {measure}")
        target = row.number("Target", name, MEASURES[measure].kind, None, placeholder="optional", width=110)
        given = price_boxes(page, row, "a spare", measure)
    prices = Prices(*given) if given else None
    key = ("spares", position, most, prices)
    words = Wording(measure, page.unit)
    study = studied(page, measure, key, lambda evaluator: spares_study(evaluator, position, most, prices))
    if target is not None:
        finding(target_finding(words, study, target))
    if target is None or prices:
        finding(spares_finding(words, study))
    display.show(spares_chart(words, study), "spares-0", height=300, titled=False)
    display.show(spares_table(words, study), "spares-1", titled=False)
    if not page.parameters.common_causes:
        st.caption(
            "This system has no common cause, so its units fail independently. Real ones seldom do, and even a "
            "small common cause sets a floor that no number of spares gets below."
        )


def _adapted(view: View, system: System) -> View:
    if system.has_downtime():
        tools = {**view.tools, _DOWNTIME: downtime_causes}
        view = replace(view, tools=tools, own_measure=(_DOWNTIME,), panels={_UNAVAILABILITY: saw_tooth})
    if system.tested():
        tools = {**view.tools, "How often to test?": how_often_to_test}
        view = replace(view, tools=tools, measure="mean_unavailability", first_panel=_UNAVAILABILITY)
    return view


VIEW = View(
    "system",
    "none of these fits: mix any units, spares, trains, hidden failures, tests and crews, or open a Galileo fault tree",
    _methods,
    "Degraded means up, with a unit failed or a position empty.",
    tools={"Unit importance": _importance, "How many spares?": _spares},
    details=_details,
    inputs=inputs,
    editor=editor,
    adapt=_adapted,
)
