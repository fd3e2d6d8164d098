"""Solving for a page: with progress, and remembered for the visitor."""

from collections.abc import Callable, Hashable

import streamlit as st

from engine import Result, Scenario, solve
from engine.numerics.arrays import Floats
from engine.solving.monte_carlo import Progress
from engine.solving.rare_result import can_be_refined

from ..state.session import is_remembered, kept, remembered
from .view import View

_REFINING = "Refining"


def solved(
    view: View,
    scenario: Scenario,
    times: Floats | None = None,
    method: str | None = None,
    runs: int | None = None,
    seed: int = 0,
) -> Result:
    """Without `runs`, a rough rare-event estimate is given at once, and refined later."""

    def solving(runs: int | None) -> tuple[Hashable, Callable[[Progress], Result]]:
        key = (scenario, None if times is None else times.tobytes(), method, runs, seed)
        return key, lambda progress: solve(scenario, times, method, runs, seed, progress=progress)

    if runs is None and is_remembered(solving(None)[0]):
        return remembered(*solving(None))
    result = remembered(*solving(runs or view.runs), "Solving")
    if runs is None and can_be_refined(result):
        later(*solving(None), _REFINING)
    return result


def later(key: Hashable, compute: Callable[[Progress], object], doing: str) -> None:
    """Has it remembered once the page is drawn, and the page drawn again."""
    _put_off()[key] = compute, doing


def is_refined(scenario: Scenario) -> bool:
    return is_remembered((scenario, None, None, None, 0))


def has_rough_results() -> bool:
    return any(doing == _REFINING for _, doing in _put_off().values())


def forget_work_put_off() -> None:
    _put_off().clear()


def do_work_put_off() -> None:
    """Once the page is drawn. An input that changes stops it."""
    if _put_off():
        for key, (compute, doing) in _put_off().items():
            remembered(key, compute, doing)
        st.rerun()


def _put_off() -> dict[Hashable, tuple[Callable[[Progress], object], str]]:
    return kept("work put off", dict)
