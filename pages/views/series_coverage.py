from engine.models.series_coverage.parameters import PAIR_STATES, SeriesCoverage

from ..drawing import display
from ..drawing.diagram import arrow, box, graph, joint, side_by_side, wire
from ..frame.toolbar import builder_button
from ..tabs.view import Page, View


def _blocks(parameters: SeriesCoverage) -> str:
    numbers = range(1, len(parameters.subsystems) + 1)
    statements = [joint("in"), joint("out")]
    for n in numbers:
        statements += [box(f"unit {n}", f"unit {n}"), box(f"spare {n}", f"spare {n}", "spare")]
        statements += [arrow(f"spare {n}", f"unit {n}", dashed=True), side_by_side(f"unit {n}", f"spare {n}")]
    return graph([*statements, wire("in", *(f"unit {n}" for n in numbers), "out")])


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
    _blocks,
    _states,
    "The whole system fails as its first pair does. A single pair is shown as if it ran alone.",
    details=builder_button,
)
