"""A system of which some parts are solved and the rest simulated."""

from abc import ABC, abstractmethod
from collections.abc import Mapping
from dataclasses import dataclass

from ...numerics.arrays import Floats
from ...schema.measures import Question
from .simulation import Batch, Estimate, Influence, Outcome
from .solution import Solution


@dataclass(frozen=True)
class Estimates:
    """What a simulation has found, with any solved parts put in. Each of the `measures` has its standard error."""

    method: str
    part_methods: Mapping[str, str]
    curves: Mapping[str, Estimate]
    states: Mapping[str, Floats]
    parts: Mapping[str, Mapping[str, Floats]]
    measures: Mapping[str, tuple[float, float]]


class Hybrid(ABC):
    """Simulates only what has no exact method. `method` is empty if that is everything."""

    method: str
    warnings: list[str]

    @abstractmethod
    def solution_for(self, question: Question) -> Solution | None:
        """A solution that answers this question alone, if none of its parts needs simulating."""

    @abstractmethod
    def simulate(self, batch: Batch) -> Outcome: ...

    @abstractmethod
    def estimates(
        self,
        times: Floats,
        runs: int,
        counts: Mapping[str, Mapping[str, Floats]],
        ratios: Mapping[str, tuple[float, float]],
    ) -> Estimates:
        """From the sums of the outcomes' `parts`, and the estimates of their `ratios`."""

    @abstractmethod
    def influence(self, outcome: Outcome, question: Question, mission_time: float) -> Influence:
        """On the chance of being down: ever in the mission, at its end, or in the long run."""
