from engine.models.shared_spare.parameters import STATES, SharedSpare

from ..drawing import display
from ..drawing.diagram import arrow, box, graph
from ..frame.toolbar import builder_button
from ..tabs.view import Page, View


def _states(_: Page) -> None:
    good, no_spare, for_a, for_b, failed = STATES
    roles = ("up", "degraded", "degraded", "degraded", "down")
    statements = [
        *(box(state, state, role) for state, role in zip(STATES, roles, strict=True)),
        arrow(good, no_spare, "S fails in standby"),
        arrow(good, for_a, "A fails, covered"),
        arrow(good, for_b, "B fails, covered"),
        arrow(good, failed, "A or B fails, not covered"),
        arrow(no_spare, failed, "A or B fails"),
        arrow(for_a, failed, "S or B fails"),
        arrow(for_b, failed, "S or A fails"),
    ]
    display.diagram("State diagram of A, B and the spare", graph(statements))


def _note(parameters: SharedSpare) -> str:
    if parameters.aging == "full" and parameters.s.constant_rate() is None:
        return "Under full aging, as in the paper, even a cold spare starts work as old as the system."
    return ""


VIEW = View(
    "shared_spare",
    "two different units rely on one spare, and nothing is repaired",
    _states,
    "These are the states of A, B and the spare. The system can also fail through C, D and E.",
    note=_note,
    details=builder_button,
)
