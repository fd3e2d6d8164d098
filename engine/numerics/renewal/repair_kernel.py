"""Convolving past entries to a state with its repair time: ∫ x(t − u)·g(u) du, for piecewise polynomial x.

This is product integration: g is integrated against each Legendre polynomial of x, by Gauss's rule between
cuts that follow both. scipy's `signal.convolve` needs one even grid, as fine as the shortest repair and as
long as the horizon.
"""

import math

import numpy as np
from numpy.polynomial import legendre

from ..arrays import TINY, Floats, Ints
from ..integration.quadrature import gauss
from ..lifetime import MEDIAN_MARK
from .regenerative import Duration

# Cumulative hazards of the repair at which to cut. Past the last, R is below rounding.
_LEVELS = np.array([1e-13, 1e-8, 1e-4, 0.02, 0.3, 1.2, 3, 7, 14, 25, 42])
_POINTS = 10  # of Gauss's rule, between two cuts
_FIRST_CELL = 1e-5  # of the shortest scale: so short that its repairs can end at one point
_LADDER_RATIO = 3.0  # between cuts, so that a density that is infinite at 0 is smooth between them
_JUST_BEFORE = 1e-12  # relative: tells the two sides of a jump apart


class RepairKernel:
    """One repair time, for states that are otherwise left at any of the given exponential `rates`."""

    def __init__(self, duration: Duration, rates: Floats) -> None:
        self._duration, self._rates = duration, rates
        self.fixed = np.array(duration.fixed_times())
        before, after = np.exp(-duration.cumulative_hazard([np.nextafter(self.fixed, 0), self.fixed]))
        self._masses = before - after
        # Each part of a mixture needs cuts of its own; the landmarks have a row for each.
        marks = duration.landmarks()
        cuts = [duration.time_at(_LEVELS), self.fixed]
        if len(marks) > 1:
            cuts += [marks.ravel(), (marks[:, 1:] + marks[:, :-1]).ravel() / 2]
        self._cuts = np.unique(np.concatenate(cuts))
        self.reach = float(self._cuts[-1])
        self.scale = min(float(marks[:, MEDIAN_MARK].min()), 1 / max(rates.max(), TINY))

    def moments(self, times: Floats, edges: Floats, terms: int) -> tuple[Ints, Ints, Floats]:
        """Pieces of ∫ P_n(t − u)·g(u) du, where P_n is Legendre's polynomial on a panel between `edges`.

        Returns each piece's time and panel number, and its moments (pieces, rates, 4, terms). With
        e = exp(−rate·u), g is: R·e (still there), f·e (ends there), R·(1 − e) and f·(1 − e) (has moved on).
        """
        shortest = _FIRST_CELL * min(self.scale, times[0] - edges[-2])
        longest = min(self.reach, times[-1])
        ladder = shortest * _LADDER_RATIO ** np.arange(math.ceil(math.log(longest / shortest, _LADDER_RATIO)) + 1)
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
        power = shortest * hazard / used if used > 0 else 1.0  # H grows as this power of the age
        spots = np.append(self.fixed, shortest * power / (power + 1))
        masses = np.append(self._masses, -np.expm1(-used))
        when, spot = np.nonzero(times[:, None] * (1 - _JUST_BEFORE) > spots)
        owner, ages = np.append(owner, when), np.vstack([ages, np.tile(spots[spot, None], _POINTS)])
        lasting = np.vstack([lasting, np.zeros((len(spot), _POINTS))])
        ending = np.vstack([ending, masses[spot, None] * weights])

        entered = times[owner] - ages.mean(axis=1)
        entered[len(left) :] -= _JUST_BEFORE * times[when]  # at a jump, the limit from the left
        panel = np.clip(np.searchsorted(edges, entered) - 1, 0, len(edges) - 2)
        place = ((times[owner] - edges[panel])[:, None] - ages) / np.diff(edges)[panel, None]
        exponent = -self._rates[:, None] * ages[:, None]
        still, moved = np.exp(exponent), -np.expm1(exponent)
        lasting, ending = lasting[:, None], ending[:, None]
        kernels = np.stack([lasting * still, ending * still, lasting * moved, ending * moved], axis=2)
        moments = kernels.reshape(len(owner), -1, _POINTS) @ legendre.legvander(2 * place - 1, terms - 1)
        return owner, panel, moments.reshape(len(owner), len(self._rates), 4, terms)
