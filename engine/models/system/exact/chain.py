"""A part whose times are all exponential, as a Markov chain that jumps at its tests."""

import numpy as np

from ....errors import LimitError
from ....numerics.arrays import Floats, Ints
from ....numerics.calendar import Moment, Recurrence
from ....numerics.lazy import lazy
from ....numerics.markov import constant_rates
from ....numerics.markov.periodic import PeriodicChain, Phase, check_size
from ..structure.culprits import Culprits, Fault
from ..structure.layout import Layout
from ..structure.logic import names_in
from . import state_space
from .part import Chances, Move, Part, calendar_of, recurrences_of
from .phases import QUIET
from .rules import EMPTY, Rules, State, repair_stages
from .state_space import StateSpace


def is_exponential(layout: Layout) -> bool:
    """A repair may be several exponential stages."""
    return all(unit.as_spare().constant_rates() and (not unit.repair or repair_stages(unit)) for unit in layout.units)


class ChainPart(Part):
    """With `first_failure` it is followed only until it takes the system down. `named` keeps like spares apart.
    Raises LimitError if the chain is too large."""

    method, error = "markov_chain", 1e-10

    def __init__(
        self, layout: Layout, rules: Rules, *, first_failure: bool, named: bool = False, most_states: int | None = None
    ) -> None:
        self.layout, self._rules, self._first_failure, self._named = layout, rules, first_failure, named
        self.calendar = calendar_of(layout)
        absorbing = first_failure or not (layout.recovers or named)
        self.space = StateSpace(layout, rules, self.calendar, absorbing, named, most_states or state_space.MOST_STATES)
        self.counts_leaves = self.space.counts_leaves
        if self.calendar:
            check_size(self.calendar, max(map(len, self.space.states.values())))
        downs = {
            phase: [state and rules.down(state, self.space.away[phase]) for state in states]
            for phase, states in self.space.states.items()
        }
        if (
            absorbing
            and self.counts_leaves
            and not layout.has_downtime
            and set(names_in(layout.logic)) <= {*layout.leaves}
        ):
            # No other part shares its logic, so all ways of being up are one.
            downs = {phase: [None if down is None else frozenset() for down in each] for phase, each in downs.items()}
        self.patterns = list(dict.fromkeys(down for each in downs.values() for down in each if down is not None))
        self.patterns = self.patterns or [frozenset()]  # if it has surely failed at the start
        number = {pattern: index for index, pattern in enumerate([*self.patterns, None])}
        self.outcome_of: dict[Phase, Ints] = {
            phase: np.array([number[down] for down in each], dtype=np.intp) for phase, each in downs.items()
        }

    def with_names(self) -> "ChainPart":
        """The same, with like units kept apart. Raises LimitError if it no longer fits."""
        return ChainPart(self.layout, Rules(self.layout), first_failure=False, named=True)

    @property
    def recurrences(self) -> list[Recurrence]:
        return recurrences_of(self.layout)

    @property
    def pace(self) -> float:
        return max(float(rates.sum(axis=1).max()) for rates in self._rates.values())

    @lazy
    def moves(self) -> list[Move]:  # type: ignore[override]
        changes = [(phase, phase, rates) for phase, rates in self._rates.items()]
        changes += [(moment.under_way, moment.after, jump) for moment, jump in self._jumps.items()]
        return self._moves_along(changes)

    def _moves_along(self, changes: list[tuple[Phase, Phase, Floats]]) -> list[Move]:
        pairs: set[Move] = set()
        for source, target, matrix in changes:
            before, after = matrix.nonzero()
            pairs.update(
                zip(self.outcome_of[source][before].tolist(), self.outcome_of[target][after].tolist(), strict=True)
            )
        return sorted((before, after) for before, after in pairs if before != after)

    def chances(self, times: Floats) -> Chances:
        return self.between_tests(times, np.zeros_like(times), settled=False)

    def long_run(self) -> Chances:
        return self._chances(self._steady[None] @ self._values[QUIET])

    def between_tests(self, starts: Floats, offsets: Floats, settled: bool) -> Chances:
        if settled and not self.calendar:
            return super().between_tests(starts, offsets, settled)
        return self._chances(self.means(self._values, starts, offsets, settled))

    def means(self, values: dict[Phase, Floats], starts: Floats, offsets: Floats, settled: bool) -> Floats:
        """Of any values of the states, (states, m) in each phase; shape (times, m)."""
        if not self.calendar:
            return self._probabilities(starts + offsets) @ values[QUIET]
        # Past its horizon a calendar with no common cycle is right on average, but not at any one time.
        if self.calendar.error and not self._first_failure and starts.max() > self.calendar.edges[-1]:
            raise LimitError(f"tests with no common cycle can be followed only to time {self.calendar.edges[-1]:.3g}")
        return self._periodic.means(values, starts, offsets, settled)

    def across_tests(self, times: Floats, settled: bool) -> Floats:
        if not self.calendar:
            return super().across_tests(times, settled)
        hit, means = self._periodic.means_at_moments(self._across, times, settled)
        chances = np.zeros((means.shape[1], len(times)))
        chances[:, hit] = means.T
        if not hit.all():
            chances[:, ~hit] = super().across_tests(times[~hit], settled)
        return chances

    @lazy
    def cases(self) -> list[tuple[Culprits, int]]:
        if self._named:
            return list(dict.fromkeys(case for each in self._case_of.values() for case in each))
        # It cannot say which of some like units have failed.
        names = [f"{len(down)} of {self.layout.title}" if down else "" for down in self.patterns]
        names.append(f"too many of {self.layout.title}")
        return [(frozenset({(name, Fault.FAILED)} if name else ()), outcome) for outcome, name in enumerate(names)]

    def case_chances(self, starts: Floats, offsets: Floats) -> Floats:
        if not self._named:
            return super().case_chances(starts, offsets)
        number = {case: index for index, case in enumerate(self.cases)}
        values = {phase: np.eye(len(number))[[number[case] for case in own]] for phase, own in self._case_of.items()}
        return self.means(values, starts, offsets, settled=False).T

    @lazy
    def _case_of(self) -> dict[Phase, list[tuple[Culprits, int]]]:
        return {
            phase: [
                (self._rules.culprits(state, self.space.away[phase]), int(outcome))
                for state, outcome in zip(states, self.outcome_of[phase], strict=True)
                if state
            ]
            for phase, states in self.space.states.items()
        }

    def mean_life(self) -> float:
        """Of a tested part that is followed to its first failure."""
        return self._periodic.mean_time_in(
            {phase: each < len(self.patterns) for phase, each in self.outcome_of.items()}
        )

    def _probabilities(self, times: Floats) -> Floats:
        """Of the states, where there are no tests."""
        return self._transient(times)

    def _chances(self, means: Floats) -> Chances:
        count = len(self.patterns) + 1
        outcomes, intact, flows = means[:, :count].T, means[:, count], means[:, count + 1 :].T
        slopes = self._incidence @ flows
        return Chances(outcomes[:-1], outcomes[-1], intact, slopes[:-1], slopes[-1], flows)

    @lazy
    def _incidence(self) -> Floats:
        """How each move changes each outcome."""
        outcomes = np.eye(len(self.patterns) + 1)
        return (
            np.array([outcomes[after] - outcomes[before] for before, after in self.moves]).reshape(-1, len(outcomes)).T
        )

    @lazy
    def _values(self) -> dict[Phase, Floats]:
        """For each state: its outcome, whether it is intact, and the rate of each move."""
        values = {}
        for phase, states in self.space.states.items():
            intact = [phase == QUIET and _is_intact(state) for state in states]
            flows = self._by_move(self._rates[phase], phase, phase, self.moves)
            values[phase] = np.column_stack([self._indicators(phase), intact, flows])
        return values

    @lazy
    def _across(self) -> dict[Moment, Floats]:
        pairs = [(outcome, outcome) for outcome in range(len(self.patterns) + 1)] + self.moves
        return {m: self._by_move(jump, m.under_way, m.after, pairs) for m, jump in self._jumps.items()}

    def _indicators(self, phase: Phase) -> Floats:
        return np.eye(len(self.patterns) + 1)[self.outcome_of[phase]]

    def _by_move(self, matrix: Floats, source: Phase, target: Phase, moves: list[Move]) -> Floats:
        """What leads from each state along each move, (states, moves)."""
        before, after = np.array(moves, dtype=np.intp).reshape(-1, 2).T
        return np.asarray(self._indicators(source)[:, before] * (matrix @ self._indicators(target))[:, after])

    @lazy
    def _rates(self) -> dict[Phase, Floats]:
        return {phase: self.space.rates(phase) for phase in self.space.states}

    @lazy
    def _jumps(self) -> dict[Moment, Floats]:
        return self.space.jumps()

    @lazy
    def _steady(self) -> Floats:
        return constant_rates.long_run(self._rates[QUIET])

    @lazy
    def _transient(self) -> constant_rates.Transient:
        absorbing = np.array([state is None for state in self.space.states[QUIET]])
        return constant_rates.Transient(self._rates[QUIET], absorbing, self.space.start())

    @lazy
    def _periodic(self) -> PeriodicChain:
        assert self.calendar is not None
        return PeriodicChain(self.calendar, self._rates, self._jumps)


def _is_intact(state: State | None) -> bool:
    return state is not None and not any(state.conditions) and EMPTY not in state.holders
