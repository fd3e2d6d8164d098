"""Likelihood-ratio intervals: the values of one parameter at which the best of the other is not much worse.

With few failures the likelihood is lopsided, and Wald's intervals, which take it for a parabola, are too narrow
(Meeker and Escobar, Statistical Methods for Reliability Data, 1998, chapter 8). scipy has no profile likelihood.
"""

import math
from collections.abc import Callable

import numpy as np
from scipy import optimize

from ...numerics.arrays import Floats
from ...numerics.sampling.statistics import Z95

_GROWTH = 1.6  # from one trial to the next, so that the other parameter is never far from where it was
_FARTHEST = 40.0  # in a logarithm, or in typical lives; an interval that goes on is endless
_NO_CHANCE = 1e30
_TOLERANCE = 1e-6  # in standard errors


def ratio_interval(
    loss: Callable[[Floats], float], best: Floats, covariance: Floats, index: int
) -> tuple[float, float]:
    """`loss` is how far the log-likelihood lies below its maximum, which is at `best`."""
    return _end(_Profile(loss, best, covariance, index, -1)), _end(_Profile(loss, best, covariance, index, 1))


class _Profile:
    """Along one parameter, in standard errors to one `side`."""

    def __init__(
        self, loss: Callable[[Floats], float], best: Floats, covariance: Floats, index: int, side: int
    ) -> None:
        self._loss, self._best, self._index = loss, best, index
        self.error = math.sqrt(covariance[index, index])
        self._step = side * covariance[index] / self.error  # along the ridge, as far as it is straight
        self._across = np.zeros(len(best))
        if len(best) == 2:
            self._across[1 - index] = math.sqrt(np.linalg.det(covariance)) / self.error
        self._offsets = {0.0: 0.0}  # where the ridge was found, across

    def value(self, distance: float) -> float:
        return float((self._best + distance * self._step)[self._index])

    def excess(self, distance: float) -> float:
        """Its root is the interval's end. On this scale it is nearly straight."""

        def loss(offset: float) -> float:
            return min(self._loss(self._best + distance * self._step + offset * self._across), _NO_CHANCE)

        least = loss(0)
        if self._across.any():
            known = sorted(self._offsets, key=lambda each: abs(each - distance))[:2]
            guesses = [self._offsets[known[0]], 0.0]
            if len(known) == 2 and known[0] != known[1]:
                slope = (self._offsets[known[0]] - self._offsets[known[1]]) / (known[0] - known[1])
                guesses.append(guesses[0] + slope * (distance - known[0]))
            start = min(guesses, key=loss)
            found = optimize.minimize_scalar(loss, (start, start + 0.1), method="brent", options={"xtol": 1e-5})
            least, self._offsets[distance] = min((loss(start), start), (float(found.fun), float(found.x)))
        return math.sqrt(2 * max(least, 0)) - Z95


def _end(profile: _Profile) -> float:
    near, far = 0.0, min(Z95 / 2, 1 / profile.error)
    while profile.excess(far) < 0:
        near, far = far, far * _GROWTH + min(0.5, 1 / profile.error)
        if near * profile.error > _FARTHEST:
            return math.copysign(math.inf, profile.value(1) - profile.value(0))
    return profile.value(optimize.brentq(profile.excess, near, far, xtol=_TOLERANCE))
