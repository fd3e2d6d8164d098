"""The states of a block without its clocks, and where each event leads. Both are worked out as they are needed.

Events are numbered: each unit's failure, each shock, each unit's repair, and each kind of moment of the calendar.
"""

from collections.abc import Hashable, Iterable

import numpy as np

from ....errors import LimitError
from ....numerics.arrays import Floats, Ints
from ....numerics.calendar import Moment
from ....numerics.interruption import checkpoint
from ....numerics.markov.periodic import Phase
from ..exact.phases import QUIET, Phases
from ..exact.rules import EMPTY, GOOD, HIDDEN, Rules, State
from ..exact.twins import Twins
from ..structure.culprits import Culprits, Fault
from ..structure.layout import Layout

OFF, WAITING, WORKING = range(3)  # which hazard runs for a unit's failure, or for a shock
_MOST_STATES, _MOST_CELLS = 30_000, 1_000_000  # and states times units
_ROOM = 64  # states, to begin with


def graph_key(layout: Layout, twins: Twins | None, moments: list[Moment]) -> Hashable:
    """Two blocks with the same key differ only in their times, and so can share a graph."""
    times = dict.fromkeys(("life", "standby_life", "dormancy", "aging", "repair"))
    units = tuple((unit.model_copy(update=times), unit.repair is None) for unit in layout.units)
    causes = tuple(cause.model_copy(update={"rate": None}) for cause in layout.causes)
    rules = layout.trains, layout.positions, tuple(layout.workshops), layout.logic, layout.fail_while_down
    return (
        units,
        causes,
        rules,
        layout.dependencies,
        layout.running,
        repr((twins.runs, twins.pools) if twins else None),
        tuple(moments),
    )


class Graph:
    """Each table has a row for each state. A state is `calm` if the system is up, with nothing wrong but for tests."""

    def __init__(self, layout: Layout, twins: Twins | None, moments: list[Moment]) -> None:
        self.layout, self._twins, self._moments = layout, twins, moments
        self._rules, self._phases = Rules(layout), Phases(layout)
        self._away = {phase: self._phases.away(phase) for phase in (QUIET, *(moment.after for moment in moments))}
        self._changes = [self._phases.change(moment) for moment in moments]
        count = len(layout.units)
        self.first_repair = count + len(self._rules.shocks)
        self.first_moment = self.first_repair + count
        self._states: list[tuple[Phase, State]] = []
        self._numbers: dict[tuple[Phase, State], int] = {}
        self.modes = np.zeros((_ROOM, self.first_repair), dtype=np.int8)
        self.conditions = np.zeros((_ROOM, count), dtype=np.int8)
        self.holders = np.zeros((_ROOM, len(layout.positions)), dtype=np.intp)
        self.in_repair, self.away = np.zeros((2, _ROOM, count), dtype=bool)
        self.down, self.calm, self.awaits_test = np.zeros((3, _ROOM), dtype=bool)
        self.failed = np.zeros(_ROOM, dtype=np.intp)
        self._slots = np.zeros((_ROOM, self.first_moment + len(moments)), dtype=np.int32)
        # The outcomes of slot s, from 1, lie from `_starts[s - 1]` to `_starts[s]`.
        self._starts, self.targets, self._orders = (
            np.zeros(1, np.intp),
            np.zeros(0, np.intp),
            np.zeros((0, count), np.int16),
        )
        self.chances, self._running = np.zeros((2, 0))
        self._number(QUIET, self._rules.start())

    def __len__(self) -> int:
        return len(self._states)

    def all_outcomes(self, states: Ints, events: Ints) -> tuple[Ints, Ints]:
        """For each outcome of these events: the place of its event in the arrays, and its own number."""
        slots = self._slots_of(states, events)
        counts = self._starts[slots] - self._starts[slots - 1]
        places = np.repeat(np.arange(len(slots)), counts)
        return places, np.arange(len(places)) + (self._starts[slots] - np.cumsum(counts))[places]

    def drawn_outcomes(self, states: Ints, events: Ints, uniforms: Floats) -> Ints:
        slots = self._slots_of(states, events)
        return np.minimum(np.searchsorted(self._running, slots + uniforms, "right"), self._starts[slots] - 1)

    def orders(self, outcomes: Ints) -> Ints | None:
        """For each unit after these outcomes, which it was before; None where none change names."""
        return self._orders[outcomes].astype(np.intp) if self._twins and self._twins.runs else None

    def culprits(self, number: int) -> Culprits:
        phase, state = self._states[number]
        return self._rules.culprits(state, self._away[phase])

    def _slots_of(self, states: Ints, events: Ints) -> Ints:
        if (new := self._slots[states, events] == 0).any():
            pairs = np.unique(states[new] * self._slots.shape[1] + events[new])
            self._work_out(divmod(pair, self._slots.shape[1]) for pair in pairs.tolist())
        return self._slots[states, events].astype(np.intp)

    def _work_out(self, pairs: Iterable[tuple[int, int]]) -> None:
        slots, ends, targets, chances, running, orders = {}, [], [], [], [], []
        for slot, (number, event) in enumerate(pairs, len(self._starts)):
            if slot % 100 == 0:
                checkpoint()
            phase, outcomes = self._outcomes(number, event)
            so_far = 0.0
            for chance, state in outcomes:
                same, order = self._twins.in_order(state) if self._twins else (state, None)
                so_far += chance
                targets.append(self._number(phase, same))
                chances.append(chance)
                running.append(slot + min(so_far, 1))
                orders += [order] if self._twins and self._twins.runs else []
            slots[number, event] = slot
            ends.append(len(self.targets) + len(targets))
        # Only now, so that work that is stopped halfway leaves the graph sound.
        for (number, event), slot in slots.items():
            self._slots[number, event] = slot
        self._starts, self.targets = np.append(self._starts, ends), np.append(self.targets, targets)
        self.chances, self._running = np.append(self.chances, chances), np.append(self._running, running)
        if orders:
            self._orders = np.vstack([self._orders, np.array(orders, dtype=np.int16)])

    def _outcomes(self, number: int, event: int) -> tuple[Phase, Iterable[tuple[float, State]]]:
        (phase, state), rules, count = self._states[number], self._rules, len(self.layout.units)
        away = self._away[phase]
        if event < count:
            return phase, rules.after_failure(state, away, event, bool(self.modes[number, event] == WORKING), 1.0)
        if event < self.first_repair:
            shock = rules.shocks[event - count]
            return phase, rules.after_shock(state, away, shock.struck(rules.at_work(state, away)), shock.hidden, 1.0)
        if event < self.first_moment:
            return phase, rules.after_repair(state, away, event - self.first_repair, 1.0)
        kind = event - self.first_moment
        return self._moments[kind].after, rules.across_tests(state, *self._changes[kind])

    def _number(self, phase: Phase, state: State) -> int:
        if (phase, state) not in self._numbers:
            if len(self) > min(_MOST_STATES, _MOST_CELLS / len(state.conditions)):
                raise LimitError("too many different things can fail on the way to an outage")
            if len(self) == len(self.down):
                self._make_room()
            self._describe(len(self), state, self._away[phase])
            self._numbers[phase, state] = len(self)
            self._states.append((phase, state))
        return self._numbers[phase, state]

    def _describe(self, number: int, state: State, away: frozenset[int]) -> None:
        rules, layout, count = self._rules, self.layout, len(state.conditions)
        down, at_work = rules.down(state, away) is None, rules.at_work(state, away)
        if layout.fail_while_down or not down:
            modes = [OFF] * count
            for unit, working in at_work.items():
                modes[unit] = WORKING if working else WAITING
            self.modes[number] = modes + [WORKING if shock.struck(at_work) else OFF for shock in rules.shocks]
        self.conditions[number], self.holders[number] = state.conditions, state.holders
        self.in_repair[number, rules.in_repair(state)] = self.away[number, list(away)] = True
        self.down[number], self.failed[number] = down, count - state.conditions.count(GOOD)
        if not (down or self.failed[number]):
            faults = (fault for _, fault in rules.culprits(state, away)) if EMPTY in state.holders else ()
            self.calm[number] = Fault.SWITCH not in faults
        if self._moments:
            hidden = (rules.can_be_found(unit, each) for unit, each in enumerate(state.conditions) if each >= HIDDEN)
            self.awaits_test[number] = layout.has_test_outages or any(hidden)

    def _make_room(self) -> None:
        names = "modes", "conditions", "holders", "in_repair", "away", "down", "calm", "awaits_test", "failed", "_slots"
        for name in names:
            table = getattr(self, name)
            setattr(self, name, np.concatenate([table, np.zeros_like(table)]))
