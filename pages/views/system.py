import streamlit as st

from engine.analysis.system_studies import MOST_SPARES, Prices, importance, spares_of, spares_study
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
from engine.schema.parameters import LARGEST, Kind, Quantity

from ..builder.blocks import block_diagram
from ..builder.editor import editor
from ..builder.sidebar import inputs
from ..drawing import display
from ..forms.number_box import box_row
from ..forms.widgets import choose
from ..tabs.tools import finding, studied
from ..tabs.view import Page, View

_COST = Quantity("The cost of a spare", "", "", Kind.MONEY, 0, LARGEST)
_WORTH = Quantity(
    "The worth of a gain",
    "What raising the measure by 1 would be worth. For mission reliability that is the cost of a failed mission.",
    "",
    Kind.MONEY,
    0,
    LARGEST,
)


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
        cost = row.number("Cost of a spare", "spare cost", Kind.MONEY, None, placeholder="optional")
        worth = row.number(
            "Worth of a gain of 1", "gain worth", Kind.MONEY, None, placeholder="optional", help=_WORTH.help
        )
    prices = None
    if cost is not None and worth is not None:
        prices = Prices(_COST.check(cost) or 0, _WORTH.check(worth) or 0)
    elif cost is not None or worth is not None:
        st.info("To weigh costs, give both the cost of a spare and what a gain is worth.")
    key = ("spares", position, most, prices)
    words = Wording(measure, page.unit)
    study = studied(page, measure, key, lambda evaluator: spares_study(evaluator, position, most, prices))
    display.show(spares_chart(words, study), "spares-0", height=300, titled=False)
    display.show(spares_table(words, study), "spares-1", titled=False)
    finding(spares_finding(words, study))


VIEW = View(
    "system",
    "none of these fits: mix any units, spares, common causes and crews, or open a Galileo fault tree",
    block_diagram,
    _methods,
    "Degraded means up, with a unit failed or a position empty.",
    ("mission_reliability", "mttf", "steady_availability", "median", "b10"),
    tools={"Unit importance": _importance, "How many spares?": _spares},
    details=_details,
    inputs=inputs,
    editor=editor,
)
