"""Following many histories: to the horizon, to the first failure, and into the long run."""

import math
from collections.abc import Callable, Sequence
from dataclasses import replace

import numpy as np

from ....numerics.arrays import Bools, Floats, Ints
from ....numerics.sampling.streams import substream
from ...base.simulation import Batch, Occupancy, Outcome
from ..parameters import STATES, System
from ..structure.layout import Layout
from .histories import Histories

_LONG_RUN_EVENTS = 8000  # in one history
_NO_LONG_RUN = "The simulation gives no long-run availability for “{}”, because {}."


def batch_size(system: System) -> int:
    return max(2**17 // len(system.units), 4096)


def simulate(system: System, batch: Batch) -> Outcome:
    return simulate_block(Layout.of(system), batch)


def simulate_block(layout: Layout, batch: Batch) -> Outcome:
    def state(histories: Histories) -> tuple[Ints, Bools]:
        up = _up(histories)
        return 2 - up.astype(np.intp) - histories.intact(), up

    outcome = _follow(layout, batch, STATES, state)
    if not layout.repairable:
        return outcome
    down = outcome.states[STATES[-1]]
    down_at_end = np.asarray(outcome.mission_states == STATES.index("failed"), dtype=float)
    outcome = replace(
        outcome,
        shares={"availability": batch.size - down, "unavailability": down},
        ratios={"mission_unavailability": (down_at_end, np.ones(batch.size))},
    )
    if not batch.long_run:
        return outcome
    shares, trouble = _long_run(layout, batch)
    steady = {
        "steady_availability": (1 - shares, np.ones_like(shares)),
        "steady_unavailability": (shares, np.ones_like(shares)),
    }
    warnings = (_NO_LONG_RUN.format(layout.title, trouble),) if trouble else ()
    return replace(outcome, ratios={**outcome.ratios, **steady}, warnings=warnings)


def simulate_patterns(layout: Layout, batch: Batch) -> Outcome:
    """For an unrepaired group. The states are "intact", each pattern by its bits, and "stopped"."""
    patterns = 2 ** len(layout.leaves)

    def state(histories: Histories) -> tuple[Ints, Bools]:
        bits = np.ones(len(histories.now), dtype=np.intp)
        for bit, name in enumerate(layout.leaves):
            bits += ~histories.leaf_up(name) * 2**bit
        return np.where(histories.uncovered(), patterns + 1, bits * ~histories.intact()), np.ones(len(bits), dtype=bool)

    return _follow(
        layout, replace(batch, follow_to_failure=False), ["intact", *map(str, range(patterns)), "stopped"], state
    )


def _up(histories: Histories) -> Bools:
    up = histories.up(histories.layout.logic)
    return up & ~histories.uncovered() if histories.layout.can_go_uncovered else up


def _follow(
    layout: Layout, batch: Batch, names: Sequence[str], state: Callable[[Histories], tuple[Ints, Bools]]
) -> Outcome:
    histories, who = Histories(layout, batch.keys), np.arange(batch.size)
    occupancy, lives = Occupancy(names, batch), np.full(batch.size, np.inf)
    mission_states = np.zeros(batch.size, dtype=np.intp)
    (before, up), unfailed = state(histories), np.ones(batch.size, dtype=bool)
    known_until = math.inf if batch.follow_to_failure else batch.horizon
    while len(who):
        if not batch.carry_on(histories.now, max(len(layout.units) / 4, 1)):
            known_until = min(
                known_until, float(histories.now[unfailed | (histories.now <= batch.horizon)].min(initial=np.inf))
            )
            break
        early = histories.now <= batch.mission_time
        histories.advance(up)
        after, up = state(histories)
        passing = np.flatnonzero(early & (histories.now > batch.mission_time))
        mission_states[who[passing]] = before[passing]
        within = histories.now <= batch.horizon
        moved = np.flatnonzero((after != before) & within)
        occupancy.move(histories.now[moved], before[moved], after[moved])
        failing = np.flatnonzero(unfailed & ~up)
        lives[who[failing]], unfailed[failing], before = histories.now[failing], False, after
        going = (within | (unfailed & batch.follow_to_failure)) & np.isfinite(histories.now)
        # Dropping finished histories copies every array, so it waits until there are enough of them.
        if np.count_nonzero(going) < 0.9 * len(who):
            kept = np.flatnonzero(going)
            histories.keep(kept)
            who, before, up, unfailed = who[kept], before[kept], up[kept], unfailed[kept]
    return Outcome(lives, occupancy.counts(), known_until, mission_states=mission_states)


def _long_run(layout: Layout, batch: Batch) -> tuple[Floats, str]:
    """The share of time down in some very long histories, after a warm-up; or why there is none."""
    nothing = np.full(2, np.nan)
    if len(layout.repairable) < len(layout.units):
        return nothing, "some of its units are never repaired"
    warm_up, pace = _settling(layout)
    half = min(3 * warm_up, (_LONG_RUN_EVENTS / pace - warm_up) / 2)
    if half < warm_up / 2:
        return nothing, "it would take too many events to forget its start"
    count = min(max(batch.size // 30, 200), 2000, batch.size)
    histories, down = Histories(layout, substream(batch.keys[:count], 0)), np.zeros((2, count))
    edges = warm_up + half * np.arange(3)[:, None]
    for turn in range(4 * _LONG_RUN_EVENTS):
        up, since = _up(histories), histories.now
        histories.advance(up)
        down += ~up * (np.clip(histories.now, edges[:-1], edges[1:]) - np.clip(since, edges[:-1], edges[1:])) / half
        if histories.now.min() >= edges[-1, 0]:
            drift = down[1] - down[0]
            settled = abs(drift.mean()) <= 5 * drift.std() / math.sqrt(count) + 1e-12
            return (down.mean(axis=0), "") if settled else (nothing, "it had not settled down")
        if turn % 64 == 0:
            batch.heartbeat()
    return nothing, "it would take too many events to forget its start"


def _settling(layout: Layout) -> tuple[float, float]:
    """A time after which the units no longer keep in step, and about how many events come in a unit of time."""
    longest, pace = 0.0, sum(cause.rate * (1 + len(cause.units)) for cause in layout.causes)
    for index, unit in enumerate(layout.units):
        times = [unit.life, *([unit.repair] if unit.repair else [])]
        cycle = sum(time.mean_time() for time in times)
        low, high, late = sum((time.time_at([0.17, 1.84, 7]) for time in times), np.zeros(3))
        turns = max((len(layout.lists[place]) for place in layout.homes[index]), default=1)
        longest = max(longest, turns * max(2 * late, 0.6 * cycle * (2 * cycle / (high - low)) ** 2))
        spare = unit.as_spare()
        pace += 2 / cycle + 2 * spare.factor / spare.waiting.mean_time() * bool(layout.homes[index])
    return longest, pace
