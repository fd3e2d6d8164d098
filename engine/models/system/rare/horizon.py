"""How far a block must be followed, and the windows of time that each get their share of the branches."""

import math
from dataclasses import dataclass

import numpy as np

from ....errors import LimitError
from ....numerics.arrays import Floats
from ....numerics.calendar import Calendar
from ..components import Unit
from ..exact.twins import Twins
from ..structure.layout import Layout
from .importance import time_unseen

_RATIO, _EARLY_WINDOWS, _MOST_LATE_WINDOWS = 4.0, 4, 8
_SPENT = 12.0  # a cumulative hazard past which a life or a repair no longer counts
_MOST_LOAD = 1.0  # failed units at a time, on average; with more, the block is too seldom calm
# Steps of a history: if it then settles; if it does not; and if it may never be calm again.
_STEPS_TO_SETTLE, _MOST_STEPS, _MOST_STEPS_ASTRAY = 7000, 2500, 250
_LAST_FAILURES, _LAST_STEPS = 4, 60  # in the last window, where it is short
_LAST_SHARE = 2.0  # where units wear out, the whole life rests on the last window
_JUST_PAST = 1 + 1e-9
_MOST_TIME_SCALES = 1e11  # the horizon over a repair, past which floats cannot time the repair


@dataclass(frozen=True)
class Horizon:
    """If it is `settled`, the last window is like all later time, and whole cycles of tests. `mark` is the edge that
    stands for the mission's end, or NaN. `pace` is about how many steps a history takes in a unit of time, `failures`
    how many of them are failures, and `load` the share of time that it is not calm."""

    edges: Floats
    shares: Floats  # of the branches, for each window
    settled: bool
    warm_up: float
    mark: float
    pace: float
    failures: float
    load: float


def horizon_of(layout: Layout, calendar: Calendar | None, mission: float, *, early: bool, late: bool) -> Horizon:
    """`early` asks for the times well before the mission's end, and `late` for those after it.
    Raises LimitError if the block does not suit this method."""
    failures = sum(failure_rate(layout, number) for number in range(len(layout.units)))
    failures += sum(cause.rate or 0 for cause in layout.causes)
    pace = 2 * failures + (
        (len(calendar.lengths) - calendar.lead_in) / calendar.cycle if calendar and layout.has_test_outages else 0
    )
    load = _load(layout)
    if load > _MOST_LOAD:
        raise LimitError("some of its units are failed most of the time")
    warm_up, last = _settling(layout, calendar, failures, pace)
    lasting = layout.recovers and any(_may_stay_failed(layout, unit) for unit in layout.units)
    reach = (_MOST_STEPS_ASTRAY if lasting else _MOST_STEPS) / pace if layout.recovers else math.inf
    within_reach = warm_up + last <= (reach if lasting else reach * _STEPS_TO_SETTLE / _MOST_STEPS)
    settled = within_reach and (late or warm_up + last < mission)
    if not settled and mission > reach:
        raise LimitError("it cycles too often in the mission")
    # Just past the mission's end, to show what a test at that instant does.
    end = warm_up + last if settled else max(reach if late else 0, mission * _JUST_PAST)
    quickest = min((unit.repair.mean_time() for unit in layout.units if unit.repair), default=end)
    if end > _MOST_TIME_SCALES * quickest:
        raise LimitError("its lives are too long beside its repairs")

    top = warm_up if settled else end
    inner = min(mission, top)
    before = inner * _RATIO ** np.arange(-_EARLY_WINDOWS if early else 0, 0.0)
    count = min(math.ceil(math.log(top / inner, _RATIO) - 1e-6), _MOST_LATE_WINDOWS)
    edges, mark = [0, *before, inner, *np.geomspace(inner, top, count + 1)[1:], end], mission
    if settled and mission > warm_up:
        mark = end - calendar.cycle + (mission - warm_up) % calendar.cycle if calendar else math.nan
    if not math.isnan(mark):
        edges.append(mark)
        if calendar and early:  # a window of its own for what is down at the mark, among so many cycles
            edges.append(max(mark - calendar.longest, 0))
    ends = np.unique(edges)
    shares = np.where(ends[1:] < inner / 2, 0.25, 1.0)
    if settled and any(not unit.as_spare().constant_rates() for unit in layout.units):
        shares[ends[1:] > top] = _LAST_SHARE
    return Horizon(ends, shares, settled, top, mark, pace, failures, load)


def failure_rate(layout: Layout, number: int) -> float:
    spare, homes = layout.units[number].as_spare(), layout.homes[layout.entry_of[number]]
    return 1 / spare.life.mean_time() + (spare.factor / spare.waiting.mean_time() if homes else 0)


def _load(layout: Layout) -> float:
    load = 0.0
    for unit in layout.units:
        if unit.repair:
            spare, unseen = unit.as_spare(), time_unseen(unit, 0)
            load += (unit.repair.mean_time() + unit.hidden * unseen) / unit.life.mean_time()
            load += unit.standby_hidden * unseen * spare.factor / spare.waiting.mean_time()
    return load


def _unfound(layout: Layout, unit: Unit) -> float:
    """The share of its failures at work that no test finds."""
    hidden = max([unit.hidden, *(cause.hidden for cause in layout.causes if unit.name in cause.units)])
    return hidden * (1 - max((test.coverage for test in unit.tests), default=0))


def _may_stay_failed(layout: Layout, unit: Unit) -> bool:
    return unit.repair is None or _unfound(layout, unit) > 0


def _settling(layout: Layout, calendar: Calendar | None, failures: float, pace: float) -> tuple[float, float]:
    """A time by which the block has forgotten its start, and the length of the window that follows."""
    if not layout.recovers:  # all has failed by then, even in turn
        warm_up = sum(float(unit.life.time_at(_SPENT)) for unit in layout.units)
        return _on_calendar(calendar, warm_up, warm_up / 2)
    repairs = [float(unit.repair.time_at(_SPENT)) for unit in layout.units if unit.repair]
    excursion = 3 * (max(repairs, default=0) + (calendar.longest if calendar else 0))
    alike = [set(run) for run in Twins(layout, absorbing=False).runs] if layout.positions else []
    memory = max(_memory(layout, number, alike) for number in range(len(layout.units)))
    return _on_calendar(
        calendar, excursion + memory, max(excursion, memory / 3, min(_LAST_FAILURES / failures, _LAST_STEPS / pace))
    )


def _on_calendar(calendar: Calendar | None, warm_up: float, last: float) -> tuple[float, float]:
    if calendar is None:
        return warm_up, last
    cycles = max(math.ceil((warm_up - calendar.start) / calendar.cycle), 1)
    return calendar.start + cycles * calendar.cycle, math.ceil(last / calendar.cycle) * calendar.cycle


def _memory(layout: Layout, number: int, alike: list[set[int]]) -> float:
    """How long a unit's start still shows: in its age, in who holds its positions, or in a failure that stays."""
    unit, homes = layout.units[number], layout.homes[layout.entry_of[number]]
    spare, life = unit.as_spare(), unit.life.mean_time()
    turns = math.ceil(max((len(layout.lists[place]) for place in homes), default=1) / max(len(homes), 1))
    if _may_stay_failed(layout, unit):
        return (
            turns
            * _SPENT
            * max(life, float(unit.life.time_at(_SPENT)) / _SPENT)
            / (_unfound(layout, unit) if unit.repair else 1)
        )
    if not spare.constant_rates():
        # A narrow life keeps in step for longer. These are about one standard deviation either side, and a far tail.
        low, high, far = unit.life.time_at([0.17, 1.84, 7])
        return float(turns * max(far, 0.6 * life * (2 * life / (high - low)) ** 2))
    fixed = all(
        layout.positions[place].switch_back
        or len(layout.lists[place]) == 1
        or (len(layout.lists[place]) == 2 and all(_leaves_for_tests(layout, entry) for entry in layout.lists[place]))
        or any(run >= set(layout.lists[place]) for run in alike)
        for place in homes
    )
    found_by_start = unit.standby_hidden and max((test.coverage for test in unit.tests), default=0) < 1
    if found_by_start or not fixed:
        entries = {entry for place in homes for entry in layout.lists[place]}
        slowest = max(
            (layout.units[each].life.mean_time() for entry in entries for each in layout.members[entry]), default=life
        )
        return 7 * turns * slowest / max(len(homes), 1)  # in a pool, any failure changes who is idle
    return 0.0


def _leaves_for_tests(layout: Layout, entry: int) -> bool:
    return entry < len(layout.units) and any(test.duration for test in layout.units[entry].tests)
