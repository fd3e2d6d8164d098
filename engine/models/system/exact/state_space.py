"""The states that a part can reach, in each phase of its tests, and the rates and jumps between them."""

from collections import defaultdict

import numpy as np

from ....errors import LimitError
from ....numerics.arrays import Floats
from ....numerics.calendar import Calendar, Moment
from ....numerics.interruption import checkpoint
from ....numerics.markov.periodic import Phase
from ..structure.layout import Layout
from .phases import QUIET, Phases
from .rules import Rules, State
from .twins import Twins

MOST_STATES = 1000  # in one phase
_MOST_IN_ALL = 3  # times as many, in all phases together
_MOST_LINKS = 100  # for each of those states

Links = list[tuple[int, int, float]]


class StateSpace:
    """If it is `absorbing`, all states in which the part has taken the system down are one, None, which it never
    leaves. `named` keeps like spares apart. Raises LimitError past `MOST_STATES`."""

    def __init__(self, layout: Layout, rules: Rules, calendar: Calendar | None, absorbing: bool, named: bool) -> None:
        self._rules, self._absorbing = rules, absorbing
        self._twins, self._phases = Twins(layout, absorbing), Phases(layout)
        self.counts_like_units = bool(self._twins) and not named
        voters = any(layout.always_at_work[run[0]] for run in self._twins.runs)
        self.counts_leaves = not named and (voters or bool(self._twins.pools))
        self._moments: dict[Phase, list[Moment]] = defaultdict(list)
        for moment in dict.fromkeys(calendar.moments if calendar else ()):
            self._moments[moment.under_way].append(moment)
        self.away = {phase: self._phases.away(phase) for phase in (QUIET, *self._moments)}
        self.states: dict[Phase, list[State | None]] = {phase: [] for phase in self.away}
        self._numbers: dict[Phase, dict[State | None, int]] = {phase: {} for phase in self.away}
        self._links: dict[Phase, Links] = {phase: [] for phase in self.away}
        self._jumps: dict[Moment, Links] = {moment: [] for each in self._moments.values() for moment in each}
        self._found: list[tuple[Phase, State | None]] = []
        self._explore()

    def rates(self, phase: Phase) -> Floats:
        return self._matrix(self._links[phase], phase, phase)

    def jumps(self) -> dict[Moment, Floats]:
        return {moment: self._matrix(links, moment.under_way, moment.after) for moment, links in self._jumps.items()}

    def _matrix(self, links: Links, source: Phase, target: Phase) -> Floats:
        matrix = np.zeros((len(self.states[source]), len(self.states[target])))
        if links:
            sources, targets, weights = zip(*links, strict=True)
            np.add.at(matrix, (sources, targets), weights)
        return matrix

    def _explore(self) -> None:
        self._number(self._rules.start(), QUIET)
        changes = {moment: self._phases.change(moment) for moment in self._jumps}
        for count, (phase, state) in enumerate(self._found):
            if count % 100 == 0:
                checkpoint()
            source, links = self._numbers[phase][state], self._links[phase]
            for rate, after in self._rules.moves(state, self.away[phase]) if state else ():
                if (target := self._number(after, phase)) != source:
                    links.append((source, target, rate))
            if len(links) > _MOST_LINKS * MOST_STATES:
                raise LimitError(f"its Markov chain would pass {MOST_STATES:,} states")
            for moment in self._moments.get(phase, ()):
                outcomes = self._rules.across_tests(state, *changes[moment]) if state else [(1.0, None)]
                self._jumps[moment] += [(source, self._number(after, moment.after), p) for p, after in outcomes]

    def _number(self, state: State | None, phase: Phase) -> int:
        numbers = self._numbers[phase]
        if state not in numbers:
            same = self._twins.in_order(state)[0] if state and self.counts_like_units else state
            if same and self._absorbing and self._rules.down(same, self.away[phase]) is None:
                same = None
            if same not in numbers:
                numbers[same] = len(self.states[phase])
                self.states[phase].append(same)
                self._found.append((phase, same))
            if len(self.states[phase]) > MOST_STATES or len(self._found) > _MOST_IN_ALL * MOST_STATES:
                raise LimitError(f"its Markov chain would pass {MOST_STATES:,} states")
            numbers[state] = numbers[same]
        return numbers[state]
