from collections.abc import Callable, Sequence
from dataclasses import dataclass

from ..exhibits import Exhibit
from ..numerics.arrays import limits_allowed
from ..plan import Plan
from ..scenario import Scenario


@dataclass(frozen=True)
class Study:
    """`note` says what to see, and where we differ from the paper and why."""

    title: str
    note: str
    exhibits: Callable[[], Sequence[Exhibit]]


@dataclass(frozen=True)
class Paper:
    citation: str
    studies: tuple[Study, ...]


@limits_allowed
def exact_measure(scenario: Scenario, measure: str) -> float:
    """Of a paper's case, all of which are solved."""
    figure = Plan(scenario).solved(measure)
    assert figure is not None
    return figure.value
