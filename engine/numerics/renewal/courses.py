"""Where a process goes, by its exponential transitions, while one timed repair runs.

At the repair's age u, the chance of each state is a sum of a few *shapes* in u, each with a matrix of weights.
All terms are positive, so a tiny chance keeps its digits. scipy's `expm` would give one age at a time, and lose them.
"""

from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from typing import Protocol

import numpy as np
import scipy
from numpy.typing import ArrayLike

from ...errors import LimitError
from ..arrays import EARLIEST, Floats
from ..integration.quadrature import integrate
from ..lifetime import MEDIAN_MARK

_SPENT = 300.0  # a cumulative hazard that even a heavy tail adds nothing after
# In ln t: e⁻³⁶ of the shortest scale is below rounding, and an exponential time never lasts e⁷ of its mean.
_LEAD_IN, _RUN_OUT = 36, 7
_PANEL_WIDTH = 3
_MOST_TERMS = 60
# The time spent past a series' last term: beside that in its farthest state, or else beside the whole repair.
_LEFT_OUT, _NOTHING = 1e-10, 1e-26


class Duration(Protocol):
    def hazards(self, t: ArrayLike) -> tuple[Floats, Floats]: ...
    def cumulative_hazard(self, t: ArrayLike) -> Floats: ...
    def time_at(self, cumulative: ArrayLike) -> Floats: ...
    def landmarks(self) -> Floats: ...
    def fixed_times(self) -> list[float]: ...
    def constant_rate(self) -> float | None: ...


class Course(ABC):
    """For a repair that begins in one of the `states`. `weights` is (shapes, those states, all states), and `pace`
    the fastest rate in the shapes."""

    duration: Duration
    states: list[int]
    weights: Floats
    pace: float

    @abstractmethod
    def shapes(self, ages: Floats) -> Floats:
        """Shape (shapes, *ages.shape)."""

    @abstractmethod
    def means(self) -> tuple[Floats, Floats]:
        """For each shape: its integral over the repair, and its value at the repair's end, both on average."""


def course_of(duration: Duration, states: list[int], carried: Floats, leaving: Floats) -> Course:
    """`carried` has the rates along which the repair runs on, and `leaving` each state's total rate.
    Raises LimitError if too much can happen in one repair."""
    if leaving[carried[states].any(axis=0)].any():
        return ManySteps(duration, states, carried, leaving)
    return OneStep(duration, states, carried, leaving)


def undisturbed(duration: Duration) -> Course:
    """Nothing happens while it runs, and its first shape is 1."""
    return OneStep(duration, [0], np.zeros((1, 1)), np.zeros(1))


class OneStep(Course):
    """After one transition nothing more can happen. For each rate r the shapes are exp(−r·u), and then 1 − that."""

    def __init__(self, duration: Duration, states: list[int], carried: Floats, leaving: Floats) -> None:
        self.duration, self.states = duration, states
        self._rates, which = np.unique(leaving[states], return_inverse=True)
        self.pace = float(self._rates.max())
        weights = np.zeros((2, len(self._rates), len(states), len(leaving)))
        for row, (state, rate) in enumerate(zip(states, which, strict=True)):
            weights[0, rate, row, state] = 1
            if leaving[state]:
                weights[1, rate, row] = carried[state] / leaving[state]
        self.weights = np.concatenate(weights)

    def shapes(self, ages: Floats) -> Floats:
        exponents = -np.multiply.outer(self._rates, ages)
        return np.concatenate([np.exp(exponents), -np.expm1(exponents)])

    def means(self) -> tuple[Floats, Floats]:
        stays, overruns, in_time = np.array([_race(self.duration, rate) for rate in self._rates]).T
        return np.append(stays, overruns), np.append(in_time, self._rates * stays)


class ManySteps(Course):
    """Jensen's uniformisation: the shapes are Poisson's chances of so many ticks, and the last of any more."""

    def __init__(self, duration: Duration, states: list[int], carried: Floats, leaving: Floats) -> None:
        self.duration, self.states, self.pace = duration, states, float(leaving[states].max())
        distances = scipy.sparse.csgraph.shortest_path(carried > 0, unweighted=True, indices=states)
        depth = min(int(distances[np.isfinite(distances)].max()), _MOST_TERMS)
        stays = _over_repair(duration, self.pace, lambda ages, used: np.exp(-used) * self._ticks(ages, _MOST_TERMS))
        later = np.cumsum(stays[::-1])[::-1]
        enough = np.flatnonzero(later <= max(_LEFT_OUT * stays[depth], _NOTHING * later[0]))
        if not len(enough):
            raise LimitError("too much can happen during one repair")
        self._last = max(int(enough[0]), 1)
        self._stays = np.append(stays[: self._last], later[self._last])
        step = (carried + np.diag(np.maximum(self.pace - leaving, 0))) / self.pace
        powers = [np.eye(len(leaving))[states]]
        for _ in range(self._last):
            powers.append(powers[-1] @ step)
        self.weights = np.array(powers)

    def shapes(self, ages: Floats) -> Floats:
        return self._ticks(ages, self._last)

    def means(self) -> tuple[Floats, Floats]:
        # A tick that comes in time is the pace times the stay before it.
        at_least = np.concatenate([[1], self.pace * self._stays[:-1], [0]])
        return self._stays, np.maximum(-np.diff(at_least), 0)

    def _ticks(self, ages: Floats, last: int) -> Floats:
        counts, mean = np.arange(last).reshape(-1, *[1] * ages.ndim), self.pace * ages
        return np.concatenate(
            [
                np.exp(scipy.special.xlogy(counts, mean) - mean - scipy.special.gammaln(counts + 1)),
                scipy.special.gammainc(last, mean)[None],
            ]
        )


def _race(duration: Duration, rate: float) -> tuple[float, float, float]:
    """A repair against an exponential time: the mean of the shorter, the mean time for which the
    repair outlasts the other, and the chance that the repair is first."""
    if (own := duration.constant_rate()) is not None:
        return 1 / (own + rate), rate / (own + rate) / own, own / (own + rate)

    def integrand(ages: Floats, used: Floats) -> list[Floats]:
        lasting, calm = np.exp(-used), np.exp(-rate * ages)
        return [lasting * calm, lasting * -np.expm1(-rate * ages), rate * calm * -np.expm1(-used)]

    stay, overrun, in_time = _over_repair(duration, rate, integrand)
    if not rate:  # nothing races the repair
        in_time = 1.0
    return stay, overrun, in_time


def _over_repair(
    duration: Duration, rate: float, integrand: Callable[[Floats, Floats], Sequence[Floats] | Floats]
) -> Floats:
    """Integrals over all ages of functions of the age and the repair's cumulative hazard."""
    marks = np.log(np.maximum([*duration.landmarks().ravel(), float(duration.time_at(_SPENT))], EARLIEST))
    scales = [np.log(duration.landmarks()[:, MEDIAN_MARK].min())]
    if rate:
        scales.append(-np.log(rate))
    low, high = min(scales) - _LEAD_IN, max(marks.max(), max(scales) + _RUN_OUT)
    edges = np.unique(np.clip([*marks, *np.arange(low, high + _PANEL_WIDTH, _PANEL_WIDTH)], low, high))

    def in_log_time(_: object, log_time: Floats) -> list[Floats]:
        time = np.exp(log_time)
        return [time * each for each in integrand(time, duration.cumulative_hazard(time))]

    return np.asarray(integrate(in_log_time, edges[None])[0][:, 0])
