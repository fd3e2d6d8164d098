"""A model's rare-event simulation, as the rest of the engine sees it. Its figures are the rows of `replicates`."""

from abc import ABC, abstractmethod
from collections.abc import Hashable, Mapping
from dataclasses import dataclass, field
from typing import Any

from ...distributions import Family
from ...numerics.arrays import Floats
from ...schema.measures import Question

METHOD = "rare_event_simulation"


@dataclass(frozen=True)
class Request:
    """`branches` sets the effort. `early` asks for times well before the mission's end, and `late` for those after it.
    `memo` keeps what related scenarios can share."""

    branches: int
    seed: int
    questions: tuple[Question, ...] = tuple(Question)
    early: bool = True
    late: bool = True
    memo: dict[Hashable, Any] = field(default_factory=dict)


class Estimation(ABC):
    """`work` measures what it took. Reliability is known up to `known_until`, when too few histories were left, and can
    be asked for up to `end`. `grid` has the times at which it bends."""

    work: float
    histories: int
    known_until: float
    end: float
    grid: Floats
    lives: list[Family]  # of the simulated units

    @abstractmethod
    def least_error(self, question: Question) -> float:
        """Relative: what the replicates cannot show."""

    @abstractmethod
    def cumulative_hazard(self, times: Floats) -> Floats: ...

    @abstractmethod
    def unavailability(self, times: Floats) -> Floats: ...

    @abstractmethod
    def in_mission(self) -> tuple[Floats, Floats]:
        """The share of time down, and the expected outages."""

    @abstractmethod
    def long_run(self) -> tuple[Floats, Floats]:
        """The share of time down, and the outages for each unit of time. NaN where it has not settled."""

    @abstractmethod
    def states(self, times: Floats, down: Floats) -> tuple[Mapping[str, Floats], Mapping[str, Mapping[str, Floats]]]:
        """Those of the system, given its chance of being `down`; and those of its parts. They have no rows."""


class Estimator(ABC):
    """`questions` are those that apply to the system. It simulates only the parts that have no exact method."""

    method: str
    part_methods: Mapping[str, str]
    questions: tuple[Question, ...]

    @abstractmethod
    def run(self, request: Request) -> Estimation:
        """Raises LimitError if the system turns out not to suit it."""
