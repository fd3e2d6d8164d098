"""Scenarios side by side, and a result against a baseline."""

from collections.abc import Sequence

from ..figure import Figure
from ..result import Result, figure_of
from .ranking import Ranking, ranked


def change_in(measure: str, result: Result, baseline: Result) -> Figure | None:
    """None where either has no such measure. Two simulations count as independent, which is cautious."""
    if measure not in result.measures or measure not in baseline.measures:
        return None
    return figure_of(result, measure).minus(figure_of(baseline, measure))


def most_reliable(results: Sequence[Result]) -> Ranking:
    return ranked([figure_of(result, "mission_reliability") for result in results])
