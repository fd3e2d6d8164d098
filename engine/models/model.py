"""What the rest of the engine needs to know about a model."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any, Generic, TypeVar

from ..parameters import Declared
from .simulation import Batch, Blender, Outcome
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
class Model(Generic[P]):
    """`solvers` gives the deterministic methods that apply to some parameters, the best first."""

    key: str
    title: str
    summary: str
    parameters: type[P]
    solvers: Callable[[P], Mapping[str, Callable[[P], Solution]]]
    simulate: Callable[[P, Batch], Outcome]
    examples: tuple[Example, ...]
    repaired: Callable[[P], bool] = lambda _: False
    cautions: Callable[[P], list[str]] = lambda _: []
    mixed: Callable[[P], Blender] | None = None  # for where `solvers` has none
    batch_size: Callable[[P], int] = lambda _: 65_536


def exponential(rate: float) -> dict[str, Any]:
    return {"family": "exponential", "rate": rate}


def weibull(scale: float, shape: float) -> dict[str, Any]:
    return {"family": "weibull", "scale": scale, "shape": shape}


def lognormal(median: float, sigma: float) -> dict[str, Any]:
    return {"family": "lognormal", "median": median, "sigma": sigma}
