from engine.models.series_coverage.parameters import PAIR_STATES

from ..drawing import display
from ..drawing.diagram import arrow, box, graph
from ..frame.toolbar import builder_button
from ..tabs.view import Page, View


def _states(_: Page) -> None:
    good, one_left, uncovered, exhausted = PAIR_STATES
    roles = ("up", "degraded", "down", "down")
    statements = [
        *(box(state, state, role) for state, role in zip(PAIR_STATES, roles, strict=True)),
        arrow(good, one_left, "λc₁ + μc₂"),
        arrow(good, uncovered, "λ(1 − c₁) + μ(1 − c₂)"),
        arrow(one_left, exhausted, "λ"),
    ]
    display.diagram("State diagram of one pair", graph(statements))


VIEW = View(
    "series_coverage",
    "every unit in a chain has its own spare, rates are constant, and nothing is repaired",
    _states,
    "The whole system fails as its first pair does. A single pair is shown as if it ran alone.",
    details=builder_button,
)
