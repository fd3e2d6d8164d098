"""Down time, outages and up time, added up over the mission, over a cycle of tests, or over the whole life.

The chances are smooth between two tests, so each such segment is integrated by itself, on panels that widen from
its start, where repairs make them change fastest. Segments of one length have the same panels, which lets a chain
share the work between them.
"""

import math
from collections.abc import Callable, Sequence
from functools import partial

import numpy as np

from ....errors import LimitError
from ....numerics.arrays import Floats, Ints
from ....numerics.calendar import SAME_MOMENT, Calendar
from ....numerics.integration.quadrature import integrate
from ....numerics.integration.summation import smooth_sum
from ....numerics.lazy import lazy
from ...base.solution import LongRun
from ..structure.logic import Logic
from .combination import Combination
from .outages import OutageDiagram
from .part import Part

_WIDENING = 3.0  # of one panel over the last; the first holds about one event of the fastest kind
_MOST_PANELS = 30
_TABLE_FLOOR = 1e-18  # tabulated chances are not smooth below this
_USELESS = 0.1  # a relative error
_INSTANTS_AT_ONCE = 5000

Integrand = Callable[[Floats, Floats], Sequence[Floats]]  # from starts and offsets


class Totals:
    def __init__(self, logic: Logic, parts: Sequence[Part], combination: Combination) -> None:
        self._logic, self._parts, self.combination = logic, parts, combination

    @lazy
    def calendar(self) -> Calendar | None:
        recurrences = list(dict.fromkeys(each for part in self._parts for each in part.recurrences))
        return Calendar(recurrences) if recurrences else None

    def in_mission(self, ends: Floats) -> tuple[Floats, Floats]:
        """The time down and the expected outages between each of the ascending `ends` and the one before, or 0."""
        mission = float(ends[-1])
        moments = self.calendar.moments_until(mission) if self.calendar else np.zeros(0)
        starts, lengths, graded = self._segments(moments, ends)
        down, outages = self._integrated(lambda at, after: self._rates(at, after, False)[1:], starts, lengths, graded)
        bins = np.searchsorted(ends, starts + lengths / 2)
        at_moments = np.bincount(
            np.searchsorted(ends, moments * (1 - 2 * SAME_MOMENT)), self._jumps(moments, settled=False), len(ends)
        )
        down, outages = (np.bincount(bins, each, len(ends)).astype(float) for each in (down, outages))
        return down, outages + at_moments

    def over_mission(self, integrand: Integrand, mission: float) -> Floats:
        """The integrals of any functions of the parts' chances."""
        moments = self.calendar.moments_until(mission) if self.calendar else np.zeros(0)
        return np.asarray(self._integrated(integrand, *self._segments(moments, np.array([mission]))).sum(axis=1))

    def long_run(self) -> LongRun:
        calendar = self.calendar
        if calendar is None:
            return LongRun(*(float(each[0]) for each in self._rates(np.zeros(1), np.zeros(1), settled=True)))
        cycle = slice(calendar.lead_in, None)
        starts, lengths = calendar.edges[cycle][:-1], calendar.lengths[cycle]
        sums = self._integrated(partial(self._rates, settled=True), starts, lengths)
        sums[2] += self._jumps(calendar.edges[cycle][1:], settled=True)
        means, error = sums.sum(axis=1) / calendar.cycle, calendar.error
        if error:  # the two halves of the horizon show what a longer one might change
            early = starts < calendar.start + calendar.cycle / 2
            halfway = sums[1:, early].sum(axis=1) / lengths[early].sum()
            error += float(np.max(np.abs(halfway - means[1:]) / (means[1:] + 1e-300)))
        if error > _USELESS:
            raise LimitError("the tests drift against each other too slowly for a long-run average")
        return LongRun(min(means[0], 1), min(means[1], 1), means[2], error)

    def up_time(self, end: float) -> tuple[float, float]:
        """∫ R dt for tested parts that are followed to their first failure, which has come by `end`; and its error.

        The integral over cycle k is smooth in k, though the reliability is not smooth in time."""
        calendar = self.calendar
        assert calendar is not None

        def reliability(starts: Floats, offsets: Floats) -> list[Floats]:
            chances = [part.between_tests(starts, offsets, settled=False) for part in self._parts]
            return [self.combination.life(chances).reliability]

        def over_cycles(counts: Floats) -> Floats:
            starts = (counts[:, None] * calendar.cycle + calendar.edges[calendar.lead_in : -1]).ravel()
            lengths = np.tile(calendar.lengths[calendar.lead_in :], len(counts))
            return np.asarray(self._integrated(reliability, starts, lengths).reshape(1, len(counts), -1).sum(axis=2))

        first_end = np.array([min(calendar.edges[-1], end)])
        first = self._integrated(reliability, *self._segments(calendar.moments_until(first_end[0]), first_end)).sum()
        later, error = smooth_sum(over_cycles, 1, (end - calendar.start) / calendar.cycle, tolerance=1e-8)
        return float(first + later[0]), error * float(later[0] / (first + later[0]))

    def _segments(self, moments: Floats, ends: Floats) -> tuple[Floats, Floats, Floats]:
        """Starts and lengths up to the last end; and 1 for those that start afresh, at time 0 or at a test."""
        end, marks = ends[-1], np.concatenate([part.marks for part in self._parts])
        fresh, cuts = np.union1d([0.0], moments), ends
        if len(marks):
            earliest = max(min(marks.min(), 1e-12 * end), 1e-290)
            ladder = np.geomspace(earliest, end, math.ceil(math.log(end / earliest, 2 * _WIDENING)) + 1)
            cuts = np.concatenate([ends, marks[marks < end], ladder[:-1]])
        # A cut that all but meets a test would leave a segment on the wrong side of it.
        nearest = fresh[np.minimum(np.searchsorted(fresh, cuts * (1 - 4 * SAME_MOMENT)), len(fresh) - 1)]
        edges = np.union1d(fresh, cuts[np.abs(nearest - cuts) > 4 * SAME_MOMENT * cuts])
        if len(marks):
            edges = edges[1:]  # a density may be infinite at 0, and so early nothing counts
        # To twelve digits, so that segments that should be alike are so.
        lengths = np.diff(edges)
        scale = 2.0 ** (np.frexp(lengths)[1] - 40)
        since = edges[:-1] - fresh[np.searchsorted(fresh, edges[:-1], "right") - 1]
        return edges[:-1], np.round(lengths / scale) * scale, (since < lengths / (2 * _WIDENING)).astype(float)

    def _integrated(self, integrand: Integrand, starts: Floats, lengths: Floats, graded: Floats | float = 1) -> Floats:
        longest = float(lengths.max())
        first = min(1 / (max(part.pace for part in self._parts) + 1e-300), longest)
        count = min(math.ceil(math.log(longest / first, _WIDENING)), _MOST_PANELS)
        steps = np.append(0, longest * _WIDENING ** np.arange(-count, 0.0))
        edges = np.column_stack(
            [np.minimum(np.outer(graded * np.ones(len(lengths)), steps), lengths[:, None]), lengths]
        )

        def on_panels(rows: Ints, offsets: Floats) -> list[Floats]:
            own = np.broadcast_to(starts[rows], offsets.shape)
            return [values.reshape(offsets.shape) for values in integrand(own.ravel(), offsets.ravel())]

        tabulated = any(len(part.marks) for part in self._parts)
        return integrate(on_panels, edges, _TABLE_FLOOR * min(longest, 1) if tabulated else 1e-290)[0]

    def _rates(self, starts: Floats, offsets: Floats, settled: bool) -> list[Floats]:
        """The chance of being up, that of being down, and the rate of outages."""
        chances = [part.between_tests(starts, offsets, settled) for part in self._parts]
        life = self.combination.life(chances)
        outages = self._between([np.vstack([each.outcomes, each.flows]) for each in chances])
        return [life.reliability, life.unreliability, outages]

    def _jumps(self, moments: Floats, settled: bool) -> Floats:
        """The chance of an outage at each moment."""
        pieces = [moments[at : at + _INSTANTS_AT_ONCE] for at in range(0, len(moments), _INSTANTS_AT_ONCE)]
        jumps = [self._across([part.across_tests(each, settled) for part in self._parts]) for each in pieces]
        return np.concatenate([np.zeros(0), *jumps])

    @lazy
    def _between(self) -> OutageDiagram:
        return OutageDiagram(self._logic, self._parts, one_move=True)

    @lazy
    def _across(self) -> OutageDiagram:
        return OutageDiagram(self._logic, self._parts, one_move=False)
