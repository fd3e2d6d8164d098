from dataclasses import replace

import streamlit as st

from engine.analysis.system_studies import MOST_SPARES, Prices, importance, spares_of, spares_study
from engine.models.system.parameters import System
from engine.presentation.exhibits import Table
from engine.presentation.system_studies import (
    importance_chart,
    importance_finding,
    spares_chart,
    spares_finding,
    spares_table,
)
from engine.presentation.wording import Wording
from engine.schema.measures import method_text

from ..builder.blocks import block_diagram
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
    display.diagram("Block diagram; change it on the Build tab", block_diagram(page.parameters))
    _methods(page)


def _importance(page: Page, measure: str) -> None:
    words, found = Wording(measure, page.unit), studied(page, measure, "importance", importance)
    display.show(importance_chart(words, found), "importance", titled=False)
    finding(importance_finding(words, found))


def _spares(page: Page, measure: str) -> None:
    names = {position.name: position.name for position in page.parameters.positions}
    if not names:
        st.info("This system has no position yet. Add a spare on the Build tab.")
        return
    with box_row(page.space) as row:
        position = choose("Spares for", "spared position", names)
        usual = min(max(len(spares_of(page.parameters, position)) + 2, 4), MOST_SPARES)
        most = choose("Up to", "most spares", {n: str(n) for n in range(1, MOST_SPARES + 1)}, usual, width=90)
        given = price_boxes(page, row, "a spare", measure)
    prices = Prices(*given) if given else None
    key = ("spares", position, most, prices)
    words = Wording(measure, page.unit)
    study = studied(page, measure, key, lambda evaluator: spares_study(evaluator, position, most, prices))
    display.show(spares_chart(words, study), "spares-0", height=300, titled=False)
    display.show(spares_table(words, study), "spares-1", titled=False)
    finding(spares_finding(words, study))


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
    block_diagram,
    _methods,
    "Degraded means up, with a unit failed or a position empty.",
    ("mission_reliability", "mttf", "steady_availability", "median", "b10"),
    tools={"Unit importance": _importance, "How many spares?": _spares},
    details=_details,
    inputs=inputs,
    editor=editor,
    adapt=_adapted,
)
