"""What a model's simulator is given, and what it gives back, for one batch of histories."""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field

import numpy as np

from ...numerics.arrays import Bools, Floats, Ints
from ...numerics.sampling.statistics import TimeGrid
from ...numerics.sampling.streams import Keys

MOST_ROUNDS = 20_000  # a round takes time however few histories are left, so events alone are no limit
_PATIENCE_EVENTS, _PATIENCE_ROUNDS = 5_000_000, 2000  # before either is reached, no batch is given up early
_HEARTBEAT_ROUNDS = 16  # often enough to stop promptly, and seldom enough to cost nothing
_LEAST_PACE = 0.3  # the share of the horizon covered over that of the budget used; below it, there is no hope


@dataclass
class Batch:
    """Histories to simulate side by side, one for each key."""

    keys: Keys
    grid: TimeGrid
    budget: float
    heartbeat: Callable[[], None]
    follow_to_failure: bool = True  # false once a batch has shown that lives outlast the budget
    long_run: bool = True  # whether long-run figures are wanted from this batch
    mission_time: float = 0.0
    rounds: int = 0
    spent: float = 0.0

    @property
    def size(self) -> int:
        return len(self.keys)

    @property
    def times(self) -> Floats:
        return self.grid.times

    @property
    def horizon(self) -> float:
        return float(self.times[-1])

    def carry_on(self, now: Floats, cost: float = 1.0) -> bool:
        """Account for one more event in each unfinished history, at these times. False stops the batch."""
        self.spent += cost * len(now)
        self.rounds += 1
        if self.rounds % _HEARTBEAT_ROUNDS == 0:
            self.heartbeat()
        if self.spent > self.budget or self.rounds * math.sqrt(cost) > MOST_ROUNDS:
            return False
        if self.spent < _PATIENCE_EVENTS and self.rounds < _PATIENCE_ROUNDS:
            return True
        # Stop early where the budget is plainly too small: for the lives to end, and for the horizon too.
        used = max(self.spent / self.budget, self.rounds * math.sqrt(cost) / MOST_ROUNDS)
        finished = max(self.size - len(now), 1)
        if used * len(now) < finished:  # at this pace the other lives can end too
            return True
        return bool(now.min() <= self.horizon and now.mean() > _LEAST_PACE * used * self.horizon)


@dataclass(frozen=True)
class Outcome:
    """`lives` is infinite where no failure was seen; all failures before `known_until` were.

    `states`, `shares` and `parts` count histories at each time. `ratios` gives, for a measure,
    a numerator and a denominator from each history, and `events` the number of histories in which
    something happened. `mission_states` numbers each history's state at the end of the mission, where the
    simulator notes it. `pieces` holds the outcomes of parts that were simulated by themselves.
    """

    lives: Floats
    states: Mapping[str, Floats]
    known_until: float = math.inf
    shares: Mapping[str, Floats] = field(default_factory=dict)
    parts: Mapping[str, Mapping[str, Floats]] = field(default_factory=dict)
    ratios: Mapping[str, tuple[Floats, Floats]] = field(default_factory=dict)
    events: Mapping[str, float] = field(default_factory=dict)
    warnings: tuple[str, ...] = ()
    mission_states: Ints | None = None
    pieces: Mapping[str, "Outcome"] = field(default_factory=dict)


@dataclass(frozen=True)
class Influence:
    """An estimate is the truth plus the mean of these `terms`, one for each history, to first order. Two estimates
    from the same random numbers can be subtracted term by term. `reach` is what one history more could add."""

    terms: Floats
    reach: float

    @classmethod
    def on_ratio(cls, x: Floats, y: Floats) -> "Influence":
        """Of each history on mean(x) / mean(y)."""
        typical = (x * x).sum() / np.abs(x).sum() if x.any() else 1.0
        return cls((x - x.mean() / y.mean() * y) / y.mean(), float(typical / y.mean()))


class Occupancy:
    """Counts the histories in each state at each time. All start in the first state."""

    def __init__(self, names: Sequence[str], batch: Batch) -> None:
        self._names, self._grid = names, batch.grid
        self._changes = np.zeros((len(names), len(batch.times) + 1))
        self._changes[0, 0] = batch.size

    def move(self, when: Floats, source: int | Ints, target: int | Ints) -> None:
        slots, width = self._grid.slots(when), self._changes.shape[1]
        if isinstance(source, int) and isinstance(target, int):
            moved = np.bincount(slots, minlength=width)
            self._changes[source] -= moved
            self._changes[target] += moved
        else:
            np.add.at(self._changes.reshape(-1), source * width + slots, -1.0)
            np.add.at(self._changes.reshape(-1), target * width + slots, 1.0)

    def counts(self) -> dict[str, Floats]:
        return dict(zip(self._names, np.cumsum(self._changes[:, :-1], axis=1), strict=True))


@dataclass(frozen=True)
class Estimate:
    """A simulated chance at each time, with its standard error and its 95% interval."""

    value: Floats
    error: Floats
    low: Floats
    high: Floats

    @classmethod
    def exact(cls, value: Floats) -> "Estimate":
        return cls(value, np.zeros_like(value), value, value)

    def at(self, places: Ints) -> "Estimate":
        return Estimate(self.value[places], self.error[places], self.low[places], self.high[places])

    @property
    def is_bound(self) -> Bools:
        """Where so few histories went one way that the error exceeds the chance of it."""
        return np.asarray(self.error > np.minimum(self.value, 1 - self.value))

    def moved_to(self, value: Floats) -> "Estimate":
        return Estimate(value, self.error, np.minimum(self.low, value), np.maximum(self.high, value))

    def complement(self, value: Floats) -> "Estimate":
        return Estimate(value, self.error, 1 - self.high, 1 - self.low)
