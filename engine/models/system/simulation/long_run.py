"""Time averages over some very long histories, after a warm-up in which the units fall out of step."""

import math
from collections.abc import Callable

import numpy as np

from ....errors import LimitError
from ....numerics.arrays import Floats
from ....numerics.sampling.streams import Keys
from ..structure.layout import Layout
from .histories import Histories

MOST_EVENTS = 8000  # in one history
_TOO_LONG = "it would take too many events to forget its start"
_DRIFT = 5  # standard errors between the two halves, past which it has not settled
_CYCLES_OF_TESTS = 10  # at least so many of the longest interval in each half, so that the others average out too


def long_run(layout: Layout, keys: Keys, heartbeat: Callable[[], None]) -> tuple[Floats, Floats]:
    """Each history's share of time down, and its outages for each unit of time.
    Raises LimitError, with the reason, if there is no such figure."""
    if len(layout.repairable) < len(layout.units):
        raise LimitError("some of its units are never repaired")
    warm_up, half = _windows(layout)
    histories, down, outages = Histories(layout, keys), np.zeros((2, len(keys))), np.zeros(len(keys))
    edges, up = warm_up + half * np.arange(3)[:, None], np.ones(len(keys), dtype=bool)
    some_stay_down = False
    for turn in range(4 * MOST_EVENTS):
        was_up, since = up, histories.now
        histories.advance(up)
        up, now = histories.up(), histories.now
        spans = np.clip(now, edges[:-1], edges[1:]) - np.clip(since, edges[:-1], edges[1:])
        down += np.where(was_up, 0, spans / half)
        outages += was_up & ~up & (now > edges[0]) & (now <= edges[-1])
        some_stay_down |= bool((~was_up & np.isfinite(since) & np.isinf(now)).any())
        if now.min() >= edges[-1, 0]:
            if some_stay_down and outages.any():  # the others may be on their way there
                raise LimitError("it can end down for good, and had not settled down")
            drift = down[1] - down[0]
            if abs(drift.mean()) > _DRIFT * drift.std() / math.sqrt(len(keys)) + 1e-12:
                raise LimitError("it had not settled down")
            return down.mean(axis=0), outages / (2 * half)
        if turn % 64 == 0:
            heartbeat()
    raise LimitError(_TOO_LONG)


def can_settle(layout: Layout) -> bool:
    """Within the budget; or there is no long run to wait for."""
    try:
        return len(layout.repairable) < len(layout.units) or bool(_windows(layout))
    except LimitError:
        return False


def _windows(layout: Layout) -> tuple[float, float]:
    """The warm-up, and the length of each of the two halves that follow it."""
    warm_up, pace = _settling(layout)
    tests = [test for unit in layout.units for test in unit.tests]
    if not tests:
        half = min(3 * warm_up, (MOST_EVENTS / pace - warm_up) / 2)
        if half < warm_up / 2:
            raise LimitError(_TOO_LONG)
        return warm_up, half
    # Tests make many events, so these histories are shorter, and there are more of them. Each half is whole
    # intervals, from a moment at which no test begins or ends.
    longest = max(test.interval for test in tests)
    warm_up = max(warm_up / 2, *(test.start + 2 * test.interval for test in tests)) + longest / math.pi
    half = longest * max(math.ceil(warm_up / 3 / longest), _CYCLES_OF_TESTS)
    if (warm_up + 2 * half) * pace > MOST_EVENTS:
        raise LimitError(_TOO_LONG)
    return warm_up, half


def _settling(layout: Layout) -> tuple[float, float]:
    """A time after which the units no longer keep in step, and about how many events come in a unit of time."""
    longest = 0.0
    pace = sum((cause.rate or 0) * (1 + len(cause.units)) for cause in layout.causes)
    for index, unit in enumerate(layout.units):
        times, homes = [unit.life, *([unit.repair] if unit.repair else [])], layout.homes[layout.entry_of[index]]
        cycle = sum(time.mean_time() for time in times)
        # About one standard deviation either side of the mean, and a far tail. A narrow life keeps in step for longer.
        low, high, late = sum((time.time_at([0.17, 1.84, 7]) for time in times), np.zeros(3))
        turns = max((len(layout.lists[place]) for place in homes), default=1)
        # A failure that no test finds may take many lives to come, and then stays.
        unfound = unit.hidden * (1 - max((test.coverage for test in unit.tests), default=0))
        lives = max(turns, 1 / unfound) if unfound else turns
        longest = max(longest, lives * max(2 * late, 0.6 * cycle * (2 * cycle / (high - low)) ** 2))
        pace += 2 / cycle + sum(2 / test.interval for test in unit.tests if test.duration)
        if homes:
            pace += 2 * unit.as_spare().factor / unit.as_spare().waiting.mean_time()
    return longest, pace
