"""Convolving past entries to a state with its repair time: ∫ x(t − u)·g(u) du, for piecewise polynomial x.

This is product integration: g is integrated against each Legendre polynomial of x, by Gauss's rule between
cuts that follow both. scipy's `signal.convolve` needs one even grid, as fine as the shortest repair and as
long as the horizon.
"""

import math
from functools import cache

import numpy as np
from numpy.polynomial import legendre

from ..arrays import TINY, Floats, Ints
from ..integration.quadrature import gauss
from ..lifetime import MEDIAN_MARK
from .courses import Course

# Cumulative hazards of the repair at which to cut. Past the last, R is below rounding.
_LEVELS = np.array([1e-13, 1e-8, 1e-4, 0.02, 0.3, 1.2, 3, 7, 14, 25, 42])
_POINTS = 10  # of Gauss's rule, between two cuts
_FIRST_CELL = 1e-5  # of the shortest scale: so short that its repairs can end at one point
_LADDER_RATIO = 3.0  # between cuts, so that a density that is infinite at 0 is smooth between them
_JUST_BEFORE = 1e-12  # relative: tells the two sides of a jump apart


class RepairKernel:
    def __init__(self, course: Course) -> None:
        self.course, duration = course, course.duration
        self._duration = duration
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
        self.scale = min(float(marks[:, MEDIAN_MARK].min()), 1 / max(course.pace, TINY))
        # So early, next to no repair ends and next to nothing else happens.
        self._smooth_until = min(float(duration.time_at(_LEVELS[0])), self.scale) / _LADDER_RATIO

    def moments(self, times: Floats, edges: Floats, terms: int) -> tuple[Ints, Ints, Floats]:
        """Pieces of ∫ P_n(t − u)·g(u) du, where P_n is Legendre's polynomial on a panel between `edges`.

        Returns each piece's time and panel number, and its moments (pieces, 2, shapes, terms). g is each of the
        course's shapes times R (the repair still runs), and then times f (it ends).
        """
        shortest = _FIRST_CELL * min(self.scale, times[0] - edges[-2])
        longest = min(self.reach, times[-1])
        ladder = shortest * _LADDER_RATIO ** np.arange(math.ceil(math.log(longest / shortest, _LADDER_RATIO)) + 1)
        rungs = np.concatenate([[0, shortest], ladder[ladder > self._smooth_until], self._cuts[self._cuts > shortest]])
        near = edges[max(np.searchsorted(edges, times[0] - self.reach) - 1, 0) : -1]
        cuts = np.hstack([np.tile(rungs, (len(times), 1)), times[:, None] - near])
        cuts = np.sort(np.minimum(cuts, np.minimum(times, self.reach)[:, None]))
        owner, column = np.nonzero((widths := np.diff(cuts)) > 0)
        left, width = cuts[owner, column, None], widths[owner, column, None]
        nodes, weights = gauss(_POINTS)
        ages = left + width * nodes
        used, hazard = self._duration.hazards(ages)
        lasting = np.exp(-used) * width * weights
        ending = np.where((left > 0) & (lasting > 0), lasting * hazard, 0.0)

        spots, masses = self._point_masses(shortest)
        when, spot = np.nonzero(times[:, None] * (1 - _JUST_BEFORE) > spots)
        if len(spot):
            owner, ages = np.append(owner, when), np.vstack([ages, np.tile(spots[spot, None], _POINTS)])
            lasting = np.vstack([lasting, np.zeros((len(spot), _POINTS))])
            ending = np.vstack([ending, masses[spot, None] * weights])

        entered = times[owner] - ages.mean(axis=1)
        entered[len(left) :] -= _JUST_BEFORE * times[when]  # at a jump, the limit from the left
        panel = np.clip(np.searchsorted(edges, entered) - 1, 0, len(edges) - 2)
        place = ((times[owner] - edges[panel])[:, None] - ages) / np.diff(edges)[panel, None]
        shapes = self.course.shapes(ages).transpose(1, 0, 2)
        kernels = np.concatenate([lasting[:, None] * shapes, ending[:, None] * shapes], axis=1)
        moments = kernels @ _legendre(2 * place - 1, terms)
        return owner, panel, moments.reshape(len(owner), 2, -1, terms)

    def _point_masses(self, shortest: float) -> tuple[Floats, Floats]:
        """Their ages and chances: the fixed times, and the first cell, where the density may be infinite."""
        if shortest < self._smooth_until:
            return self.fixed, self._masses
        used, hazard = self._duration.hazards(shortest)
        power = shortest * hazard / used if used > 0 else 1.0  # H grows as this power of the age
        return np.append(self.fixed, shortest * power / (power + 1)), np.append(self._masses, -np.expm1(-used))


def _legendre(x: Floats, terms: int) -> Floats:
    """As numpy's `legvander`, from the powers of x in one product, which is several times quicker."""
    powers = np.empty((terms, *x.shape))
    powers[0] = 1
    for degree in range(1, terms):
        np.multiply(powers[degree - 1], x, out=powers[degree])
    return np.tensordot(powers, _coefficients(terms), (0, 0))


@cache
def _coefficients(terms: int) -> Floats:
    return np.array([np.pad(legendre.leg2poly(np.eye(n + 1)[n]), (0, terms - n - 1)) for n in range(terms)]).T
