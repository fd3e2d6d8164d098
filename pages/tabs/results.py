"""Solving for a page: with progress, and remembered for the visitor."""

from collections.abc import Callable, Hashable

import streamlit as st

from engine import Result, Scenario, solve
from engine.numerics.arrays import Floats
from engine.solving.monte_carlo import Progress
from engine.solving.rare_result import can_be_refined

from ..state.session import is_remembered, kept, remembered
from .view import View


def solved(
    view: View,
    scenario: Scenario,
    times: Floats | None = None,
    method: str | None = None,
    runs: int | None = None,
    seed: int = 0,
) -> Result:
    """Without `runs`, a rough rare-event estimate is given at once, and noted for `refine`."""

    def solving(runs: int | None) -> tuple[Hashable, Callable[[Progress], Result]]:
        key = (scenario, None if times is None else times.tobytes(), method, runs, seed)
        return key, lambda progress: solve(scenario, times, method, runs, seed, progress=progress)

    if runs is None and is_remembered(solving(None)[0]):
        return remembered(*solving(None))
    result = remembered(*solving(runs or view.runs), "Solving")
    if runs is None and can_be_refined(result):
        _rough()[solving(None)[0]] = solving(None)[1]
    return result


def is_refined(scenario: Scenario) -> bool:
    return is_remembered((scenario, None, None, None, 0))


def has_rough_results() -> bool:
    return bool(_rough())


def forget_rough_results() -> None:
    _rough().clear()


def refine() -> None:
    """Once the page is drawn. An input that changes stops it."""
    if has_rough_results():
        for key, compute in _rough().items():
            remembered(key, compute, "Refining")
        st.rerun()


def _rough() -> dict[Hashable, Callable[[Progress], Result]]:
    return kept("rough results", dict)
