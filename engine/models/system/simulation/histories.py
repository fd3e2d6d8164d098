"""Many histories of one system, each advanced by its next event, by the rules alone."""

import numpy as np

from ....numerics.arrays import Bools, Floats, Ints
from ....numerics.sampling.streams import Keys, exponential, uniform
from ..structure.layout import FAILED, FREE, UNCOVERED, Layout
from ..structure.logic import Logic

# Each life of a unit has its own numbered draws, so that changing one input leaves the rest alone.
_STANDBY, _WORK, _COVERAGE, _REPAIR, _SWITCH, _DRAWS = range(6)
_ROWS = 256


class Histories:
    """Arrays have a row for each unit and a column for each history. `due` is when the unit next
    fails or is repaired; its last rows are the common causes."""

    def __init__(self, layout: Layout, keys: Keys) -> None:
        self.layout, self.keys = layout, keys
        units, count = len(layout.units), len(keys)
        self._spares = [unit.as_spare() for unit in layout.units]
        self.now = np.zeros(count)
        self.place = np.tile(np.array(layout.start, dtype=np.int8)[:, None], count)
        self.filled = np.ones((len(layout.positions), count), dtype=bool)
        self.due = np.zeros((units + len(layout.causes), count))
        self.lives = np.zeros(self.due.shape, dtype=np.intp)
        self.new_at = np.zeros((units, count))
        self.repair_left = np.zeros((units * layout.crews_bind, count))
        everyone = np.arange(count)
        for unit, place in enumerate(layout.start):
            (self._wait if place == FREE and not layout.runs_when_free[unit] else self._work_new)(unit, everyone)
        for cause in range(len(layout.causes)):
            self._await_cause(cause, everyone)

    def keep(self, who: Ints) -> None:
        self.keys, self.now = self.keys[who], self.now[who]
        for name in ("place", "filled", "due", "lives", "new_at", "repair_left"):
            setattr(self, name, getattr(self, name).take(who, axis=1))

    def leaf_up(self, name: str) -> Bools:
        if name in self.layout.number:
            return np.asarray(self.place[self.layout.number[name]] >= FREE)
        return np.array(self.filled[self.layout.place_number[name]])  # a copy: the next event changes the row

    def uncovered(self) -> Bools:
        return np.asarray((self.place == UNCOVERED).any(axis=0))

    def intact(self) -> Bools:
        return np.asarray((self.place >= FREE).all(axis=0) & self.filled.all(axis=0))

    def up(self, logic: Logic) -> Bools:
        """By the logic alone; an uncovered failure overrides it."""
        if isinstance(logic, str):
            return self.leaf_up(logic)
        if isinstance(logic, bool):
            return np.full(len(self.now), logic)
        return np.asarray(np.add.reduce([self.up(member) for member in logic[1]], dtype=np.int16) >= logic[0])

    def advance(self, up: Bools) -> None:
        """One event in each history. Where none is left, time becomes infinite."""
        layout, units, due = self.layout, len(self.layout.units), self.due
        resting = np.zeros(0, dtype=np.intp) if layout.fail_while_down else np.flatnonzero(~up)
        if len(resting):
            running = np.ones((len(due), len(resting)), dtype=bool)
            running[:units] = self.place[:, resting] >= FREE
            due = due.copy()
            due[:, resting] = np.where(running, np.inf, due[:, resting])
        when = due.min(axis=0)
        if len(resting):
            rest = np.where(np.isfinite(when[resting]), when[resting] - self.now[resting], 0)
            self.due[:, resting] += np.where(running, rest, 0)
            self.new_at[:, resting] += rest
        self.now, waiting = when, np.isfinite(when)
        events = []
        for times in due:  # of two at the same moment, the first row goes first
            mine = (times == when) & waiting
            waiting ^= mine
            events.append(mine.nonzero()[0])
        for row, who in enumerate(events):
            if len(who) and row >= units:
                self._strike(row - units, who)
            elif len(who):
                good = self.place[row][who] >= FREE
                self._fail(row, who[good])
                self._return(row, who[~good])
        if layout.crews_bind:
            self._assign_crews()

    def _number(self, row: int, who: Ints, draw: int) -> Ints:
        return np.asarray(self.lives[row][who] * (_DRAWS * _ROWS) + (draw * _ROWS + row))

    def _exponential(self, row: int, who: Ints, draw: int) -> Floats:
        return exponential(self.keys[who], self._number(row, who, draw))

    def _happens(self, chance: float | Floats, row: int, who: Ints, draw: int) -> Bools:
        return uniform(self.keys[who], self._number(row, who, draw)) < chance

    def _work_new(self, unit: int, who: Ints) -> None:
        self.due[unit][who] = self.now[who] + self._spares[unit].life.time_at(self._exponential(unit, who, _WORK))

    def _wait(self, unit: int, who: Ints) -> None:
        spare, now = self._spares[unit], self.now[who]
        self.new_at[unit][who] = now
        lasts = spare.waiting.time_at(self._exponential(unit, who, _STANDBY) / spare.factor) if spare.factor else np.inf
        self.due[unit][who] = now + lasts

    def _await_cause(self, cause: int, who: Ints) -> None:
        row = len(self.layout.units) + cause
        self.due[row][who] = self.now[who] + self._exponential(row, who, _WORK) / self.layout.causes[cause].rate
        self.lives[row][who] += 1

    def _fail(self, unit: int, who: Ints) -> None:
        data, places = self.layout.units[unit], self.place[unit][who]
        self._break(unit, who)
        if min(data.coverage, data.standby_coverage) < 1:
            working = (places >= 0) | self.layout.runs_when_free[unit]
            covered = self._happens(np.where(working, data.coverage, data.standby_coverage), unit, who, _COVERAGE)
            self.place[unit][who[~covered]] = UNCOVERED
        for place in self.layout.homes[unit]:
            self._call(place, who[places == place], unit)

    def _strike(self, cause: int, who: Ints) -> None:
        units = self.layout.struck[cause]
        places = self.place[units][:, who]
        for unit, own in zip(units, places, strict=True):
            self._break(unit, who[own >= FREE])
        for place in sorted({place for unit in units for place in self.layout.homes[unit]}):
            for unit, own in zip(units, places, strict=True):
                self._call(place, who[own == place], unit)
        self._await_cause(cause, who)

    def _break(self, unit: int, who: Ints) -> None:
        self.place[unit][who] = FAILED
        repair = self.layout.units[unit].repair
        takes = repair.time_at(self._exponential(unit, who, _REPAIR)) if repair else np.inf
        if self.layout.crews_bind:
            self.repair_left[unit][who], takes = takes, np.inf
        self.due[unit][who] = self.now[who] + takes

    def _call(self, place: int, who: Ints, failed: int) -> None:
        self.filled[place][who] = False
        if stuck := self.layout.positions[place].switch_failure:
            who = who[~self._happens(stuck, failed, who, _SWITCH)]
        for unit in self.layout.lists[place]:
            if unit == failed or not len(who):
                continue
            free = self.place[unit][who] == FREE
            called, who = who[free], who[~free]
            self.place[unit][called], self.filled[place][called] = place, True
            if len(called) and not self.layout.runs_when_free[unit]:
                spare, now = self._spares[unit], self.now[called]
                age = spare.age(np.maximum(now - self.new_at[unit][called], 0))
                end = spare.life.next_event(age, self._exponential(unit, called, _WORK))
                self.due[unit][called] = now + np.fmax(end - age, 0)

    def _return(self, unit: int, who: Ints) -> None:
        self.lives[unit][who] += 1
        self.place[unit][who] = FREE
        for place in self.layout.homes[unit]:
            empty = ~self.filled[place][who]
            if empty.any():
                placed, who = who[empty], who[~empty]
                self.place[unit][placed], self.filled[place][placed] = place, True
                self._work_new(unit, placed)
        if len(who):
            (self._work_new if self.layout.runs_when_free[unit] else self._wait)(unit, who)

    def _assign_crews(self) -> None:
        busy = np.zeros(len(self.now), dtype=np.int16)
        for unit in self.layout.repairable:
            failed = self.place[unit] < FREE
            busy += failed
            served, under_way = busy <= (self.layout.crews or 0), np.isfinite(self.due[unit])
            start, stop = (np.flatnonzero(failed & which) for which in (served & ~under_way, ~served & under_way))
            self.repair_left[unit][stop], self.due[unit][stop] = self.due[unit][stop] - self.now[stop], np.inf
            self.due[unit][start] = self.now[start] + self.repair_left[unit][start]
