"""What the solver of one independent part gives to the combination."""

from abc import ABC, abstractmethod
from dataclasses import dataclass, field

import numpy as np

from ....numerics.arrays import Floats
from ....numerics.calendar import Calendar, Recurrence
from ..structure.culprits import Culprits, Fault
from ..structure.layout import Layout

Pattern = frozenset[str]  # the part's leaves that are down
Move = tuple[int, int]  # from one pattern's number to another's; one past the last is "stopped"


@dataclass(frozen=True)
class Chances:
    """`patterns` is (patterns, times). `stopped` is the rest: the part alone has taken the system
    down. `intact` is the chance that nothing in it has failed. The slopes are in time, and `flows`
    has the rate of each of the part's moves, (moves, times)."""

    patterns: Floats
    stopped: Floats
    intact: Floats
    pattern_slopes: Floats | float = 0.0
    stopped_slope: Floats | float = 0.0
    flows: Floats = field(default_factory=lambda: np.zeros((0, 1)))

    @property
    def outcomes(self) -> Floats:
        return np.vstack([self.patterns, self.stopped])

    def repeated(self, count: int) -> "Chances":
        """Those of one time, at that many."""
        patterns, stopped, intact, flows = (
            np.repeat(each, count, axis=-1) for each in (self.patterns, self.stopped, self.intact, self.flows)
        )
        return Chances(patterns, stopped, intact, flows=flows)


class Part(ABC):
    """Where a method has `settled`, that asks for the long run, at those times' places in the cycle of tests."""

    method: str
    error: float
    floor = 0.0  # below this chance, the error is absolute
    layout: Layout
    patterns: list[Pattern]
    moves: list[Move]
    counts_leaves = False  # whether a pattern stands for all in which like units have swapped names

    @abstractmethod
    def chances(self, times: Floats) -> Chances: ...

    @abstractmethod
    def long_run(self) -> Chances:
        """At one time, infinitely late. It is asked only of a part that has no `recurrences`."""

    @property
    def recurrences(self) -> list[Recurrence]:
        """The tests at which its chances jump or bend."""
        return []

    @property
    def pace(self) -> float:
        """A rate at which its chances change, after the start or a test, at the fastest."""
        return 0.0

    @property
    def marks(self) -> Floats:
        """Times around which its chances change, other than exponentially."""
        return np.zeros(0)

    @property
    def cases(self) -> list[tuple[Culprits, int]]:
        """What may be wrong in it, and the outcome of each."""
        failed = [frozenset((name, Fault.FAILED) for name in pattern) for pattern in self.patterns]
        uncovered = frozenset({(self.layout.title, Fault.UNCOVERED)})
        return [(culprits, outcome) for outcome, culprits in enumerate([*failed, uncovered])]

    def case_chances(self, starts: Floats, offsets: Floats) -> Floats:
        """Shape (cases, times)."""
        return self.between_tests(starts, offsets, settled=False).outcomes

    def between_tests(self, starts: Floats, offsets: Floats, settled: bool) -> Chances:
        """At `starts` + `offsets`, with no test in between."""
        return self.long_run().repeated(len(starts)) if settled else self.chances(starts + offsets)

    def across_tests(self, times: Floats, settled: bool) -> Floats:
        """The chance of keeping each pattern, of staying stopped, and of each move, at these instants."""
        kept = self.between_tests(times, np.zeros_like(times), settled).outcomes
        return np.vstack([kept, np.zeros((len(self.moves), len(times)))])


def recurrences_of(layout: Layout) -> list[Recurrence]:
    tests = (test for unit in layout.units for test in unit.tests)
    return list(dict.fromkeys(Recurrence(test.interval, test.start, test.duration) for test in tests))


def calendar_of(layout: Layout) -> Calendar | None:
    return Calendar(recurrences_of(layout)) if layout.tested else None


def life_marks(layout: Layout) -> Floats:
    """From long before a unit is likely to fail until it surely has."""
    lives = [unit.life for unit in layout.units if unit.fails_by_itself]
    return np.array([mark for life in lives for mark in (*life.landmarks().ravel(), float(life.time_at(1e-25)))])
