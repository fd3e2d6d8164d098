"""The editor's diagram, coloured by each block's share of the downtime."""

from typing import Any

from engine import LimitError
from engine.analysis.downtime import unit_shares
from engine.analysis.evaluator import Evaluator
from engine.figure import Figure
from engine.models.system.editing import arranging, lookup
from engine.models.system.editing.design import Design
from engine.presentation.diagram.blocks import Block
from engine.presentation.diagram.built_system import ADD, Editing, system_diagram
from engine.presentation.diagram.layout import laid_out
from engine.presentation.unit_summary import shares_finding, whole_system
from engine.solving.monte_carlo import Progress

from ..drawing import scripts
from ..drawing.blocks import picture_data
from ..state.session import Workspace, is_remembered, remembered
from ..tabs.results import later
from ..tabs.view import Page
from .controls import act, select, system_of

_WIDTH = 46  # in ems, past which a series goes on in another row
_AT_ONCE = 5  # sets of units whose shares are quick enough not to be put off, where nothing is simulated
_MOST_SIMULATED = 20  # sets, past which the colours would take minutes


def canvas(space: Workspace, design: Design, page: Page | None) -> None:
    system = system_of(space)
    measure, shared = (
        ("mean_unavailability", "downtime") if system.has_downtime() else ("mission_unreliability", "failure chance")
    )
    sets = lookup.like_sets(design.system, space.apart)
    shares = _shares(page, measure, sets) if page else {}
    editing = Editing(
        space.scenario.time_unit, space.apart, space.folded, shares, f"{shared} in the mission", can_add=True
    )
    picture, like = laid_out(system_diagram(system, editing), _WIDTH), design.like_units()
    data = picture_data(picture)
    for box, drawn in zip(picture.boxes, data["boxes"], strict=True):
        is_like = isinstance(box.part, Block) and box.part.selects in like
        drawn["selected"] = is_like or box.part.selects == design.selected
    legend = [shares_finding(shares, sets, shared)] if shares else []
    data["legend"] = "".join(f"{each}. " for each in (*legend, *whole_system(design.system)))
    title = ": ".join(filter(None, ["Whole system", space.scenario.name]))
    data["whole"] = {"title": title, "selects": lookup.WHOLE, "selected": design.selected == lookup.WHOLE}
    data["serial"] = space.selection.serial

    def told(message: Any) -> None:
        selects = message["selects"] if isinstance(message["selects"], str) else tuple(message["selects"])
        if selects == ADD:
            act(space, arranging.add_in_series, lookup.WHOLE)
        elif message.get("delete"):
            act(space, arranging.delete, selects)
        else:
            select(space, selects)

    scripts.mount("editor", "diagram", data, told)


def _shares(page: Page, measure: str, sets: list[list[str]]) -> dict[str, Figure]:
    key, is_simulated = (page.scenario, "shares", repr(sets)), bool(page.result.standard_errors)

    def compute(progress: Progress) -> dict[str, Figure]:
        try:
            return unit_shares(Evaluator(page.scenario, measure, progress), sets)
        except LimitError:
            return {}

    if is_simulated and len(sets) > _MOST_SIMULATED:
        return {}
    if is_remembered(key) or (len(sets) <= _AT_ONCE and not is_simulated):
        return remembered(key, compute)
    later(key, compute, "Colouring the diagram")
    return {}
