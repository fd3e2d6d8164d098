"""A Markov chain whose rates are constant between the moments of a calendar, and which jumps at each.

Over one cycle the state probabilities are multiplied by M = Π exp(Q_j·length_j)·J_j. Powers of M, by squaring,
reach any time at a cost that grows with its logarithm. The long run is M's stationary vector, and the mean time to
absorption comes from the expected visits under M; both by elimination without subtraction (Grassmann, Taksar and
Heyman). Each phase, in which the same things are under way, has its own states.
"""

import math
from collections.abc import Mapping

import numpy as np

from ...errors import LimitError
from ..arrays import Bools, Floats, Ints
from ..calendar import Calendar, Moment
from ..interruption import checkpoint
from ..lazy import lazy
from . import constant_rates
from .propagator import Propagator, binary_digits, by_squares, squared

Phase = frozenset[int]

_MOST_WORK = 2e10  # multiplications, to build the map over one cycle
_PRODUCTS_A_LENGTH = 20  # about, to build exp(Q·length)
_MOST_STORED = 2e7  # numbers


def check_size(calendar: Calendar, states: int) -> None:
    """`states` is the most in any phase."""
    kinds = len(set(zip(calendar.lengths.tolist(), calendar.moments, strict=True)))
    work = (len(calendar.lengths) + _PRODUCTS_A_LENGTH * kinds) * states**3
    if work > _MOST_WORK or kinds * states**2 > _MOST_STORED:
        raise LimitError(f"its Markov chain has too many states, {states:,}, for so long a cycle of tests")


class PeriodicChain:
    """It starts in state 0 of the phase in which nothing is under way. `settled` asks for the periodic steady
    state, at times after the calendar's start."""

    def __init__(self, calendar: Calendar, rates: Mapping[Phase, Floats], jumps: Mapping[Moment, Floats]) -> None:
        self.calendar, self._jumps = calendar, jumps
        self._phases = list(rates)
        self._phase_of = np.array([self._phases.index(moment.under_way) for moment in calendar.moments])
        self._propagators = [
            Propagator(rates[phase], float(calendar.lengths[self._phase_of == number].max()) or calendar.cycle)
            for number, phase in enumerate(self._phases)
        ]
        self.pace = max(each.pace for each in self._propagators)
        self._flows: dict[tuple[int, float], Floats] = {}
        self._maps: dict[tuple[float, Moment], Floats] = {}
        self._width = max(map(len, rates.values()))
        self._powers: list[Floats] = []

    def means(self, values: Mapping[Phase, Floats], starts: Floats, offsets: Floats, settled: bool) -> Floats:
        """The mean of each column of `values`, (states, m), at `starts` + `offsets`; shape (n, m).
        No moment may lie between a start and its offset. Rows that share offsets share most of the work."""
        cycles, segments, durations = self.calendar.locate_after(starts, offsets)
        chances, row_of = self._at_starts(cycles, segments, settled)
        means = np.zeros((len(starts), values[self._phases[0]].shape[1]))
        for number in np.unique(self._phase_of[segments]):
            mine = self._phase_of[segments] == number
            propagator, own = self._propagators[number], values[self._phases[number]]
            rows, row = np.unique(row_of[mine], return_inverse=True)
            lags, lag = np.unique(durations[mine], return_inverse=True)
            start = chances[rows, : len(own)]
            compact = len(rows) * len(lags) <= 100 * len(row)
            if compact and propagator.backward_is_cheaper(len(row), len(lags), own.shape[1]):
                table = propagator.backward(own, lags).reshape(-1, len(own)) @ start.T
                means[mine] = table.reshape(len(lags), -1, len(rows))[lag, :, row]
            else:
                means[mine] = propagator.forward(start[row], durations[mine]) @ own
        return means

    def means_at_moments(self, values: Mapping[Moment, Floats], times: Floats, settled: bool) -> tuple[Bools, Floats]:
        """Which of the times are moments, and just before each of those the mean of that moment's `values`."""
        hit, cycles, segments = self.calendar.ending_at(times)
        if settled:  # the first moment of the cycle follows its last
            segments = np.where(segments < self.calendar.lead_in, len(self.calendar.lengths) - 1, segments)
        chances, row_of = self._at_starts(cycles[hit], segments[hit], settled)
        means = np.zeros((len(row_of), next(iter(values.values())).shape[1]))
        for segment in np.unique(segments[hit]):
            mine, flow = segments[hit] == segment, self._flow(segment)
            means[mine] = chances[row_of[mine], : len(flow)] @ flow @ values[self.calendar.moments[segment]]
        return hit, means

    def mean_time_in(self, inside: Mapping[Phase, Bools]) -> float:
        """The expected time before it leaves these states, to which it never returns."""
        calendar = self.calendar
        stays: dict[tuple[int, float], Floats] = {}

        def stay(segment: int) -> Floats:
            key = number, length = int(self._phase_of[segment]), float(calendar.lengths[segment])
            if key not in stays:
                stays[key] = self._propagators[number].integral(inside[self._phases[number]].astype(float), length)
            return stays[key]

        before = sum(self._first_pass[n, : len(stay(n))] @ stay(n) for n in range(calendar.lead_in))
        per_cycle = np.zeros(len(self._cycle_map))
        for segment in range(len(calendar.lengths) - 1, calendar.lead_in - 1, -1):
            per_cycle = stay(segment) + self._map(segment) @ per_cycle
        kept = np.append(True, inside[calendar.moments[calendar.lead_in].under_way])
        steps = self._from_start()
        if constant_rates.long_run(steps)[kept].any():
            return math.inf
        visits = constant_rates.time_in_states(steps[np.ix_(kept, kept)], steps[np.ix_(kept, ~kept)].sum(axis=1))
        return float(before + visits[1:] @ per_cycle[kept[1:]])

    def _flow(self, segment: int) -> Floats:
        key = number, length = int(self._phase_of[segment]), float(self.calendar.lengths[segment])
        if key not in self._flows:
            checkpoint()
            self._flows[key] = self._propagators[number].matrix(length)
        return self._flows[key]

    def _map(self, segment: int) -> Floats:
        key = float(self.calendar.lengths[segment]), self.calendar.moments[segment]
        if key not in self._maps:
            self._maps[key] = self._flow(segment) @ self._jumps[key[1]]
        return self._maps[key]

    @lazy
    def _cycle_map(self) -> Floats:
        product = self._map(self.calendar.lead_in)
        for segment in range(self.calendar.lead_in + 1, len(self.calendar.lengths)):
            product = product @ self._map(segment)
        return np.asarray(product / product.sum(axis=1, keepdims=True))

    def _from_start(self) -> Floats:
        """The cycle's map, behind a state 0 that leads to where the first cycle starts."""
        steps = np.pad(self._cycle_map, (1, 0))
        steps[0, 1:] = self._first_pass[self.calendar.lead_in, : len(self._cycle_map)]
        return steps * (1 - np.eye(len(steps)))

    @lazy
    def _first_pass(self) -> Floats:
        return self._through(np.eye(1, len(self._map(0)))[0], 0)

    @lazy
    def _settled_pass(self) -> Floats:
        return self._through(constant_rates.long_run(self._from_start())[1:], self.calendar.lead_in)

    def _through(self, chances: Floats, first: int) -> Floats:
        """The state probabilities at the start of each segment from `first` on, padded to one width."""
        rows = np.zeros((len(self.calendar.lengths), self._width))
        for segment in range(first, len(rows)):
            rows[segment, : len(chances)] = chances
            chances = chances @ self._map(segment)
        return rows

    def _at_starts(self, cycles: Floats, segments: Ints, settled: bool) -> tuple[Floats, Ints]:
        """The different state probabilities at the starts of these segments, and the row for each."""
        if settled or not cycles.any():
            return self._settled_pass if settled else self._first_pass, segments
        counts, which = np.unique(cycles, return_inverse=True)
        wanted, row_of = np.unique(segments * len(counts) + which, return_inverse=True)
        segment_of, count_of = np.divmod(wanted, len(counts))
        rows, chances = self._first_pass[segment_of], self._after_cycles(counts)
        bounds = np.searchsorted(segment_of, np.arange(segment_of[-1] + 2))
        for segment in range(self.calendar.lead_in, segment_of[-1] + 1):
            mine = slice(bounds[segment], bounds[segment + 1])
            rows[mine, : chances.shape[1]] = chances[count_of[mine]]
            chances = chances @ self._map(segment)
        return rows, row_of

    def _after_cycles(self, counts: Floats) -> Floats:
        powers = self._powers = self._powers or [self._cycle_map]
        while 2.0 ** len(powers) <= counts[-1]:
            # Once a square changes nothing, it stands for all later ones.
            still = len(powers) > 1 and (
                powers[-1] is powers[-2] or (np.abs(powers[-1] - powers[-2]) <= 1e-14 * powers[-2]).all()
            )
            powers.append(powers[-1] if still else squared(powers[-1]))
        chances = np.tile(self._first_pass[self.calendar.lead_in, : len(powers[0])], (len(counts), 1))
        return by_squares(chances, powers, binary_digits(counts, len(powers)))
