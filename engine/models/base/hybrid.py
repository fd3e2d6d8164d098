"""A system of which some parts are solved and the rest simulated."""

from abc import ABC, abstractmethod
from collections.abc import Mapping
from dataclasses import dataclass

from ...numerics.arrays import Floats
from ...schema.measures import Question
from .rare_events import Estimator
from .simulation import Batch, Estimate, Influence, Outcome
from .solution import Solution


@dataclass(frozen=True)
class Estimates:
    """The curves that a simulation has found, with any solved parts put in."""

    method: str
    part_methods: Mapping[str, str]
    curves: Mapping[str, Estimate]
    states: Mapping[str, Floats]
    parts: Mapping[str, Mapping[str, Floats]]


class Hybrid(ABC):
    """Simulates only what has no exact method. `method` is empty if that is everything."""

    method: str
    warnings: list[str]

    @abstractmethod
    def solution_for(self, question: Question) -> Solution | None:
        """A solution that answers this question alone, if none of its parts needs simulating."""

    @abstractmethod
    def estimator(self, mission_time: float) -> Estimator | None:
        """A rare-event simulation of the same parts, where that does better."""

    @abstractmethod
    def simulate(self, batch: Batch) -> Outcome: ...

    @abstractmethod
    def estimates(self, times: Floats, runs: int, counts: Mapping[str, Mapping[str, Floats]]) -> Estimates:
        """From the sums of the outcomes' `parts`."""

    @abstractmethod
    def averages(
        self,
        question: Question,
        mission_time: float,
        runs: int,
        counts: Mapping[str, Mapping[str, Floats]],
        ratios: Mapping[str, tuple[float, float]],
    ) -> Mapping[str, tuple[float, float]]:
        """The measures of the mission's totals or of the long run, with their standard errors; from the same sums,
        and the estimates of the outcomes' `ratios`. They are NaN where `solution_for` has them."""

    @abstractmethod
    def influence(self, outcome: Outcome, measure: str, mission_time: float) -> Influence | None:
        """On a measure of being down, of which less is better."""
