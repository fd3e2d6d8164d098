"""The clocks of each unit in many histories: when it will fail, be found, or be repaired.

Arrays have a row for each unit and a column for each history. `who` is some of the histories.
"""

import numpy as np

from ....numerics.arrays import Bools, Floats, Ints
from ....numerics.sampling.streams import Keys, exponential, substream, uniform
from ..structure.layout import Layout

GOOD, HIDDEN, FAILED, UNCOVERED = range(4)  # a unit's condition; the last two are known
_NO_CLOCK, _WAITING, _WORKING = -1, 0, 1  # the hazard for which its next failure was drawn

# Each life of a unit has its own numbered draws, so that changing one input leaves the rest alone.
STANDBY, WORK, COVERAGE, REPAIR, SWITCH, _DRAWS = range(6)
_ROWS = 256
# Kinds of draw that come from a second stream, where each has its own counter.
HIDING, DEPTH, START, COMMON_START, ANOTHER_SWITCH, SHOCK, _MORE_DRAWS = range(7)
FOLLOWING, AT_START = START, COMMON_START  # in rows past those of the units
DEPENDENCY_ROWS = 512
_MORE_ROWS = 1024


class Units:
    """`due` is when a unit next fails or is repaired, and `found_at` when a test will find its hidden failure."""

    def __init__(self, layout: Layout, keys: Keys) -> None:
        self.layout, self.keys, self._more_keys = layout, keys, substream(keys, 1_000)
        self._spares = [unit.as_spare() for unit in layout.units]
        shape = len(layout.units), len(keys)
        self.now = np.zeros(len(keys))
        self.condition = np.zeros(shape, dtype=np.int8)
        self.due, self.new_at = np.zeros((2, *shape))
        self.lives = np.zeros(shape, dtype=np.intp)
        self._clock = np.full(shape, _NO_CLOCK, dtype=np.int8)

        def only_if(needed: bool, value: float) -> Floats:
            return np.full(shape if needed else (0, len(keys)), value)

        # Only a test or a train or switching back sends a unit from work to standby.
        self.stands_down = layout.tested or bool(layout.trains) or any(p.switch_back for p in layout.positions)
        self._since, self._age = only_if(self.stands_down, 0.0), only_if(self.stands_down, 0.0)
        self.found_at = only_if(layout.tested, np.inf)
        self._repair_left, self._queued_at = only_if(bool(layout.workshops), 0.0), only_if(bool(layout.workshops), 0.0)
        self._in_workshop = {unit for shop in layout.workshops for unit in shop.units}
        self.event = 0  # counts events, which all histories have in step

    def keep(self, who: Ints) -> None:
        for name, values in list(vars(self).items()):
            if isinstance(values, np.ndarray):
                setattr(self, name, values.take(who, axis=-1))

    def exponential(self, row: int, count: Ints, who: Ints, draw: int) -> Floats:
        return exponential(self.keys[who], count * (_DRAWS * _ROWS) + (draw * _ROWS + row))

    def uniform(self, unit: int, who: Ints, draw: int) -> Floats:
        return uniform(self.keys[who], self.lives[unit][who] * (_DRAWS * _ROWS) + (draw * _ROWS + unit))

    def more_uniform(self, row: int, count: Ints | int, who: Ints, draw: int) -> Floats:
        return uniform(self._more_keys[who], count * (_MORE_DRAWS * _MORE_ROWS) + (draw * _MORE_ROWS + row))

    def rest(self, who: Ints, spans: Floats) -> None:
        """So much time passes without aging the good units: the same for all, or (units, histories)."""
        self.due[:, who] += np.where(self.condition[:, who] == GOOD, spans, 0)
        self.new_at[:, who] += spans
        if self.stands_down:
            self._since[:, who] += spans

    def at_work(self, unit: int, who: Ints) -> Bools:
        return np.asarray(self._clock[unit][who] == _WORKING)

    def work(self, unit: int, who: Ints) -> None:
        """Those that are good, and not at work already, draw their next failure."""
        clocks = self._clock[unit][who]
        if not (fit := (clocks != _WORKING) & (self.condition[unit][who] == GOOD)).all():
            who, clocks = who[fit], clocks[fit]
        if not len(who):
            return
        life, now = self._spares[unit].life, self.now[who]
        draws = self.exponential(unit, self.lives[unit][who], who, WORK) / self._own_share(unit)
        if life.constant_rate() or not (clocks == _WAITING).any():
            age, lasts = np.zeros(len(who)), life.time_at(draws)
        else:
            age = self._age_at_work(unit, who)
            lasts = np.fmax(life.next_event(age, draws) - age, 0)
        if not self.layout.units[unit].fails_by_itself:
            lasts = np.full(len(who), np.inf)
        self.due[unit][who], self._clock[unit][who] = now + lasts, _WORKING
        if self.stands_down:
            self._since[unit][who], self._age[unit][who] = now, age

    def wait(self, unit: int, who: Ints) -> None:
        """The same for standby."""
        who = who[(self.condition[unit][who] == GOOD) & (self._clock[unit][who] != _WAITING)]
        if not len(who):
            return
        spare, now, used = self._spares[unit], self.now[who], self.at_work(unit, who)
        if self.stands_down:
            self._age[unit][who] += np.where(used, now - self._since[unit][who], 0)
            self._since[unit][who] = now
            self.lives[unit][who[used]] += 1
        self._clock[unit][who], self.due[unit][who] = _WAITING, np.inf
        if spare.factor:
            draws = self.exponential(unit, self.lives[unit][who], who, STANDBY) / (spare.factor * self._own_share(unit))
            old = np.maximum(now - self.new_at[unit][who], 0)
            lasts = spare.waiting.next_event(old, draws) - old if used.any() else spare.waiting.time_at(draws)
            self.due[unit][who] = now + np.fmax(lasts, 0)

    def hide(self, unit: int, who: Ints, depths: Floats) -> None:
        if not len(who):
            return
        self.condition[unit][who], self.due[unit][who], self._clock[unit][who] = HIDDEN, np.inf, _NO_CLOCK
        for test in self.layout.units[unit].tests:
            first_end = test.start + test.duration
            passed = np.maximum(np.floor((self.now[who] - first_end) / test.interval) + 1, 0)
            ends = np.where(depths < test.coverage, first_end + passed * test.interval, np.inf)
            self.found_at[unit][who] = np.minimum(self.found_at[unit][who], np.maximum(ends, self.now[who]))

    def break_down(self, unit: int, who: Ints) -> None:
        """The failure is known, and its repair is ordered."""
        if not len(who):
            return
        self.condition[unit][who], self._clock[unit][who] = FAILED, _NO_CLOCK
        if len(self.found_at):
            self.found_at[unit][who] = np.inf
        repair = self.layout.units[unit].repair
        takes = repair.time_at(self.exponential(unit, self.lives[unit][who], who, REPAIR)) if repair else np.inf
        if unit in self._in_workshop:
            self._repair_left[unit][who], self._queued_at[unit][who], takes = takes, self.event, np.inf
        self.due[unit][who] = self.now[who] + takes

    def renew(self, unit: int, who: Ints) -> None:
        self.lives[unit][who] += 1
        self.condition[unit][who], self.new_at[unit][who] = GOOD, self.now[who]
        if self.stands_down:
            self._age[unit][who], self._since[unit][who] = 0, self.now[who]

    def assign_crews(self) -> None:
        for shop in self.layout.workshops:
            units = list(shop.units)
            failed = self.condition[units] >= FAILED
            if shop.first_come:
                turns = np.where(failed, self._queued_at[units] * len(units) + np.arange(len(units))[:, None], np.inf)
                served = turns <= np.partition(turns, shop.crews - 1, axis=0)[shop.crews - 1]
            else:
                served = np.cumsum(failed, axis=0, dtype=np.int16) <= shop.crews
            for unit, own_failed, own_served in zip(units, failed, served, strict=True):
                under_way = np.isfinite(self.due[unit])
                start = np.flatnonzero(own_failed & own_served & ~under_way)
                stop = np.flatnonzero(own_failed & ~own_served & under_way)
                self._repair_left[unit][stop], self.due[unit][stop] = self.due[unit][stop] - self.now[stop], np.inf
                self.due[unit][start] = self.now[start] + self._repair_left[unit][start]

    def _own_share(self, unit: int) -> float:
        return max(self.layout.own_share(unit), 1e-300)

    def _age_at_work(self, unit: int, who: Ints) -> Floats:
        """It keeps the wear of earlier work, and by its aging mode that of standby."""
        spare, old = self._spares[unit], np.maximum(self.now[who] - self.new_at[unit][who], 0)
        first_time = spare.age(old)
        if not self.stands_down or spare.aging == "full":
            return first_time
        age = self._age[unit][who]
        if spare.aging == "none" or not spare.factor:
            return np.asarray(age)
        waited = spare.wear(old) - spare.wear(np.maximum(self._since[unit][who] - self.new_at[unit][who], 0))
        worn = spare.life.time_at(spare.life.cumulative_hazard(age) + np.fmax(waited, 0))
        return np.where(age > 0, np.fmax(worn, age), first_time)
