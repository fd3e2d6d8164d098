"""Solving for a page: with progress, and remembered for the visitor."""

from engine import Result, Scenario, solve
from engine.numerics.arrays import Floats

from ..state.session import remembered
from .view import View


def solved(
    view: View,
    scenario: Scenario,
    times: Floats | None = None,
    method: str | None = None,
    runs: int | None = None,
    seed: int = 0,
) -> Result:
    runs = runs or view.runs
    key = (scenario, None if times is None else times.tobytes(), method, runs, seed)
    return remembered(key, lambda progress: solve(scenario, times, method, runs, seed, progress=progress), "Solving")
