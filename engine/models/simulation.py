"""What a model's simulator is given, and what it gives back, for one batch of histories."""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field

import numpy as np

from ..numerics.arrays import Floats, Ints
from ..numerics.streams import Keys

MOST_ROUNDS = 50_000
_PATIENCE_EVENTS, _PATIENCE_ROUNDS = 5_000_000, 2000


@dataclass
class Batch:
    """Histories to simulate side by side, one for each key. `times` ascend."""

    keys: Keys
    times: Floats
    budget: float
    heartbeat: Callable[[], None]
    follow_to_failure: bool = True  # false once a batch has shown that lives outlast the budget
    first: bool = True
    rounds: int = 0
    spent: float = 0.0

    @property
    def size(self) -> int:
        return len(self.keys)

    @property
    def horizon(self) -> float:
        return float(self.times[-1])

    def carry_on(self, now: Floats, cost: float = 1.0) -> bool:
        """Account for one more event in each unfinished history, at these times. False stops the batch."""
        self.spent += cost * len(now)
        self.rounds += 1
        if self.rounds % 16 == 0:
            self.heartbeat()
        if self.spent > self.budget or self.rounds > MOST_ROUNDS:
            return False
        if self.spent < _PATIENCE_EVENTS and self.rounds < _PATIENCE_ROUNDS:
            return True
        # Past the horizon only the mean life is at stake. Give it up early if it is out of reach.
        pace = len(now) / max(self.size - len(now), 1)
        return bool(now.min() <= self.horizon or (self.spent * pace < self.budget and self.rounds * pace < MOST_ROUNDS))


@dataclass(frozen=True)
class Outcome:
    """`lives` is infinite where no failure was seen; all failures before `known_until` were.

    `states`, `shares` and `parts` count histories at each time. `ratios` gives, for a measure,
    a numerator and a denominator from each history.
    """

    lives: Floats
    states: Mapping[str, Floats]
    known_until: float = math.inf
    shares: Mapping[str, Floats] = field(default_factory=dict)
    parts: Mapping[str, Mapping[str, Floats]] = field(default_factory=dict)
    ratios: Mapping[str, tuple[Floats, Floats]] = field(default_factory=dict)
    warnings: tuple[str, ...] = ()


class Occupancy:
    """Counts the histories in each state at each time. All start in the first state."""

    def __init__(self, names: Sequence[str], batch: Batch) -> None:
        self._names, self._times = names, batch.times
        self._changes = np.zeros((len(names), len(batch.times) + 1))
        self._changes[0, 0] = batch.size

    def move(self, when: Floats, source: int | Ints, target: int | Ints) -> None:
        if isinstance(source, int) and isinstance(target, int):
            moved = np.diff(count_by(when, self._times), prepend=0)
            self._changes[source, :-1] -= moved
            self._changes[target, :-1] += moved
        else:
            slots = np.searchsorted(self._times, when)
            flat, width = self._changes.reshape(-1), self._changes.shape[1]
            np.add.at(flat, source * width + slots, -1.0)
            np.add.at(flat, target * width + slots, 1.0)

    def counts(self) -> dict[str, Floats]:
        return dict(zip(self._names, np.cumsum(self._changes[:, :-1], axis=1), strict=True))


def count_by(events: Floats, times: Floats) -> Floats:
    """How many of the events have happened by each time."""
    return np.searchsorted(np.sort(events), times, side="right").astype(float)
