"""Convolving past entries to a state with its repair time, exactly for piecewise polynomials."""

import math

import numpy as np
from numpy.polynomial import legendre

from ..arrays import Floats, Ints
from ..integration.quadrature import gauss
from .regenerative import Duration

_LEVELS = np.array([1e-13, 1e-8, 1e-4, 0.02, 0.3, 1.2, 3, 7, 14, 25, 42])
_POINTS = 10


class RepairKernel:
    """One repair time, for states that are otherwise left at any of the given exponential `rates`."""

    def __init__(self, duration: Duration, rates: Floats) -> None:
        self._duration, self._rates = duration, rates
        self.fixed = np.array(duration.fixed_times())
        self._masses = -np.diff(np.exp(-duration.cumulative_hazard([np.nextafter(self.fixed, 0), self.fixed])), axis=0)[
            0
        ]
        # Each part of a mixture needs cuts of its own; the landmarks have a row for each.
        marks = duration.landmarks()
        parts = [marks.ravel(), (marks[:, 1:] + marks[:, :-1]).ravel() / 2] if len(marks) > 1 else []
        self._cuts = np.unique(np.concatenate([duration.time_at(_LEVELS), self.fixed, *parts]))
        self.reach = float(self._cuts[-1])
        self.scale = min(float(marks[:, 2].min()), 1 / max(rates.max(), 1e-300))

    def moments(self, times: Floats, edges: Floats, terms: int) -> tuple[Ints, Ints, Floats]:
        """Pieces of ∫ P_n(t − u)·g(u) du, where P_n is Legendre's polynomial on a panel between `edges`.

        Returns each piece's time and panel number, and its moments (pieces, rates, 4, terms). With
        e = exp(−rate·u), g is: R·e (still there), f·e (ends there), R·(1 − e) and f·(1 − e) (has moved on).
        """
        shortest = 1e-5 * min(self.scale, times[0] - edges[-2])
        longest = min(self.reach, times[-1])
        ladder = shortest * 3.0 ** np.arange(math.ceil(math.log(longest / shortest, 3)) + 1)
        cuts = np.concatenate([[0], ladder, self._cuts[self._cuts > shortest]])
        near = edges[max(np.searchsorted(edges, times[0] - self.reach) - 1, 0) : -1]
        cuts = np.hstack([np.tile(cuts, (len(times), 1)), times[:, None] - near])
        cuts = np.sort(np.minimum(cuts, np.minimum(times, self.reach)[:, None]))
        owner, column = np.nonzero(np.diff(cuts) > 0)
        left, width = cuts[owner, column, None], np.diff(cuts)[owner, column, None]
        nodes, weights = gauss(_POINTS)
        ages = left + width * nodes
        used, hazard = self._duration.hazards(ages)
        lasting = np.exp(-used) * width * weights
        ending = np.where((left > 0) & (lasting > 0), lasting * hazard, 0.0)

        # Point masses: fixed times, and the first cell, where the density may be infinite.
        used, hazard = self._duration.hazards(shortest)
        power = shortest * hazard / used if used > 0 else 1.0
        spots = np.append(self.fixed, shortest * power / (power + 1))
        masses = np.append(self._masses, -np.expm1(-used))
        when, spot = np.nonzero(times[:, None] * (1 - 1e-12) > spots)
        owner, ages = np.append(owner, when), np.vstack([ages, np.tile(spots[spot, None], _POINTS)])
        lasting = np.vstack([lasting, np.zeros((len(spot), _POINTS))])
        ending = np.vstack([ending, masses[spot, None] * weights])

        entered = times[owner] - ages.mean(axis=1)
        entered[len(left) :] -= 1e-12 * times[when]  # at a jump, the limit from the left
        panel = np.clip(np.searchsorted(edges, entered) - 1, 0, len(edges) - 2)
        place = ((times[owner] - edges[panel])[:, None] - ages) / np.diff(edges)[panel, None]
        exponent = -self._rates[:, None] * ages[:, None]
        still, moved = np.exp(exponent), -np.expm1(exponent)
        lasting, ending = lasting[:, None], ending[:, None]
        kernels = np.stack([lasting * still, ending * still, lasting * moved, ending * moved], axis=2)
        moments = kernels.reshape(len(owner), -1, _POINTS) @ legendre.legvander(2 * place - 1, terms - 1)
        return owner, panel, moments.reshape(len(owner), len(self._rates), 4, terms)
