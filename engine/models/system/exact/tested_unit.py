"""A lone unit with hidden failures or tests, for any life and repair time.

Test j finds hidden failures with a chance a_j, and a repair starts there. Until its next hidden failure the unit is
then an alternating renewal process, so every quantity is that of a new unit plus Σ a_j × that of one which went into
repair at test j. In turn, a_j is the hidden share of the failures since a test last reached as deep. In the long
run the a_j repeat with the tests, and all earlier cycles are folded into one.
"""

import math
from collections.abc import Callable
from itertools import pairwise

import numpy as np

from ....errors import LimitError
from ....numerics.arrays import Bools, Floats
from ....numerics.calendar import SAME_MOMENT, Recurrence
from ....numerics.integration.chebyshev import Piecewise, approximate
from ....numerics.integration.quadrature import integrate
from ....numerics.integration.summation import smooth_sum
from ....numerics.interruption import checkpoint
from ....numerics.lazy import lazy
from ....numerics.markov import constant_rates
from ....numerics.renewal.alternating import AlternatingRenewal
from ..structure.culprits import Culprits, Fault
from ..structure.layout import Layout
from .lone_unit import MOVES
from .part import Chances, Part, calendar_of, life_marks, recurrences_of

MOST_TESTS, MOST_IN_CYCLE = 3000, 200
_LAGS_AT_ONCE = 200_000
_DENSITY, _COUNT, _IN_REPAIR, _FOUND_IN_REPAIR = range(4)


class TestedUnit(Part):
    def __init__(self, layout: Layout) -> None:
        self.layout, self.patterns, self.moves = layout, [frozenset(), frozenset(layout.leaves)], MOVES
        (unit,) = layout.units
        self._unit, self._hidden = unit, unit.coverage * unit.hidden
        self._calendar = calendar_of(layout)
        # Each range of depth: its share of all failures, and the least coverage that finds it.
        levels = sorted({0.0, 1.0, *(test.coverage for test in unit.tests)})
        self._depths = [(self._hidden * (high - low), high) for low, high in pairwise(levels) if self._hidden]
        self._renewal: AlternatingRenewal | None = None
        self.method, self.error = "closed_form", 1e-12
        if unit.repair:
            scale = min([float(unit.life.time_at(1e-3)), *(test.interval for test in unit.tests)])
            self._renewal = AlternatingRenewal(unit.life, unit.repair, 1 - self._hidden, scale)
            self.method, self.error = "renewal_equations", AlternatingRenewal.error
        self._found, self._counts = np.zeros((2, 0))  # the a_j so far, and the expected failures by each test

    @property
    def recurrences(self) -> list[Recurrence]:
        return recurrences_of(self.layout)

    @property
    def pace(self) -> float:
        return 1 / float(self._unit.repair.landmarks()[:, 2].min()) if self._unit.repair else 0.0

    @property
    def marks(self) -> Floats:
        return life_marks(self.layout)

    def chances(self, times: Floats) -> Chances:
        return self.between_tests(times, np.zeros_like(times), settled=False)

    def long_run(self) -> Chances:
        return self.between_tests(np.zeros(1), np.zeros(1), settled=True)

    def between_tests(self, starts: Floats, offsets: Floats, settled: bool) -> Chances:
        failing, down, stopped = self._in_long_run(starts, offsets) if settled else self._in_time(starts, offsets)
        good, away = np.maximum(1 - down - stopped, 0), self._away(starts * (1 + SAME_MOMENT))
        uncovered, none = (1 - self._unit.coverage) * failing, np.zeros_like(failing)
        up = np.where(away, 0.0, good)
        flows = np.where(away, [none, none, uncovered, none], [self._unit.coverage * failing, uncovered, none, none])
        return Chances(np.array([up, np.where(away, down + good, down)]), stopped, up, flows=flows)

    def across_tests(self, times: Floats, settled: bool) -> Floats:
        _, down, stopped = (self._in_long_run if settled else self._in_time)(times, np.zeros_like(times))
        good = np.maximum(1 - down - stopped, 0)
        before, after = self._away(times * (1 - SAME_MOMENT)) & (times > 0), self._away(times * (1 + SAME_MOMENT))
        kept_up, kept_away, leaving, back = (
            np.where(case, good, 0.0) for case in (~before & ~after, before & after, ~before & after, before & ~after)
        )
        none = np.zeros_like(good)
        return np.array([kept_up, down + kept_away, stopped, leaving, none, none, back])

    @property
    def cases(self) -> list[tuple[Culprits, int]]:
        return [*super().cases, (frozenset({(self._unit.name, Fault.ON_TEST)}), 1)]

    def case_chances(self, starts: Floats, offsets: Floats) -> Floats:
        _, down, stopped = self._in_time(starts, offsets)
        good, away = np.maximum(1 - down - stopped, 0), self._away(starts * (1 + SAME_MOMENT))
        return np.array([np.where(away, 0.0, good), down, stopped, np.where(away, good, 0.0)])

    def _away(self, times: Floats) -> Bools:
        away = np.zeros(len(times), dtype=bool)
        for test in self._unit.tests:
            away |= (times >= test.start) & ((times - test.start) % test.interval < test.duration)
        return away

    def _test_ends(self, begin: float, end: float) -> tuple[Floats, Floats]:
        """The ends of the tests after `begin` and up to `end`, and the greatest coverage at each."""
        tests = self._unit.tests if self._hidden else ()
        counts = [max((end * (1 + SAME_MOMENT) - t.start - t.duration) // t.interval + 1, 0) for t in tests]
        if sum(counts) > MOST_TESTS:
            raise LimitError(f"a unit that is not exponential can be followed through at most {MOST_TESTS:,} tests")
        ends = sorted(
            (test.start + test.duration + n * test.interval, test.coverage)
            for test, count in zip(tests, counts, strict=True)
            for n in range(int(count))
        )
        merged: list[tuple[float, float]] = []
        for time, coverage in ends:
            if merged and time <= merged[-1][0] * (1 + SAME_MOMENT):
                merged[-1] = merged[-1][0], max(merged[-1][1], coverage)
            elif time > begin * (1 + SAME_MOMENT):
                merged.append((time, coverage))
        times, coverages = np.array(merged).reshape(-1, 2).T
        return times, coverages

    def _in_time(self, starts: Floats, offsets: Floats) -> Floats:
        """The density of failures, the chance of being down with a covered one, and with an uncovered one."""
        life, times = self._unit.life, starts + offsets
        if self._renewal is None:
            failed = life.cdf(times)
            return np.array([life.density(times), self._unit.coverage * failed, (1 - self._unit.coverage) * failed])
        tests, coverages = self._test_ends(-1, float(starts.max()))
        self._find(tests, coverages)
        sums = _superposed(self._renewal.from_repair, tests, self._found[: len(tests)], starts, offsets)
        sums[:_FOUND_IN_REPAIR] += self._renewal.from_new(times)
        counts = np.append(0.0, self._counts[: len(tests)])
        hidden = np.zeros_like(times)
        for share, level in self._depths:
            deep = np.append(True, coverages >= level)
            last = np.searchsorted(np.append(0.0, tests)[deep], starts * (1 + SAME_MOMENT), "right") - 1
            hidden += share * np.maximum(sums[_COUNT] - counts[deep][last], 0)
        return self._outcomes(sums, hidden)

    def _find(self, tests: Floats, coverages: Floats) -> None:
        """Extend the a_j, and the expected failures by each test, to all these tests."""
        assert self._renewal is not None
        if len(tests) <= (known := len(self._found)):
            return
        found = np.append(self._found, np.zeros(len(tests) - known))
        counts = np.append(self._counts, self._renewal.from_new(tests[known:])[_COUNT])
        for first in range(known, len(tests), 50):
            checkpoint()
            rows = range(first, min(first + 50, len(tests)))
            lags, which = np.unique(np.maximum(tests[rows, None] - tests[: rows[-1]], 0), return_inverse=True)
            since = self._renewal.from_repair(lags)[_COUNT][which].reshape(len(rows), -1)
            for row, test in enumerate(rows):
                counts[test] += since[row, :test] @ found[:test]
                for share, level in self._depths:
                    if coverages[test] >= level:
                        earlier = counts[:test][coverages[:test] >= level][-1:].sum()
                        found[test] += share * max(counts[test] - earlier, 0)
        self._found, self._counts = found, counts

    def _outcomes(self, sums: Floats, hidden: Floats) -> Floats:
        uncovered = (1 - self._unit.coverage) / (1 - self._hidden) if self._hidden < 1 else 0.0
        down = hidden + sums[_FOUND_IN_REPAIR] + (1 - uncovered) * sums[_IN_REPAIR]
        return np.array([sums[_DENSITY], np.minimum(down, 1), uncovered * sums[_IN_REPAIR]])

    def _in_long_run(self, starts: Floats, offsets: Floats) -> Floats:
        unit, ones = self._unit, np.ones_like(starts)
        if unit.repair is None:
            return np.outer([0, unit.coverage, 1 - unit.coverage], ones)
        if not self._hidden:
            repair = unit.repair.mean_time()
            shares = [1, unit.coverage * repair, (1 - unit.coverage) * repair]
            return np.outer(np.array(shares) / (unit.life.mean_time() + repair), ones)
        if max((test.coverage for test in unit.tests), default=0) < 1:  # a failure that is never found comes at last
            return np.outer([0, 1, 0], ones)
        return self._outcomes(*self._settled(self._settled_found, starts, offsets))

    @lazy
    def _cycle(self) -> tuple[float, Floats, Floats]:
        """Its length, and the ends and coverages of its tests."""
        calendar = self._calendar
        assert calendar is not None
        if calendar.error or len(calendar.lengths) > MOST_IN_CYCLE:
            raise LimitError("the tests of a unit that is not exponential have no short common cycle")
        return calendar.cycle, *self._test_ends(calendar.start, calendar.start + calendar.cycle)

    def _settled(self, found: Floats, starts: Floats, offsets: Floats) -> tuple[Floats, Floats]:
        """The sums and the chance of a hidden failure, if each cycle's tests find this much."""
        cycle, tests, coverages = self._cycle
        # Each start is moved to the cycle that follows these tests, so that all lags are positive.
        starts = starts - cycle * np.floor((starts + SAME_MOMENT * (starts + cycle) - tests[-1]) / cycle)
        starts = np.maximum(starts, tests[-1])
        sums = _superposed(self._folded, tests, found, starts, offsets)
        both, deep_enough = np.append(tests, tests + cycle), np.tile(coverages, 2)
        # Counted from a cycle earlier, which is the same for all, and drops out of a difference.
        counts = _superposed(self._folded, tests, found, both + cycle, np.zeros_like(both))[_COUNT]
        counts -= found.sum() * self._folded(np.array([cycle]))[_COUNT]
        hidden = np.zeros_like(starts)
        for share, level in self._depths:
            deep = deep_enough >= level
            last = np.searchsorted(both[deep], starts * (1 + SAME_MOMENT), "right") - 1
            hidden += share * np.maximum(sums[_COUNT] - counts[deep][last], 0)
        return sums, hidden

    @lazy
    def _settled_found(self) -> Floats:
        cycle, tests, coverages = self._cycle
        both = np.append(tests, tests + cycle) + cycle
        counts = self._folded((both - tests[:, None]).ravel())[_COUNT].reshape(len(tests), -1)
        # From a repair at one test, the chance that its next hidden failure is found by each.
        onward = np.zeros((len(tests), len(tests)))
        for share, level in self._depths:
            deep = np.flatnonzero(np.tile(coverages, 2) >= level)
            gains = np.diff(counts[:, deep], axis=1)[:, len(deep) // 2 - 1 :]
            onward[:, deep[: len(deep) // 2]] += share * np.maximum(gains, 0)
        found = constant_rates.long_run(onward * (1 - np.eye(len(tests))))
        # Lives, repairs and waits for a test must fill the cycle.
        starts, lengths = tests, np.diff(tests, append=tests[0] + cycle)
        waits, _ = integrate(
            lambda rows, x: [self._settled(found, np.repeat(starts[rows], x.shape[1]), x.ravel())[1].reshape(x.shape)],
            np.minimum(np.outer(np.ones(len(tests)), [0, 1 / self.pace, 10 / self.pace, math.inf]), lengths[:, None]),
        )
        assert self._unit.repair is not None
        busy = (self._unit.life.mean_time() + self._unit.repair.mean_time()) / self._hidden
        return np.asarray(found * cycle / (busy + waits.sum()))

    def _folded(self, lags: Floats) -> Floats:
        """As `from_repair`, for repairs that begin once in every cycle."""
        assert self._renewal is not None
        cycle = self._cycle[0]
        cycles = np.floor(lags / cycle + SAME_MOMENT)
        within = np.append(np.maximum(lags - cycles * cycle, 0), cycle)
        values = self._renewal.from_repair(within) + np.maximum(self._earlier_cycles(within / cycle), 0)
        values[_COUNT, :-1] += cycles * values[_COUNT, -1]
        return values[:, :-1]

    @lazy
    def _earlier_cycles(self) -> Piecewise:
        renewal, cycle = self._renewal, self._cycle[0]
        assert renewal is not None

        def sums(shares: Floats) -> Floats:
            def terms(counts: Floats) -> Floats:
                values = renewal.from_repair(cycle * (shares[:, None] + counts))
                values[_COUNT] = np.maximum(values[_COUNT] - renewal.from_repair(cycle * counts)[_COUNT], 0)
                return values.reshape(-1, len(counts))

            return smooth_sum(terms, 1, max(renewal.end() / cycle, 2), self.error / 10)[0].reshape(4, -1)

        def allowed(values: Floats, _: Floats) -> Floats:
            least = np.array([1 / cycle, 1, 1, 1]) * 1e-3
            return np.asarray(self.error * (values.max(axis=-1) + least[:, None]))

        return approximate(sums, np.array([0.0, 1.0]), allowed)


def _superposed(
    response: Callable[[Floats], Floats], tests: Floats, weights: Floats, starts: Floats, offsets: Floats
) -> Floats:
    """Σ weight_j·response(start + offset − test_j) over the tests up to each start."""
    sums = np.zeros((4, len(starts)))
    rows, row = np.unique(starts, return_inverse=True)
    columns, column = np.unique(offsets, return_inverse=True)
    begun = rows[:, None] * (1 + SAME_MOMENT) >= tests
    lags, which = np.unique(np.maximum(rows[:, None] - tests, 0)[begun], return_inverse=True)
    if not len(lags):
        return sums
    if len(lags) * len(columns) < len(starts) * len(tests) and len(lags) * len(rows) < 10 * _LAGS_AT_ONCE:
        # Regular tests give the same lags again and again.
        mixing = np.zeros((len(rows), len(lags)))
        mixing[begun.nonzero()[0], which] = np.broadcast_to(weights, begun.shape)[begun]
        step = max(_LAGS_AT_ONCE // len(lags), 1)
        tables = [
            mixing @ response((lags[:, None] + columns[at : at + step]).ravel()).reshape(4, len(lags), -1)
            for at in range(0, len(columns), step)
        ]
        return np.concatenate(tables, axis=2)[:, row, column]
    step = max(_LAGS_AT_ONCE // len(tests), 1)
    for part in (slice(at, at + step) for at in range(0, len(starts), step)):
        checkpoint()
        own = np.maximum(starts[part, None] - tests, 0) + offsets[part, None]
        sums[:, part] = (response(own.ravel()).reshape(4, *own.shape) * begun[row[part]]) @ weights
    return sums
