"""What one run says of a block, at any time. Every figure comes as the rows of `replicates`."""

from collections import defaultdict
from collections.abc import Callable
from typing import Any, TypeVar, cast

import numpy as np

from ....errors import LimitError
from ....numerics.arrays import Floats, Ints
from ....numerics.calendar import SAME_MOMENT, Calendar
from ....numerics.lazy import lazy
from ....numerics.sampling.replicates import REPLICATES, rows_of, with_doubt
from ..structure.culprits import Culprits
from .graph import Graph
from .horizon import Horizon
from .sampling import Record, Stays

_CELLS = 48  # in each window, over which the hazard is added up
_MOST_JUMPS = 300
_SHAPE_CYCLES = 8  # of the last window, which give the shape within a cycle of tests
_NEIGHBOURHOOD = 1 / 8  # of the time since the start or the last test: the chance of being down is averaged so far
_AFTER_A_TEST = 0.002  # of the time to the next, added to that
_LEAST_ERROR = 1e-4  # relative: that of the warm-up, and of the grids
_FEWEST_LEFT = 5  # histories, for the reliability to be more than a bound
_ALL_GONE = 1 - 1e-12

Columns = TypeVar("Columns", bound=tuple[Any, ...])


class BlockEstimate:
    def __init__(self, record: Record, graph: Graph, calendar: Calendar | None, horizon: Horizon) -> None:
        self._graph, self._calendar, self.horizon = graph, calendar, horizon
        self._lives, self._replicates = _joined(record.lives)
        self._troubled, self._down, self._outages = (
            _joined(record.troubled),
            _joined(record.down),
            _joined(record.outages),
        )
        self.end, self.work = float(horizon.edges[-1]), record.work
        self._late_window = int(np.argmax(np.diff(horizon.edges) * (horizon.edges[:-1] >= horizon.warm_up)))
        self.histories = len(self._lives)
        self.known_until = float(np.sort(self._lives)[-_FEWEST_LEFT])

    def unseen_error(self, span: float) -> float:
        """Relative. Histories in which nothing failed cannot show that they are calm for only part of the time."""
        horizon = self.horizon
        return _LEAST_ERROR + horizon.load / (1 + len(self._lives) * horizon.failures * min(span, self.end))

    def cumulative_hazard(self, times: Floats) -> Floats:
        return self._at(self._hazard_within, times)

    def time_down(self, times: Floats) -> Floats:
        return self._at(lambda within: _time_in(self._down, within), times)

    def outages(self, times: Floats) -> Floats:
        return self._at(lambda within: _counted(*self._outages[:3], within), times)

    def long_run(self) -> tuple[Floats, Floats]:
        """The share of time down, and the outages for each unit of time; NaN unless it has settled."""
        if not self.horizon.settled:
            return np.full(REPLICATES + 1, np.nan), np.full(REPLICATES + 1, np.nan)
        last = np.array([self.horizon.warm_up, self.end])
        down, outages = (np.diff(each(last))[:, 0] / np.diff(last) for each in (self.time_down, self.outages))
        return down, outages

    def unavailability(self, times: Floats, mission: float) -> Floats:
        """Near each time; but at the mission's end, where the branches were made for it, at that very time."""
        rows = self._share_of_time(self._down, times)
        if np.isfinite(mark := self.horizon.mark) and (at := times == mission).any():
            starts, ends, weights, replicates, _ = self._down
            open_then = (starts <= mark) & (ends > mark)
            sums = np.bincount(replicates[open_then], weights[open_then], REPLICATES).astype(float)
            rows[:, at] = rows_of(sums)[:, None]
        return np.clip(rows, 0, 1)

    def troubled(self, times: Floats) -> Floats:
        """The chance that anything in it is failed or out for a test; without an error."""
        testing = np.zeros(len(times), dtype=bool)
        if self._calendar:
            under_way = np.array([bool(moment.under_way) for moment in self._calendar.moments])
            testing = under_way[self._calendar.locate(times)[1]]
        return np.where(testing, 1.0, np.clip(self._share_of_time(self._troubled, times)[0], 0, 1))

    def time_down_by_culprits(self, mission: float) -> dict[Culprits, Floats]:
        """Where the mission outlasts the horizon, the last window stands for the rest of it."""
        starts, ends, weights, replicates, states = self._down
        spans = np.minimum(ends, mission) - np.minimum(starts, mission)
        if mission > self.end:
            spans = spans * np.where(
                starts < self.horizon.warm_up, 1, (mission - self.horizon.warm_up) / (self.end - self.horizon.warm_up)
            )
        kinds, kind = np.unique(states, return_inverse=True)
        sums = np.bincount(kind * REPLICATES + replicates, weights * spans, len(kinds) * REPLICATES).reshape(
            -1, REPLICATES
        )
        found: dict[Culprits, Floats] = defaultdict(lambda: np.zeros(REPLICATES))
        for state, own in zip(kinds.tolist(), sums, strict=True):
            found[self._graph.culprits(state)] += own
        return {culprits: rows_of(own) for culprits, own in found.items()}

    @lazy
    def grid(self) -> Floats:
        """Times between which the cumulative hazard is all but straight."""
        edges = self.horizon.edges
        cells = [np.linspace(0, edges[1], _CELLS), np.geomspace(edges[1:-1], edges[2:], _CELLS).ravel(), edges]
        if self._calendar and self._graph.layout.has_test_outages:  # where a test may end many lives at once
            moments = self._calendar.numbered(np.arange(_MOST_JUMPS))[0]
            cells += [moments, moments * (1 - 1e3 * SAME_MOMENT)]
        return np.unique(np.minimum(np.concatenate(cells), self.end))

    def _hazard_within(self, times: Floats) -> Floats:
        """The branches say how much fails in each cell, and the plain histories how much was left to fail."""
        grid, (when, weights, replicates, first) = np.union1d(self.grid, times), self._outages
        failed = _counted(when[first], weights[first], replicates[first], grid)
        count = len(self._lives)
        left = 1 - _counted(self._lives, np.full(count, 1 / count), self._replicates, grid)
        before = np.column_stack([np.ones(len(left)), left[:, :-1]])
        shares = np.where(before[0] > 0.5 / count, np.diff(failed, prepend=0) / np.maximum(before, 0.1 / count), 1)
        return np.asarray(np.cumsum(-np.log1p(-np.clip(shares, 0, _ALL_GONE)), axis=1)[:, np.searchsorted(grid, times)])

    def _at(self, within: Callable[[Floats], Floats], times: Floats) -> Floats:
        """A running total at any times, from that `within` the horizon. The last window stands for all later time."""
        start, calendar = self.horizon.warm_up, self._calendar
        if not self.horizon.settled:
            if times.max() > self.end * (1 + SAME_MOMENT):
                raise LimitError(f"it cycles too often to be followed past time {self.end:.3g}")
            return within(np.minimum(times, self.end))
        later, early = np.maximum(times - start, 0), np.append(np.minimum(times, start), [start, self.end])
        if calendar is None:
            totals = within(early)
            return np.asarray(totals[:, :-2] + np.diff(totals[:, -2:]) * later / (self.end - start))
        cycles = np.floor((later + SAME_MOMENT * times) / calendar.cycle)
        phases, phase = np.unique(
            np.append(np.clip(later - cycles * calendar.cycle, 0, calendar.cycle), [0, calendar.cycle]),
            return_inverse=True,
        )
        sampled = min(round((self.end - start) / calendar.cycle), _SHAPE_CYCLES)
        inside = np.minimum(self.end - calendar.cycle * np.arange(1, sampled + 1)[:, None] + phases, self.end)
        totals = within(np.append(early, inside))
        shape = totals[:, len(early) :].reshape(-1, *inside.shape).sum(axis=1)
        whole = shape[:, -1:] - shape[:, :1]
        shape = np.where(whole > 0, (shape - shape[:, :1]) / np.where(whole > 0, whole, 1), phases / calendar.cycle)
        per_cycle = np.diff(totals[:, len(times) : len(early)]) * calendar.cycle / (self.end - start)
        return np.asarray(totals[:, : len(times)] + per_cycle * (cycles + shape[:, phase[:-2]]))

    def _share_of_time(self, stays: Stays, times: Floats) -> Floats:
        if self.horizon.settled:  # far out, floats could not tell the two ends of a neighbourhood apart
            cycle = self._calendar.cycle if self._calendar else self.end - self.horizon.warm_up
            times = np.where(times > self.end + cycle, self.end + (times - self.end) % cycle, times)
        before = after = _NEIGHBOURHOOD * times
        if self._calendar:
            _, segments, since = self._calendar.locate(times)
            lengths = self._calendar.lengths[segments]
            reach = _NEIGHBOURHOOD * np.minimum(times, since + _AFTER_A_TEST * lengths)
            before, after = np.minimum(reach, since), np.minimum(reach, lengths - since)
        if not self.horizon.settled:
            before, after = (
                np.where(times + after > self.end, _NEIGHBOURHOOD * times, before),
                np.clip(self.end - times, 0, after),
            )
        low, high = np.split(
            self._at(lambda within: _time_in(stays, within), np.append(times - before, times + after)), 2, axis=1
        )
        width = before + after + 1e-300
        rows = (high - low) / width
        # An average over one side only is off by the slope; and one stay more or less may be all of a short one.
        slope = rows[0] * _NEIGHBOURHOOD * (before - after) / width
        return with_doubt(rows, np.where(times > 0, np.hypot(slope, self._one_stay(stays, times, width)), 0))

    def _one_stay(self, stays: Stays, times: Floats, width: Floats) -> Floats:
        """What a typical stay of each time's window adds to an average over this width."""
        (starts, ends, weights, _, _), edges = stays, self.horizon.edges[1:-1]
        windows, masses = np.searchsorted(edges, starts, "right"), np.maximum(weights, 0) * (ends - starts)
        total, mass, weight = (np.bincount(windows, masses * each, len(edges) + 1) for each in (1, masses, weights))
        own = np.searchsorted(edges, times)
        own = np.where(times > self.horizon.warm_up, self._late_window, own) if self.horizon.settled else own
        return np.asarray(np.minimum(mass[own] / width, weight[own]) / (total[own] + 1e-300))


def _joined(pieces: list[Columns]) -> Columns:
    return cast(Columns, tuple(map(np.concatenate, zip(*pieces, strict=True))))


def _sums(when: Floats, weights: Floats, replicates: Ints, times: Floats) -> Floats:
    """Of each replicate's weights up to each time."""
    ordered, place = np.unique(times, return_inverse=True)
    slots = replicates * (len(ordered) + 1) + np.searchsorted(ordered * (1 + SAME_MOMENT), when)
    sums = np.bincount(slots, weights, REPLICATES * (len(ordered) + 1)).reshape(REPLICATES, -1)
    return np.asarray(np.cumsum(sums, axis=1, dtype=float)[:, place])


def _counted(when: Floats, weights: Floats, replicates: Ints, times: Floats) -> Floats:
    return rows_of(_sums(when, weights, replicates, times))


def _time_in(stays: Stays, times: Floats) -> Floats:
    """The stays that are over count whole, so that only the few that are open lose digits to a subtraction."""
    starts, ends, weights, replicates, _ = stays
    ordered = np.unique(times) * (1 + SAME_MOMENT)
    spans_one = np.searchsorted(ordered, starts) < np.searchsorted(ordered, ends)
    edges, own = np.append(starts[spans_one], ends[spans_one]), np.tile(replicates[spans_one], 2)
    signed, since = np.append(weights[spans_one], -weights[spans_one]), np.tile(starts[spans_one], 2)
    still_open = times * _sums(edges, signed, own, times) - _sums(edges, signed * since, own, times)
    return rows_of(_sums(ends, weights * (ends - starts), replicates, times) + still_open)
