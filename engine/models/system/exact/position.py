"""An unrepaired position with spares of its own, for any lives, by quadrature.

Let g_k(t) be the density of calls that reach the k-th spare with all failures so far covered.
The spare answers if it has survived and the switch works, and its own failure is the next call:

    g_(k+1) = g_k · (failed in standby, covered) + (1 − p) · c_k · (g_k ∗ its life)

Each convolution is tabulated once, so the work grows only linearly with the number of spares.
"""

from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass

import numpy as np

from ....numerics.arrays import Floats, weighted
from ....numerics.integration.convolution import Side
from ....numerics.integration.log_table import FLOOR, LogTable
from ....numerics.integration.quadrature import running_integral
from ....numerics.lazy import lazy
from ...base.standby import takeover_integrals
from ..components import Unit
from ..structure.layout import Layout
from .part import Chances, Part, life_marks

_LEVELS = np.array([1e-6 * FLOOR, 1e-14, 1e-6, 0.01, 0.6])  # of the first unit's cumulative hazard, to start the tables
_LAST_LEVEL = 60.0  # a cumulative hazard by which a life has surely ended
_UNSEEN = 1e-12 * FLOOR  # smaller integrals meet the cut-off of the table before, and are not smooth
_NEGLIGIBLE = 1e-13  # of the calls so far, the share that the integral may leave out


def is_private_position(layout: Layout) -> bool:
    if len(layout.positions) != 1 or layout.trains or layout.causes or any(layout.always_at_work):
        return False
    if layout.is_dynamic or layout.has_endless_units:
        return False
    return not (layout.recovers or any(unit.hidden or unit.start_failure for unit in layout.units))


@dataclass(frozen=True)
class _Waiting:
    """A spare that has not been called: its chance of being good or failed, and its failure density."""

    good: Floats
    failed: Floats
    failing: Floats
    uncovered: float  # the share of such failures

    @classmethod
    def at(cls, unit: Unit, times: Floats) -> "_Waiting":
        wear, hazard = unit.as_spare().standby_hazards(times)
        return cls(np.exp(-wear), -np.expm1(-wear), weighted(np.exp(-wear), hazard), 1 - unit.standby_coverage)


class PositionPart(Part):
    """`known` lets positions that differ only in their names share one succession."""

    method, floor = "quadrature", 1e4 * FLOOR

    def __init__(self, layout: Layout, known: dict[Hashable, "Succession"]) -> None:
        self.layout, self.patterns = layout, [frozenset(), frozenset(layout.leaves)]
        self.moves = [(0, 1), (0, 2), (1, 2)]
        units = tuple(layout.units[unit].model_copy(update={"name": ""}) for unit in layout.lists[0])
        stuck = layout.positions[0].switch_failure
        self._succession = known.setdefault((units, stuck), Succession(units, stuck))
        self.error = self._succession.error

    @property
    def marks(self) -> Floats:
        return np.append(life_marks(self.layout), self._succession.edges)

    def mean_life(self) -> float | None:
        """Until it is empty or has stopped the system, where its spares are cold and start new."""
        return self._succession.mean_life()

    def long_run(self) -> Chances:
        return self.chances(np.array([1e300]))

    def chances(self, times: Floats) -> Chances:
        chances = self._succession.chances(times)
        self.error = self._succession.error
        return chances


class Succession:
    """Units that take over from one another, through a switch that sticks with this chance."""

    def __init__(self, units: Sequence[Unit], stuck: float) -> None:
        self._first, *self._spares = units
        self._stuck, self.error = stuck, 1e-9
        # If so, it fails only by running out, and the last takeover says when.
        self._sure = bool(self._spares) and not stuck and all(u.coverage == u.standby_coverage == 1 for u in units)

    def mean_life(self) -> float | None:
        if any(unit.as_spare().factor or unit.aging == "full" for unit in self._spares):
            return None
        mean = 0.0
        for unit in reversed((self._first, *self._spares)):
            mean = unit.life.mean_time() + unit.coverage * (1 - self._stuck) * mean
        return mean

    def chances(self, times: Floats) -> Chances:
        return self._sure_chances(times) if self._sure else self._any_chances(times)

    def _sure_chances(self, times: Floats) -> Chances:
        *earlier, last = self._tables
        working, _, emptying, empty = last(times)
        empty = np.where(times > last.edges[-1], 1.0, empty)
        intact, emptying, none = self._first.life.survival(times), self._per_time(emptying, times), np.zeros_like(times)
        up = intact + working + sum(table(times, slice(1))[0] for table in earlier)
        for unit in self._spares:
            intact = intact * np.exp(-unit.as_spare().wear(times))
        self.error = max(self.error, float(np.abs(up + empty - 1).max()))
        return Chances(
            np.array([up, empty]), none, intact, np.array([-emptying, emptying]), none, np.array([emptying, none, none])
        )

    def _any_chances(self, times: Floats) -> Chances:
        exhausted, stopped, *calls = self._totals(times)
        first, stuck = self._first, self._stuck
        at_work = [(first, first.life.survival(times), first.life.density(times)), *self._spares_at_work(times)]
        up, empty, intact = np.zeros_like(times), exhausted, at_work[0][1]
        emptying = self._calls(len(self._spares), times)
        up_stopping, empty_stopping, hazard, log_safe = np.zeros((4, len(times)))
        # From the last unit back, gathering the spares that still wait behind each: `safe` is the
        # chance that none of them has failed uncovered, and `hazard` the rate at which one does.
        for index in range(len(self._spares), -1, -1):
            unit, working, failing = at_work[index]
            safe, unsafe = np.exp(log_safe), -np.expm1(log_safe)
            up, stopped = up + working * safe, stopped + working * unsafe
            up_stopping += safe * (weighted(1 - unit.coverage, failing) + working * hazard)
            if not index:
                break
            spare = _Waiting.at(unit, times)
            if stuck:  # a failed switch leaves this spare waiting too
                answered, called = stuck * calls[2 * index - 2], stuck * calls[2 * index - 1]
                lost_since = spare.uncovered * np.maximum(answered - spare.good * called, 0)
                empty, stopped = empty + (answered - lost_since) * safe, stopped + answered * unsafe + lost_since * safe
                emptying += stuck * self._calls(index - 1, times) * spare.good * safe
                empty_stopping += safe * (
                    (answered - lost_since) * hazard + weighted(spare.uncovered * called, spare.failing)
                )
            harmless = 1 - spare.uncovered + spare.uncovered * spare.good
            log_safe = log_safe + np.log1p(-spare.uncovered * spare.failed)
            hazard = hazard + weighted(spare.uncovered, spare.failing) / (harmless + 1e-300)
            intact = intact * spare.good
        self.error = max(self.error, float(np.abs(up + empty + stopped - 1).max()))
        slopes = np.array([-emptying - up_stopping, emptying - empty_stopping])
        flows = np.array([emptying, up_stopping, empty_stopping])
        return Chances(np.array([up, empty]), stopped, intact, slopes, up_stopping + empty_stopping, flows)

    def _spares_at_work(self, times: Floats) -> list[tuple[Unit, Floats, Floats]]:
        """Each spare, the chance that it is working, and the density of its failing at work."""
        values = [table(times, slice(2)) for table in self._tables]
        return [
            (unit, working, self._per_time(failing, times))
            for unit, (working, failing) in zip(self._spares, values, strict=True)
        ]

    def _calls(self, spare: int, times: Floats, tables: list[LogTable] | None = None) -> Floats:
        """g for the spare with this number from 0. One past the last, it is the position running out."""
        if not spare:
            return weighted(self._first.coverage, self._first.life.density(times))
        return self._per_time((tables or self._tables)[spare - 1](times, slice(2, 3))[0], times)

    @lazy
    def _marks(self) -> list[Floats]:
        """For each spare and past the last, times around which the calls to it change."""
        marks = [self._first.life.landmarks()]
        for unit in self._spares:
            own = unit.life.landmarks()
            sums = (marks[-1][-4:, None] + own).reshape(-1, own.shape[1])
            rows = np.vstack([marks[-1], unit.as_spare().waiting.landmarks(), own, sums])
            # Broad features are found without help. The last row stays, to carry the sum of the lives.
            marks.append(np.vstack([marks[0], rows[rows[:, 3] < 5 * rows[:, 1]][-24:], sums[-1:]]))
        return marks

    @lazy
    def edges(self) -> Floats:
        """For the tables to start from."""
        lives = [unit.life for unit in (self._first, *self._spares)]
        end = sum(float(life.time_at(_LAST_LEVEL)) for life in lives)
        rows = np.vstack(self._marks)
        early = self._first.life.time_at(_LEVELS)
        narrow = rows[rows[:, 3] < 3 * rows[:, 1]].ravel()
        body = np.geomspace(early[-1], end, 5)
        return np.unique(np.clip(np.concatenate([early, narrow, body]), max(early[0], 1e-280), end))

    @lazy
    def _tables(self) -> list[LogTable]:
        """For each spare: the chance that it works, t × its failure density, and t × the next g.
        If it is `_sure`, the last also has the chance of having run out."""
        tables: list[LogTable] = []
        for index, unit in enumerate(self._spares):
            tables.append(self._tabulated(self._takeover(index, unit, tables)))
        return tables

    def _takeover(self, index: int, unit: Unit, earlier: list[LogTable]) -> Callable[[Floats], Floats]:
        def calls(times: Floats) -> Floats:
            return self._calls(index, times, earlier)

        def takeover(times: Floats) -> Floats:
            earliest = self._first.life.time_at(_NEGLIGIBLE * self._first.life.cdf(times))
            with_lost = self._sure and index == len(self._spares) - 1
            side = Side(earliest, self._marks[index])
            floor = _UNSEEN / max(times.max(), 1)  # a density is tabulated times t
            ((working, failing, *lost),) = takeover_integrals([calls], side, unit.as_spare(), times, with_lost, floor)
            working, failing, spare = (1 - self._stuck) * working, (1 - self._stuck) * failing, _Waiting.at(unit, times)
            onward = calls(times) * spare.failed * unit.standby_coverage + unit.coverage * failing
            return np.array([working, times * failing, times * onward, *lost])

        return takeover

    @lazy
    def _totals(self) -> LogTable:
        """Running integrals: of running out; of uncovered failures that a call or a working unit meets;
        and with a switch that can fail, for each spare, of calls that it is good for and of all calls."""
        start = self.edges[0]

        def rates(offsets: Floats) -> list[Floats]:
            times = start * np.exp(offsets)
            calls = [self._calls(index, times) for index in range(len(self._spares) + 1)]
            stopping, more = weighted(1 - self._first.coverage, self._first.life.density(times)), []
            for unit, table, called in zip(self._spares, self._tables, calls, strict=False):
                if unit.coverage < 1:
                    stopping = stopping + (1 - unit.coverage) * table(times, slice(1, 2))[0] / times
                if unit.standby_coverage < 1 or self._stuck:
                    spare = _Waiting.at(unit, times)
                    stopping = stopping + called * spare.failed * spare.uncovered
                    if self._stuck:
                        more += [called * spare.good, called]
            return [times * rate for rate in (calls[-1], stopping, *more)]

        cuts = np.log(np.concatenate([self.edges, *(table.edges for table in self._tables)]) / start)
        return self._tabulated(
            lambda times: running_integral(
                rates, np.maximum(np.log(times / start), 0), np.maximum(cuts, 0), 1e-9 * FLOOR
            ),
            lasting=True,
        )

    def _tabulated(self, function: Callable[[Floats], Floats], lasting: bool = False) -> LogTable:
        table = LogTable(function, self.edges, lasting)
        self.error = max(self.error, table.error)
        return table

    def _per_time(self, values: Floats, times: Floats) -> Floats:
        return np.where(times > 0, values / times, self._at_zero)

    @lazy
    def _at_zero(self) -> float:
        """The density of a second failure at t = 0: nil, unless an infinite hazard leaves it open."""
        lives = [life for unit in (self._first, *self._spares) for life in (unit.life, unit.as_spare().waiting)]
        return 0.0 if all(np.isfinite(life.hazard(0.0)) for life in lives) else np.nan
