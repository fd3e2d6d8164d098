"""What the rest of the engine needs to know about a model."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any, Generic, TypeVar

from ...numerics.calendar import Recurrence
from ...schema.parameters import Declared
from .hybrid import Hybrid
from .simulation import Batch, Outcome
from .solution import Solution

P = TypeVar("P", bound=Declared)


@dataclass(frozen=True)
class Example:
    """A scenario that ships with the model. `key` is its name on the command line."""

    key: str
    name: str
    time_unit: str
    mission_time: float
    parameters: Mapping[str, Any]


@dataclass(frozen=True)
class Lesson:
    """A question, and what to notice. `before` changes the example's parameters to make the baseline, and `after`
    changes those to answer the question. `measure` then rises, or with a `direction` of −1 falls."""

    question: str
    notice: str
    example: str
    after: Mapping[str, Any]
    direction: int
    before: Mapping[str, Any] = field(default_factory=dict)
    measure: str = "mission_reliability"


@dataclass(frozen=True)
class Model(Generic[P]):
    """`methods` gives the deterministic solvers that apply to some parameters, by name and the best first.
    Where none does, it gives none, or a hybrid that solves what it can."""

    key: str
    title: str
    summary: str
    parameters: type[P]
    methods: Callable[[P], Mapping[str, Callable[[P], Solution]] | Hybrid]
    simulate: Callable[[P, Batch], Outcome]
    examples: tuple[Example, ...]
    lessons: tuple[Lesson, ...] = ()
    repaired: Callable[[P], bool] = lambda _: False
    headline: tuple[str, ...] = ("mission_reliability", "mttf", "median", "b10")  # as far as a result has them
    # What some states are called in a legend, and whether it is up in them. Others are down if their names say so.
    states: Callable[[P], Mapping[str, tuple[str, bool]]] = lambda _: {}
    tests: Callable[[P], list[Recurrence]] = lambda _: []  # at which its curves jump
    cautions: Callable[[P], list[str]] = lambda _: []
    quick_methods: Callable[[P], Mapping[str, Callable[[P], Solution]] | Hybrid] | None = None  # for the tools
    batch_size: Callable[[P], int] = lambda _: 65_536


def exponential(rate: float) -> dict[str, Any]:
    return {"family": "exponential", "rate": rate}


def weibull(scale: float, shape: float) -> dict[str, Any]:
    return {"family": "weibull", "scale": scale, "shape": shape}


def lognormal(median: float, sigma: float) -> dict[str, Any]:
    return {"family": "lognormal", "median": median, "sigma": sigma}
