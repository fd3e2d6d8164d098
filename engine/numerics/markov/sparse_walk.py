"""A large sparse Markov chain, followed step by step until its shape no longer changes.

Jensen's uniformisation turns it into a walk with P = I + Q/Λ, whose steps come at the rate Λ. Only a few means are
kept of each step. Once they have settled, the rest of time is a geometric tail, so that no time costs more than
another. Nothing is subtracted, and tiny chances keep their digits, which scipy's `expm_multiply` does not promise.
"""

from __future__ import annotations

import math

import numpy as np
import scipy

from ...errors import LimitError
from ..arrays import Floats
from ..interruption import checkpoint

_SLACK = 1.02  # Λ over the fastest state's rate, so that no state is always left, and the walk cannot oscillate
_LOOK_EVERY = 10  # steps
_MOST_WORK, _MOST_STEPS = 1e9, 5000  # links times steps
_SPREADS = 9  # standard deviations of a Poisson count, past which it never lies
_TIMES_AT_ONCE = 500


class SparseWalk:
    """It starts in state 0. `rates[i, j]` leads from i to j, and `exits` out of the chain. The columns of `values`,
    (states, m), are watched until they change by less than the relative `tolerance`. Raises LimitError if they do not.
    """

    def __init__(self, rates: scipy.sparse.csr_array, exits: Floats, values: Floats, tolerance: float) -> None:
        leaving = rates.sum(axis=1) + exits
        self.pace = _SLACK * float(leaving.max())
        step = ((rates + scipy.sparse.diags_array(self.pace - leaving)).T / self.pace).tocsr()
        watched = np.vstack([np.ones_like(exits), exits / self.pace, values.T])
        chances, rows = np.eye(1, len(exits))[0], list[Floats]()
        while not (len(rows) % _LOOK_EVERY == 0 and _settled(rows, tolerance)):
            if len(rows) > min(_MOST_WORK / step.nnz, _MOST_STEPS):
                raise LimitError("its rates differ too much for so large a Markov chain")
            checkpoint()
            rows.append(watched @ chances)
            chances = step @ chances
        last = rows[-1]
        self.settled: Floats = last[2:] / last[0]  # the means of the values in the end, given no exit
        self._decay = float(last[1] / last[0])  # the chance of an exit at each later step
        self._steps = len(rows)
        # Up to this many expected steps the count may still be below `_steps`, and is then surely below `length`.
        self._early = (math.sqrt(self._steps + _SPREADS**2) + _SPREADS) ** 2
        length = math.ceil(self._early + _SPREADS * math.sqrt(self._early))
        kept = np.exp(np.arange(1, length - len(rows) + 1) * math.log1p(-self._decay))
        self._rows: Floats = np.vstack([*rows, np.outer(kept, last)])

    def at(self, times: Floats) -> tuple[Floats, Floats, Floats]:
        """The chance of no exit so far, that of one, and the means of the values, (m, times)."""
        counts, last = self.pace * times, self._rows[self._steps - 1]
        log_kept = -counts * self._decay - (self._steps - 1) * math.log1p(-self._decay)
        means = np.outer(np.exp(np.minimum(log_kept, 0)), last)
        gone = self._rows[: self._steps - 1, 1].sum() - last[0] * np.expm1(np.minimum(log_kept, 0))
        early, orders = np.flatnonzero(counts < self._early), np.arange(len(self._rows))
        for some in np.array_split(early, len(early) // _TIMES_AT_ONCE + 1):
            own = counts[some, None]
            weights = np.exp(scipy.special.xlogy(orders, own) - own - scipy.special.gammaln(orders + 1))
            means[some] = weights @ self._rows
            gone[some] = weights[:, 1:] @ np.cumsum(self._rows[:-1, 1])
        return means[:, 0], gone, means[:, 2:].T


def _settled(rows: list[Floats], tolerance: float) -> bool:
    """Judged by the second half of the walk so far, which is at least as long as what is left of any slow change."""
    if len(rows) < 2 * _LOOK_EVERY:
        return False
    early, middle, late = (rows[at][1:] / rows[at][0] for at in (len(rows) // 2 - 1, 3 * len(rows) // 4 - 1, -1))
    first, second = np.abs(middle - early), np.abs(late - middle)
    # Changes that shrink by r from quarter to quarter have second·r / (1 − r) still to come.
    return bool((second * second <= tolerance * late * np.maximum(first - second, 1e-4 * tolerance * late)).all())
