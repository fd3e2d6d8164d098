from collections.abc import Callable, Sequence
from dataclasses import dataclass

from ..numerics.arrays import limits_allowed
from ..presentation.exhibits import Exhibit
from ..scenario import Scenario
from ..solving.plan import Plan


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
