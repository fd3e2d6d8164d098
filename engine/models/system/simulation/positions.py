"""Who holds each position in many histories: calls, starts and returns, which all go by what is known."""

import numpy as np

from ....numerics.arrays import Bools, Ints
from ..structure.dynamics import DOWN
from ..structure.logic import satisfied
from .dynamics import NOWHERE, Dynamics
from .units import ANOTHER_SWITCH, COMMON_START, FAILED, GOOD, HIDDEN, START, SWITCH, Units

Histories = Ints | slice


class Positions:
    """`holder` has each position's entry, and `open_tests` counts the tests that keep each unit out."""

    def __init__(self, units: Units) -> None:
        self._units, self._layout = units, units.layout
        layout, count = units.layout, len(units.keys)
        self.holder = np.tile(np.array([each[0] for each in layout.lists], dtype=np.int16)[:, None], count)
        self._place = np.full((len(layout.members), count), NOWHERE, dtype=np.int16)
        self.open_tests = np.zeros((len(layout.units) if layout.has_test_outages else 0, count), dtype=np.int8)
        self._starts_matter = layout.can_hide or any(unit.start_failure for unit in layout.units)
        rows = len(layout.members) if self._starts_matter or layout.trains or layout.tested else 0
        self._tries, self._started_in = np.zeros((2, rows, count), dtype=np.intp)
        self._always_true = not (layout.can_hide or layout.trains)  # a holder is up, or it would have been let go
        self.dynamics = Dynamics(units, self.holder)
        for place, entries in enumerate(layout.lists):
            self._place[entries[0]] = place
        for unit in range(len(layout.units)):
            self.set_hazard(unit, np.arange(count))

    def keep(self, who: Ints) -> None:
        for name, values in list(vars(self).items()):
            if isinstance(values, np.ndarray):
                setattr(self, name, values.take(who, axis=-1))
        self.dynamics.keep(who, self.holder)

    def truly_up(self, name: str) -> Bools:
        """A position, an order, or a unit that the structure names."""
        layout, everyone = self._layout, slice(None)
        if name in layout.number:
            return self._unit_is(GOOD, layout.number[name], everyone)
        if name in layout.order_number:
            return np.asarray(self.dynamics.orders[layout.order_number[name]] != DOWN)
        place = layout.place_number[name]
        if self._always_true:
            return np.asarray(self.holder[place] != NOWHERE)
        holds = [(self.holder[place] == each) & self._entry_is(GOOD, each, everyone) for each in layout.lists[place]]
        return np.asarray(np.logical_or.reduce(holds))

    def is_stuck(self, place: int, who: Ints) -> Bools:
        """Left empty by its switch, though an entry is ready."""
        if not self._layout.positions[place].switch_failure:
            return np.zeros(len(who), dtype=bool)
        idle = [(self._place[entry][who] == NOWHERE) & self._ready(entry, who) for entry in self._layout.lists[place]]
        return np.asarray((self.holder[place][who] == NOWHERE) & np.logical_or.reduce(idle))

    def set_hazard(self, unit: int, who: Ints) -> None:
        """Puts the unit to work or into standby, as things now are."""
        if not len(who):
            return
        if self._layout.always_at_work[unit]:
            self._units.work(unit, who)
            return
        working = self._is_at_work(self._layout.entry_of[unit], who)
        if len(self.open_tests):
            working &= self.open_tests[unit][who] == 0
        if working.any():
            self._units.work(unit, who[working])
        if not working.all():
            self._units.wait(unit, who[~working])

    def call(self, changed: list[int], who: Ints) -> None:
        """Positions let go of these units' entries if they are no longer ready, and then call in their order."""
        layout = self._layout
        entries = {layout.entry_of[unit] for unit in changed} | layout.compound
        for places, orders in layout.levels:
            self._call_in(places, entries, who)
            self.dynamics.decide(orders, who)

    def _is_at_work(self, entry: int, who: Ints) -> Bools:
        """It holds a position, and any train around that position is at work."""
        places = self._place[entry][who]
        working: Bools = places != NOWHERE
        for home in self._layout.homes[entry]:
            if (train := self._layout.train_around.get(home)) is not None:
                working[places == home] = self._is_at_work(train, who[places == home])
        return working

    def _call_in(self, level: list[int], entries: set[int], who: Ints) -> None:
        layout, calls = self._layout, []
        for entry in entries:
            if not (layout.homes[entry] and len(who)):
                continue
            held = self._place[entry][who]
            lost = who[np.isin(held, level) if layout.compound else held != NOWHERE]
            lost = lost[~self._ready(entry, lost)]
            if not len(lost):
                continue
            places = self._place[entry][lost]
            for place in layout.homes[entry]:
                if len(own := lost[places == place]):
                    self.holder[place][own] = NOWHERE
                    calls.append((place, entry, own))
            self._stand_down(entry, lost)
        for place, entry, own in sorted(calls, key=lambda each: each[:2]):
            self._fill(place, entry, own)

    def take_back(self, unit: int, who: Ints) -> None:
        """The unit's repair or test is over."""
        entry = self._layout.entry_of[unit]
        ready = who[self._ready(unit, who)] if self._layout.homes[entry] else who[:0]
        idle = self._place[entry][ready] == NOWHERE
        if entry != unit:
            joining = ready[~idle & (self._started_in[unit][ready] != self._units.event)]
            self._start_unit(unit, joining)
            self.call([unit], joining)
        self._offer(entry, ready[idle])
        self.set_hazard(unit, who)

    def _unit_is(self, worst: int, unit: int, who: Histories) -> Bools:
        """In no worse a condition than that, and not out for a test."""
        fit: Bools = self._units.condition[unit][who] <= worst
        return fit & (self.open_tests[unit][who] == 0) if len(self.open_tests) else fit

    def _entry_is(self, worst: int, entry: int, who: Histories) -> Bools:
        layout = self._layout
        if entry < len(layout.units):
            return self._unit_is(worst, entry, who)
        if entry in layout.compound:
            return self.dynamics.works(layout.train_logic[entry], np.arange(len(self._units.keys))[who])
        return satisfied(layout.train_logic[entry], lambda name: self._unit_is(worst, layout.number[name], who), 0)

    def _ready(self, entry: int, who: Ints) -> Bools:
        return self._entry_is(HIDDEN, entry, who)

    def _fill(self, place: int, lost: int, who: Ints) -> None:
        units = self._units
        if stuck := self._layout.positions[place].switch_failure:
            if lost < len(self._layout.units) and not self._layout.tested:  # one call at most in each life
                draws = units.uniform(lost, who, SWITCH)
            else:
                self._tries[lost][who] += 1
                draws = units.more_uniform(lost, self._tries[lost][who], who, ANOTHER_SWITCH)
            who = who[draws >= stuck]
        for entry in self._layout.lists[place]:
            if entry != lost and len(who):
                idle = who[(self._place[entry][who] == NOWHERE) & self._ready(entry, who)]
                self._put(entry, place, self._started(entry, idle))
                who = who[self.holder[place][who] == NOWHERE]

    def _offer(self, entry: int, who: Ints) -> None:
        if not len(who):
            return
        layout = self._layout
        who = who[self._ready(entry, who)]
        for place in layout.homes[entry]:
            empty = self.holder[place][who] == NOWHERE
            if empty.any():
                self._put(entry, place, self._started(entry, who[empty]))
                who = who[~empty]
        for place in layout.homes[entry]:
            later = layout.lists[place][layout.lists[place].index(entry) + 1 :]
            if not (layout.positions[place].switch_back and len(who)):
                continue
            gives_way = (self.holder[place][who, None] == later).any(axis=1)
            taking, who = self._started(entry, who[gives_way]), who[~gives_way]
            displaced = self.holder[place][taking]
            self._put(entry, place, taking)
            for other in later:
                if len(own := taking[displaced == other]):
                    self._stand_down(other, own)
                    self._offer(other, own)

    def _put(self, entry: int, place: int, who: Ints) -> None:
        if len(who):
            self.holder[place][who], self._place[entry][who] = entry, place
            for unit in self._units_under(entry):
                if len(self.open_tests) or self._layout.train_around:
                    self.set_hazard(unit, who)
                else:
                    self._units.work(unit, who)

    def _units_under(self, entry: int) -> list[int]:
        layout = self._layout
        return sorted(layout.units_in(layout.entry_names[entry])) if entry in layout.compound else layout.members[entry]

    def _stand_down(self, entry: int, who: Ints) -> None:
        self._place[entry][who] = NOWHERE
        if not self._units.stands_down:
            return
        for unit in self._units_under(entry):
            if len(good := who[self._units.condition[unit][who] == GOOD]):
                self.set_hazard(unit, good)

    def _started(self, entry: int, who: Ints) -> Ints:
        """Starts the entry, and gives the histories in which it is still ready."""
        if not (self._starts_matter and len(who)):
            return who
        for unit in self._layout.members[entry]:
            self._start_unit(unit, who[self._ready(unit, who)])
        return np.asarray(who[self._ready(entry, who)])

    def _start_unit(self, unit: int, who: Ints) -> None:
        layout, units = self._layout, self._units
        if layout.always_at_work[unit] or not (self._starts_matter and len(who)):
            return
        self._started_in[unit][who] = units.event
        fails = units.condition[unit][who] == HIDDEN
        if chance := layout.units[unit].start_failure:
            if (cause := layout.beta_cause.get(unit)) is not None:
                common = chance * (layout.causes[cause].beta or 0)
                fails |= units.more_uniform(cause, units.event, who, COMMON_START) < common
                chance = (chance - common) / (1 - common) if common < 1 else 1.0
            self._tries[unit][who] += 1
            fails |= units.more_uniform(unit, self._tries[unit][who], who, START) < chance
        units.break_down(unit, who[fails & (units.condition[unit][who] < FAILED)])
