"""What every distribution offers. All of it follows from the cumulative hazard H and its inverse,
which hold where 1 − F has rounded to 0 and where R has underflowed.

scipy.stats has no hazard, and no inverse of `logsf` for its classic distributions, so we build on scipy.special.
"""

from abc import abstractmethod
from collections.abc import Iterator
from typing import ClassVar

import numpy as np
from numpy.typing import ArrayLike

from ..numerics.arrays import Floats, limits_allowed, weighted
from ..numerics.lifetime import LANDMARK_LEVELS
from ..schema.parameters import Declared

_SWAMPED = 1e9  # a cumulative hazard beside which a draw keeps too few digits


class Family(Declared):
    """A distribution of a time t ≥ 0. Methods take and give arrays of any one shape."""

    title: ClassVar[str]

    @abstractmethod
    def _cumulative_hazard(self, t: Floats) -> Floats: ...

    @abstractmethod
    def _hazard(self, t: Floats, cumulative: Floats) -> Floats: ...

    @abstractmethod
    def _inverse(self, cumulative: Floats) -> Floats: ...

    @abstractmethod
    def mean_time(self) -> float: ...

    def constant_rate(self) -> float | None:
        """The hazard, if it never changes."""
        return None

    def leaves(self) -> Iterator["Family"]:
        """The plain distributions that this one is made of."""
        yield self

    def fixed_times(self) -> list[float]:
        """The times that have a probability of their own."""
        return []

    @limits_allowed
    def cumulative_hazard(self, t: ArrayLike) -> Floats:
        return self._cumulative_hazard(_flat(t)).reshape(np.shape(t))

    @limits_allowed
    def hazards(self, t: ArrayLike) -> tuple[Floats, Floats]:
        """The cumulative hazard and the hazard, for little more than the cost of one."""
        times, shape = _flat(t), np.shape(t)
        cumulative = self._cumulative_hazard(times)
        return cumulative.reshape(shape), self._hazard(times, cumulative).reshape(shape)

    @limits_allowed
    def time_at(self, cumulative: ArrayLike) -> Floats:
        """The time at which the cumulative hazard reaches the given level."""
        return self._inverse(_flat(cumulative)).reshape(np.shape(cumulative))

    def hazard(self, t: ArrayLike) -> Floats:
        return self.hazards(t)[1]

    def survival(self, t: ArrayLike) -> Floats:
        return np.asarray(np.exp(-self.cumulative_hazard(t)))

    def cdf(self, t: ArrayLike) -> Floats:
        return np.asarray(-np.expm1(-self.cumulative_hazard(t)))

    @limits_allowed
    def density(self, t: ArrayLike) -> Floats:
        cumulative, hazard = self.hazards(t)
        return weighted(np.exp(-cumulative), hazard)

    @limits_allowed
    def next_event(self, age: Floats, draws: Floats) -> Floats:
        """The age at the next event after `age`, from standard exponential draws."""
        if rate := self.constant_rate():
            return age + draws / rate
        used = self.cumulative_hazard(age)
        ends = np.maximum(self.time_at(used + draws), age)
        if (used > _SWAMPED).any():  # the event is then all but immediate
            ends = np.where(used > _SWAMPED, age + draws / self.hazard(age), ends)
        return np.asarray(ends)

    def landmarks(self) -> Floats:
        """Ascending times from the first failures to the last, a row for each leaf."""
        return np.array([leaf.time_at(LANDMARK_LEVELS) for leaf in self.leaves()])


def _flat(values: ArrayLike) -> Floats:
    return np.asarray(values, dtype=float).ravel()
