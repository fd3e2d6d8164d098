"""Periodic events on one time axis: when they meet, and after how long they repeat.

Times are taken as the simplest fractions that the floats stand for, and counted in whole ticks, so that twelve
intervals of 1/12 end exactly where one of 1 does. Intervals with no short common cycle are given a horizon at
which they nearly meet, and the calendar starts again there; `error` says what that costs a long-run average.
"""

import math
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import combinations, pairwise

import numpy as np

from ..errors import LimitError
from .arrays import Bools, Floats, Ints

MOST_EVENTS = 4000  # in a cycle, and before the first
SAME_MOMENT = 1e-12  # relative


@dataclass(frozen=True)
class Recurrence:
    """Begins at `first` + k·`interval`, and lasts for `duration`."""

    interval: float
    first: float
    duration: float


@dataclass(frozen=True)
class Moment:
    """Numbers of recurrences: those that are under way just before it, that end or take no time, and that begin."""

    under_way: frozenset[int]
    ending: frozenset[int]
    beginning: frozenset[int]

    @property
    def after(self) -> frozenset[int]:
        return self.under_way - self.ending | self.beginning


class Calendar:
    """Segment j runs from `edges[j]` for `lengths[j]`, and ends in `moments[j]`. After the first `lead_in` of them,
    the rest repeat for ever. Raises LimitError if there would be too many."""

    def __init__(self, recurrences: Sequence[Recurrence]) -> None:
        unit = min(each.interval for each in recurrences)
        exact = [[_simplest(time / unit) for time in (r.interval, r.first, r.duration)] for r in recurrences]
        per_unit = math.lcm(*(time.denominator for times in exact for time in times))
        self._ticks = [tuple(int(time * per_unit) for time in times) for times in exact]
        self._tick = Fraction(unit) / per_unit
        # From here on, all is as if every recurrence had always been running.
        start = max(0, *(first + duration - interval for interval, first, duration in self._ticks))
        if self._count_until(start) > MOST_EVENTS:
            raise LimitError(f"over {MOST_EVENTS:,} tests come before the last kind of test has begun")
        if self._time(start) * SAME_MOMENT > unit / 10:
            raise LimitError("the first test comes so late that the following ones cannot be told apart in time")
        cycle, self.error = self._cycle(start)
        moments = self._moments(start, start + cycle)
        ends = [0, *moments]
        self.moments = list(moments.values())
        self.edges: Floats = np.array([self._time(tick) for tick in ends])
        self.lengths: Floats = np.array([self._time(late - early) for early, late in pairwise(ends)])
        self.lead_in = list(moments).index(start) + 1
        self.start, self.cycle = self._time(start), self._time(cycle)
        self._uneventful = np.array([not (moment.ending or moment.beginning) for moment in self.moments])
        self.longest = max(each.interval for each in recurrences)

    def locate(self, times: Floats) -> tuple[Floats, Ints, Floats]:
        """For each time: the cycles that are over, the segment, and the time since that began.
        A time at a moment lies just after it."""
        slack = SAME_MOMENT * times
        cycles = np.floor(np.maximum(times + slack - self.start, 0) / self.cycle)
        within = times - cycles * self.cycle
        first = np.where(cycles > 0, self.lead_in, 0)
        segments = np.clip(np.searchsorted(self.edges, within + slack, "right") - 1, first, len(self.lengths) - 1)
        since = np.minimum(within - self.edges[segments], self.lengths[segments])
        return cycles, segments, np.where(since > slack, since, 0.0)

    def locate_after(self, starts: Floats, offsets: Floats) -> tuple[Floats, Ints, Floats]:
        """The same for `starts` + `offsets`, with no event in between. Equal offsets stay equal to the last digit."""
        cycles, segments, since = self.locate(starts)
        since = since + offsets
        # The edge of a cycle ends a segment even where nothing happens.
        while (over := self._uneventful[segments] & (since > self.lengths[segments])).any():
            since[over] -= self.lengths[segments[over]]
            wraps = over & (segments == len(self.lengths) - 1)
            cycles, segments = cycles + wraps, np.where(wraps, self.lead_in, segments + over)
        return cycles, segments, np.minimum(since, self.lengths[segments])

    def ending_at(self, times: Floats) -> tuple[Bools, Floats, Ints]:
        """Whether a segment ends at each time; and if so its cycle and its number."""
        cycles, segments, since = self.locate(times)
        wraps = (segments == self.lead_in) & (cycles > 0)
        return (since == 0) & (wraps | (segments > 0)), cycles - wraps, np.where(wraps, len(self.lengths), segments) - 1

    def numbered(self, numbers: Ints) -> tuple[Floats, Ints]:
        """The times of the moments with these numbers, counted through all cycles; and the segments that they end."""
        cycles, within = np.divmod(np.maximum(numbers - self.lead_in, 0), len(self.lengths) - self.lead_in)
        segments = np.minimum(numbers, self.lead_in) + within
        return self.edges[segments + 1] + cycles * self.cycle, segments

    def next_number(self, times: Floats) -> Ints:
        """That of the first moment after each time."""
        cycles, segments, _ = self.locate(times)
        return np.asarray(segments + cycles.astype(np.intp) * (len(self.lengths) - self.lead_in))

    def moments_until(self, end: float) -> Floats:
        """The times of all moments up to `end`, on the true calendar."""
        last = int(Fraction(end * (1 + SAME_MOMENT)) / self._tick)
        return np.array([self._time(tick) for tick in sorted(self._events(last))])

    def _time(self, ticks: int) -> float:
        return ticks * self._tick.numerator / self._tick.denominator

    def _count_until(self, end: int) -> int:
        return sum(
            max((end - first) // interval + 1, 0) * (2 if duration else 1)
            for interval, first, duration in set(self._ticks)
        )

    def _cycle(self, start: int) -> tuple[int, float]:
        intervals = sorted({interval for interval, _, _ in self._ticks})
        common, longest, before = math.lcm(*intervals), intervals[-1], self._count_until(start)
        if self._count_until(start + common) - before <= MOST_EVENTS:
            return common, 0.0
        most = MOST_EVENTS // (self._count_until(start + longest) - before)

        def mismatch(horizon: int) -> float:
            return sum(min(horizon % each, -horizon % each) for each in intervals) / horizon

        horizons = [count * longest for count in range(most // 2 + 1, most + 1)]
        horizons = [each for each in horizons if self._under_way(start + each) == self._under_way(start)]
        if not horizons:
            raise LimitError(f"its tests do not repeat within {MOST_EVENTS:,} of them")
        horizon = min(horizons, key=mismatch)
        return horizon, mismatch(horizon) + max(
            _unmet(short, long, horizon) for short, long in combinations(intervals, 2)
        )

    def _under_way(self, tick: int) -> frozenset[int]:
        return frozenset(
            number
            for number, (interval, first, duration) in enumerate(self._ticks)
            if tick >= first and (tick - first) % interval < duration
        )

    def _events(self, last: int) -> dict[int, tuple[set[int], set[int]]]:
        """What ends and what begins at each tick."""
        events: dict[int, tuple[set[int], set[int]]] = defaultdict(lambda: (set(), set()))
        for number, (interval, first, duration) in enumerate(self._ticks):
            for tick in range(first + duration, last + 1, interval):
                events[tick][0].add(number)
            for tick in range(first, last + 1, interval) if duration else ():
                events[tick][1].add(number)
        return events

    def _moments(self, start: int, last: int) -> dict[int, Moment]:
        events, moments, under_way = self._events(last), {}, frozenset[int]()
        for tick in sorted({*events, start, last}):
            ending, beginning = events[tick]
            moments[tick] = Moment(under_way, frozenset(ending), frozenset(beginning))
            under_way = moments[tick].after
        return moments


def _simplest(ratio: float) -> Fraction:
    exact = Fraction(ratio)
    for digits in range(0, 16, 2):
        if abs((near := exact.limit_denominator(10**digits)) - exact) <= SAME_MOMENT / 100 * exact:
            return near
    return exact


def _unmet(short: int, long: int, horizon: int) -> float:
    """The widest range of offsets between two intervals that occurs in the long run, but not within the horizon,
    as a share of the shorter one."""
    offsets = sorted({tick % short for tick in range(0, horizon, long)})
    widest = max(late - early for early, late in zip(offsets, [*offsets[1:], short], strict=True))
    return (widest - math.gcd(short, long)) / short
