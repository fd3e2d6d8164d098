"""The block diagram of any scenario."""

from ...models.system.parameters import System
from ...scenario import Scenario
from . import paper_models
from .blocks import Diagram
from .built_system import Editing, system_diagram


def diagram_of(scenario: Scenario, detailed: bool = False) -> Diagram:
    """A model's diagram comes from the function of its name in `paper_models`. One that has none is drawn empty."""
    if isinstance(scenario.parameters, System):
        return system_diagram(scenario.parameters, Editing(scenario.time_unit) if detailed else None)
    draw = getattr(paper_models, scenario.model, None)
    return draw(scenario.parameters) if draw else Diagram([])
