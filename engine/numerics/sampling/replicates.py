"""Independent replicates of one estimate, and random numbers that are spread evenly within each.

An estimate is kept as *rows*: row 0 is the mean of the replicates, and each other row has moved from there towards
one replicate, by a standard error's worth. Any smooth function of the rows then has its own error in its rows.
"""

import math
from itertools import cycle

import numpy as np

from ..arrays import Floats, Ints
from .statistics import Z95

REPLICATES = 32
# An error that is itself estimated needs Student's wider interval.
_WIDENING = 2.039513446396408 / Z95  # the 97.5th percentile of t for 32 replicates
# Square roots of primes: each steps through (0, 1) evenly, and no two in step (Weyl's theorem).
_STEPS = (
    np.sqrt([5, 2, 3, 7, 11, 13, 19, 23, 29, 31, 41, 43, 53, 59, 61, 67, 71, 73, 89]) * np.append(0.5, np.ones(18)) % 1
)


def rows_of(sums: Floats) -> Floats:
    """From each replicate's share of a total, (replicates, …)."""
    total = sums.sum(axis=0)
    return np.concatenate([total[None], total + (REPLICATES * sums - total) / math.sqrt(REPLICATES)])


def deviations(rows: Floats) -> Floats:
    """What each replicate adds to the estimate, as if they were the terms of a mean."""
    return np.asarray((rows[1:] - rows[0]) * _WIDENING * math.sqrt(REPLICATES**2 / (REPLICATES - 1)))


def standard_error(rows: Floats) -> Floats:
    size = np.abs(rows).max(axis=0) + 1e-300  # or the squares of tiny chances would underflow
    return np.asarray(np.sqrt(np.square(deviations(rows) / size).mean(axis=0) / REPLICATES) * size)


def with_doubt(rows: Floats, doubt: Floats) -> Floats:
    """The same rows with a further standard error, which the replicates cannot show."""
    return np.asarray(rows + np.append(0, np.resize([1, -1], REPLICATES))[:, None] * doubt)


class EvenDraws:
    """Each draw is uniform, whatever was drawn before, and each replicate's are independent of the others'."""

    def __init__(self, rng: np.random.Generator) -> None:
        self._rng, self._steps = rng, cycle(_STEPS.tolist())

    def uniforms(self, replicates: Ints) -> Floats:
        """One for each of these, inside (0, 1). Neighbours get values that are far apart."""
        values = (self._rng.random(REPLICATES)[replicates] + next(self._steps) * np.arange(len(replicates))) % 1
        return np.asarray(np.clip(values, 1e-15, 1 - 1e-15))

    def counts(self, expected: Floats, replicates: Ints) -> Ints:
        """Whole numbers with these means, by systematic sampling."""
        ends = np.cumsum(expected) + self._rng.random(REPLICATES)[replicates]
        return np.asarray(np.floor(ends) - np.floor(ends - expected), dtype=np.intp)
