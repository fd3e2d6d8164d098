"""The states that a part can reach, in each phase of its tests, and the rates and jumps between them."""

from collections import defaultdict

import numpy as np

from ....errors import LimitError
from ....numerics.arrays import Floats
from ....numerics.calendar import Calendar, Moment
from ....numerics.interruption import checkpoint
from ....numerics.markov.periodic import Phase
from ..structure.layout import Layout
from .moot import Moot
from .phases import QUIET, Phases
from .rules import GOOD, Rules, State, repair_stages
from .symmetry import FEWEST_UNITS, Symmetry
from .twins import Twins

MOST_STATES = 1000  # in one phase
_MOST_IN_ALL = 3  # times as many, in all phases together
_MOST_LINKS = 100  # for each of those states

Links = list[tuple[int, int, float]]


class StateSpace:
    """If it is `absorbing`, all states in which the part has taken the system down are one, None, which it never
    leaves. `named` keeps like spares apart. `timed` has the states in which a repair runs that is not
    exponential, and its unit. Raises LimitError past `most_states`, or if two such repairs can have begun."""

    def __init__(
        self, layout: Layout, rules: Rules, calendar: Calendar | None, absorbing: bool, named: bool, most_states: int
    ) -> None:
        self._rules, self._absorbing, self._most_states = rules, absorbing, most_states
        self._general = {unit for unit in layout.repairable if not repair_stages(layout.units[unit])}
        self.timed: dict[int, int] = {}
        self._endings: Links = []
        self._twins, self._phases = Twins(layout, absorbing), Phases(layout)
        self.counts_like_units = bool(self._twins) and not named
        voters = [run for run in self._twins.runs if layout.always_at_work[run[0]]]
        self._alike = () if named else tuple(map(tuple, voters))
        is_large = self._twins.kinds() >= FEWEST_UNITS and not (named or layout.has_downtime)
        self._moot = Moot(layout) if (layout.is_dynamic or is_large) and absorbing and not layout.has_downtime else None
        self._symmetry = Symmetry(layout, self._twins) if is_large or (layout.is_dynamic and not named) else None
        self._by_symmetry: dict[bytes, State] = {}
        self.counts_leaves = not named and any((voters, self._twins.pools, self._symmetry, self._moot))
        self._first: dict[int, float] = {}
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

    def start(self) -> Floats:
        """The chance of each state at time 0."""
        return np.bincount([*self._first], [*self._first.values()], len(self.states[QUIET])).astype(float)

    def rates(self, phase: Phase) -> Floats:
        return self._matrix(self._links[phase], phase, phase)

    def jumps(self) -> dict[Moment, Floats]:
        return {moment: self._matrix(links, moment.under_way, moment.after) for moment, links in self._jumps.items()}

    def endings(self) -> Floats:
        """Where the end of each timed repair leads."""
        return self._matrix(self._endings, QUIET, QUIET)

    def _matrix(self, links: Links, source: Phase, target: Phase) -> Floats:
        matrix = np.zeros((len(self.states[source]), len(self.states[target])))
        if links:
            sources, targets, weights = zip(*links, strict=True)
            np.add.at(matrix, (sources, targets), weights)
        return matrix

    def _explore(self) -> None:
        self._begin()
        changes = {moment: self._phases.change(moment) for moment in self._jumps}
        for count, (phase, state) in enumerate(self._found):
            if count % 100 == 0:
                checkpoint()
            source, links = self._numbers[phase][state], self._links[phase]
            if state and self._general:
                self._time_repair(source, state)
            for rate, after in self._rules.moves(state, self.away[phase], self._alike) if state else ():
                if (target := self._number(after, phase)) != source:
                    links.append((source, target, rate))
            if len(links) > _MOST_LINKS * MOST_STATES:
                raise LimitError(f"its Markov chain would pass {MOST_STATES:,} states")
            for moment in self._moments.get(phase, ()):
                outcomes = self._rules.across_tests(state, *changes[moment]) if state else [(1.0, None)]
                self._jumps[moment] += [(source, self._number(after, moment.after), p) for p, after in outcomes]

    def _begin(self) -> None:
        first, quiet = {self._rules.start(): 1.0}, self.away[QUIET]
        for unit, chance in self._rules.failed_at_start():
            later: dict[State, float] = defaultdict(float)
            for state, weight in first.items():
                struck = chance if state.conditions[unit] == GOOD else 0
                for share, after in (
                    *self._rules.after_shock(state, quiet, [unit], 0, weight * struck),
                    (weight * (1 - struck), state),
                ):
                    later[after] += share
            first = {state: weight for state, weight in later.items() if weight}
            if len(first) > self._most_states:
                raise LimitError(f"its Markov chain would pass {self._most_states:,} states")
        for state, weight in first.items():
            number = self._number(state, QUIET)
            self._first[number] = self._first.get(number, 0) + weight

    def _time_repair(self, source: int, state: State) -> None:
        if not (running := self._general.intersection(self._rules.in_repair(state))):
            return
        away = self.away[QUIET]
        following = [after for _, after in self._rules.moves(state, away)]
        if self._absorbing:
            following = [after for after in following if self._rules.down(after, away) is not None]
        if len(running) > 1 or any(running != self._general & {*self._rules.in_repair(each)} for each in following):
            raise LimitError("two repairs that are not exponential can be under way at once")
        (self.timed[source],) = running
        endings = self._rules.after_repair(state, away, self.timed[source], 1.0)
        self._endings += [(source, self._number(after, QUIET), chance) for chance, after in endings]

    def _number(self, state: State | None, phase: Phase) -> int:
        numbers = self._numbers[phase]
        if state not in numbers:
            same = self._twins.in_order(state)[0] if state and self.counts_like_units else state
            if same and self._absorbing and self._rules.down(same, self.away[phase]) is None:
                same = None
            if same and self._moot and any(same.conditions):
                same = self._moot.written_off(same)
            if same and self._symmetry:
                same = self._by_symmetry.setdefault(self._symmetry.key(same), same)
            if same not in numbers:
                numbers[same] = len(self.states[phase])
                self.states[phase].append(same)
                self._found.append((phase, same))
            if len(self.states[phase]) > self._most_states or len(self._found) > _MOST_IN_ALL * MOST_STATES:
                raise LimitError(f"its Markov chain would pass {self._most_states:,} states")
            numbers[state] = numbers[same]
        return numbers[state]
