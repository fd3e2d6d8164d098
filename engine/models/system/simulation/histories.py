"""Many histories of one system, each advanced by its next event, by the rules alone."""

from dataclasses import dataclass

import numpy as np

from ....numerics.arrays import Bools, Floats, Ints
from ....numerics.sampling.streams import Keys
from ..structure.layout import Layout
from ..structure.logic import satisfied
from .dynamics import NOWHERE
from .positions import Positions
from .units import AT_START, COVERAGE, DEPENDENCY_ROWS, DEPTH, FOLLOWING, GOOD, HIDING, SHOCK, UNCOVERED, WORK, Units

_TOGETHER = 1 + 1e-13  # tests whose times differ only by rounding meet


@dataclass(frozen=True)
class _Shock:
    """Fails its good units at once: all, or only those that are `at_work` or that are not."""

    units: list[int]
    rate: float
    hidden: float
    at_work: bool | None


def _shocks(layout: Layout) -> list[_Shock]:
    shocks = []
    for cause, struck in zip(layout.causes, layout.struck, strict=True):
        if cause.beta:
            like = layout.units[struck[0]]
            working, waiting = like.as_spare().constant_rates() or (0, 0)
            shocks.append(_Shock(struck, cause.beta * working, like.hidden, at_work=True))
            if not all(layout.always_at_work[unit] for unit in struck):
                shocks.append(_Shock(struck, cause.beta * waiting, like.standby_hidden, at_work=False))
        else:
            shocks.append(_Shock(struck, cause.rate or 0, cause.hidden, at_work=None))
    return [shock for shock in shocks if shock.rate]


class Histories:
    """A test that takes no time is an event only where it finds something."""

    def __init__(self, layout: Layout, keys: Keys) -> None:
        self.layout, self.units = layout, Units(layout, keys)
        self.positions = Positions(self.units)
        self._shocks = _shocks(layout)
        self._shock_due = np.zeros((len(self._shocks), len(keys)))
        self._struck = np.zeros(self._shock_due.shape, dtype=np.intp)
        for number in range(len(self._shocks)):
            self._await_shock(number, np.arange(len(keys)))
        self._early = [number for number, unit in enumerate(layout.units) if unit.failed_at_start]
        self._early_due = np.full((len(self._early), len(keys)), np.inf)
        for row, unit in enumerate(self._early):
            draws = self.units.more_uniform(DEPENDENCY_ROWS + unit, 0, np.arange(len(keys)), AT_START)
            self._early_due[row][draws < layout.units[unit].failed_at_start] = 0
        self._firings = np.zeros((len(layout.dependencies), len(keys)), dtype=np.intp)
        self._outages = [(n, test) for n, unit in enumerate(layout.units) for test in unit.tests if test.duration]
        # For each of those tests: how often it has begun or ended, and when it next does.
        self._turns = np.zeros((len(self._outages), len(keys)), dtype=np.intp)
        self._turn_due = np.tile(np.array([test.start for _, test in self._outages])[:, None], len(keys))

    @property
    def now(self) -> Floats:
        return self.units.now

    def keep(self, who: Ints) -> None:
        self.units.keep(who)
        self.positions.keep(who)
        self._shock_due, self._struck = self._shock_due[:, who], self._struck[:, who]
        self._early_due, self._firings = self._early_due[:, who], self._firings[:, who]
        self._turns, self._turn_due = self._turns[:, who], self._turn_due[:, who]

    def uncovered(self) -> Bools:
        return np.asarray((self.units.condition == UNCOVERED).any(axis=0))

    def intact(self) -> Bools:
        whole = ~self.units.condition.any(axis=0) & (self.positions.holder != NOWHERE).all(axis=0)
        return np.asarray(whole & ~self.positions.open_tests.any(axis=0))

    def up(self) -> Bools:
        up = satisfied(self.layout.logic, self.positions.truly_up, len(self.now))
        return up & ~self.uncovered() if self.layout.can_go_uncovered else up

    def advance(self, up: Bools) -> None:
        """One event in each history. Where none is left, time becomes infinite."""
        units, count = self.units, len(self.layout.units)
        due = np.vstack([units.due, self._shock_due, self._early_due])
        shocks = slice(count, count + len(self._shocks))
        resting = np.zeros(0, dtype=np.intp) if self.layout.fail_while_down else np.flatnonzero(~up)
        if len(resting):
            due[:count, resting] = np.where(units.condition[:, resting] == GOOD, np.inf, due[:count, resting])
            due[shocks, resting] = np.inf
        if self.layout.sequences:
            held_back = self.positions.dynamics.held_back() & (units.condition == GOOD)
            due[:count][held_back] = np.inf
        when = due.min(axis=0)
        waiting = np.isfinite(when)
        at_test = np.zeros(0, dtype=np.intp)
        if self.layout.tested:
            next_test = np.minimum(units.found_at.min(axis=0), self._turn_due.min(axis=0, initial=np.inf))
            at_test = np.flatnonzero(next_test < when)
            when, waiting[at_test] = np.minimum(when, next_test), False
        if len(resting):
            span = np.where(np.isfinite(when[resting]), when[resting] - self.now[resting], 0)
            units.rest(resting, span)
            self._shock_due[:, resting] += span
        if self.layout.sequences:
            held_back[:, resting] = False
            units.rest(np.arange(len(when)), np.where(held_back & np.isfinite(when), when - self.now, 0))
        units.now = when
        units.event += 1
        for row, times in enumerate(due):  # of two at the same moment, the first row goes first
            mine = (times == when) & waiting
            waiting ^= mine
            if len(who := mine.nonzero()[0]):
                self._happen(row, who)
        self._follow_on(np.flatnonzero(np.isfinite(when)))
        if len(at_test):
            self._end_tests(at_test)
            self._follow_on(at_test)
            units.event += 1
            self._begin_tests(at_test)
            self._follow_on(at_test)
        units.assign_crews()

    def _follow_on(self, who: Ints) -> None:
        """Orders take note of an event, and then dependencies act."""
        layout, dynamics = self.layout, self.positions.dynamics
        if not layout.is_dynamic:
            return
        dynamics.decide(list(range(len(layout.orders))), who)
        for number, own in dynamics.triggered(who):
            _, names, probability = layout.dependencies[number]
            self._firings[number][own] += 1
            draws = self.units.more_uniform(DEPENDENCY_ROWS + number, self._firings[number][own], own, FOLLOWING)
            for name in names:
                self._knock_out(layout.number[name], own[draws < probability])

    def _knock_out(self, unit: int, who: Ints) -> None:
        who = who[self.units.condition[unit][who] == GOOD]
        self.units.break_down(unit, who)
        self.positions.call([unit], who)

    def _happen(self, row: int, who: Ints) -> None:
        if (early := row - len(self.layout.units) - len(self._shocks)) >= 0:
            self._early_due[early][who] = np.inf
            self._knock_out(self._early[early], who)
            return
        if row >= len(self.layout.units):
            self._strike(row - len(self.layout.units), who)
            return
        good = self.units.condition[row][who] == GOOD
        if len(failing := who[good]):
            self._fail(row, failing)
        if len(repaired := who[~good]):
            self.units.renew(row, repaired)
            self.positions.take_back(row, repaired)

    def _fail(self, unit: int, who: Ints) -> None:
        units, data = self.units, self.layout.units[unit]
        working, uncovered = units.at_work(unit, who), np.zeros(len(who), dtype=bool)
        if min(data.coverage, data.standby_coverage) < 1:
            uncovered = units.uniform(unit, who, COVERAGE) >= np.where(working, data.coverage, data.standby_coverage)
        noticed = who
        if data.hidden or data.standby_hidden:
            lives = units.lives[unit][who]
            unseen = units.more_uniform(unit, lives, who, HIDING) < np.where(working, data.hidden, data.standby_hidden)
            unseen &= ~uncovered
            units.hide(unit, who[unseen], units.more_uniform(unit, lives[unseen], who[unseen], DEPTH))
            noticed = who[~unseen]
        units.break_down(unit, noticed)
        units.condition[unit][who[uncovered]] = UNCOVERED
        self.positions.call([unit], noticed)

    def _await_shock(self, number: int, who: Ints) -> None:
        shock, row, count = self._shocks[number], len(self.layout.units) + number, self._struck[number][who]
        if self.layout.beta_cause:  # there may be more shocks than the first stream has rows for
            draws = -np.log(self.units.more_uniform(row, count, who, SHOCK))
        else:
            draws = self.units.exponential(row, count, who, WORK)
        self._shock_due[number][who] = self.now[who] + draws / shock.rate
        self._struck[number][who] += 1

    def _strike(self, number: int, who: Ints) -> None:
        units, shock = self.units, self._shocks[number]
        row, count = len(self.layout.units) + number, self._struck[number][who]
        unseen = units.more_uniform(row, count, who, HIDING) < shock.hidden
        depths = units.more_uniform(row, count, who, DEPTH)
        for unit in shock.units:
            hit = units.condition[unit][who] == GOOD
            if shock.at_work is not None:
                hit &= units.at_work(unit, who) == shock.at_work
            units.hide(unit, who[hit & unseen], depths[hit & unseen])
            units.break_down(unit, who[hit & ~unseen])
        self.positions.call(shock.units, who[~unseen])
        self._await_shock(number, who)

    def _turning(self, who: Ints, ending: bool) -> dict[int, Ints]:
        """Moves on the tests that end, or begin, now. Gives each unit's histories in which one does."""
        turned: dict[int, Ints] = {}
        for row, (unit, test) in enumerate(self._outages):
            is_open = self._turns[row][who] % 2 == 1
            own = who[(is_open == ending) & (self._turn_due[row][who] <= self.now[who] * _TOGETHER)]
            if len(own):
                self._turns[row][own] += 1
                begins = test.start + self._turns[row][own] // 2 * test.interval
                self._turn_due[row][own] = begins if ending else begins + test.duration
                self.positions.open_tests[unit][own] += -1 if ending else 1
                turned[unit] = np.union1d(turned.get(unit, own), own)
        return turned

    def _end_tests(self, who: Ints) -> None:
        ended, found = self._turning(who, ending=True), []
        for unit, times in enumerate(self.units.found_at):
            if len(own := who[times[who] <= self.now[who] * _TOGETHER]):
                self.units.break_down(unit, own)
                found.append(unit)
        self.positions.call(found, who)
        for unit in sorted(ended):
            self.positions.take_back(unit, ended[unit])

    def _begin_tests(self, who: Ints) -> None:
        begun = self._turning(who, ending=False)
        for unit, own in begun.items():
            self.positions.set_hazard(unit, own)
        self.positions.call(list(begun), who)
