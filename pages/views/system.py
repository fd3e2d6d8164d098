from dataclasses import replace

from engine.models.system.parameters import System
from engine.presentation.exhibits import Table
from engine.schema.measures import method_text

from ..builder.editor import editor
from ..builder.sidebar import inputs
from ..drawing import display
from ..tabs.view import Page, View
from .plant_tools import downtime_causes, how_many_spares, how_often_to_test, saw_tooth, unit_importance

_UNAVAILABILITY = "Unavailability"


def _methods(page: Page) -> None:
    rows = [[part, method_text(method)] for part, method in page.result.part_methods.items()]
    if rows:
        display.show(Table("How each independent part is solved", ["Part", "Method"], rows), "parts")


def _adapted(view: View, system: System) -> View:
    if system.has_downtime():
        tools = {**view.tools, "downtime": downtime_causes}
        view = replace(view, tools=tools, panels={_UNAVAILABILITY: saw_tooth})
    if system.tested():
        tools = {**view.tools, "test_interval": how_often_to_test}
        view = replace(view, tools=tools, measure="mean_unavailability", first_panel=_UNAVAILABILITY)
    return view


VIEW = View(
    "system",
    "none of these fits: mix any units, spares, trains, hidden failures, tests and crews, or open a Galileo fault tree",
    _methods,
    "Degraded means up, with a unit failed or a position empty.",
    tools={"importance": unit_importance, "spares": how_many_spares},
    details=_methods,
    inputs=inputs,
    editor=editor,
    adapt=_adapted,
)
