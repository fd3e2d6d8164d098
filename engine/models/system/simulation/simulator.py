"""Following many histories: to the horizon, to the first failure, and into the long run."""

import math
from collections.abc import Callable, Sequence
from dataclasses import replace

import numpy as np

from ....errors import LimitError
from ....numerics.arrays import Bools, Floats, Ints
from ....numerics.sampling.streams import substream
from ...base.simulation import Batch, Occupancy, Outcome
from ..parameters import STATES, System
from ..structure.layout import Layout
from .histories import Histories
from .long_run import long_run

BINS = 200  # equal parts of the mission, for combining the totals of independent blocks
_BATCH_CELLS = 2**17  # units times histories in a batch, so that its arrays stay in the processor's cache
_FEWEST_LONG, _MOST_LONG = 200, 2000  # histories for the long run
_RUNS_FOR_ONE_LONG, _RUNS_FOR_ONE_TESTED = 30, 10
_NO_LONG_RUN = "The simulation gives no long-run availability for “{}”, because {}."


def batch_size(system: System) -> int:
    return max(_BATCH_CELLS // len(system.units), 4096)


def simulate(system: System, batch: Batch) -> Outcome:
    layout = Layout.of(system)
    outcome = simulate_block(layout, batch)
    return replace(outcome, parts={}, events=ever_failed(layout, outcome.lives))


def ever_failed(layout: Layout, lives: Floats) -> dict[str, float]:
    return {"ever_fails": float(np.isfinite(lives).sum())} if layout.may_never_fail else {}


class _MissionTotals:
    """Each history's time down and outages in the mission, and their sums over all histories in each bin."""

    def __init__(self, batch: Batch) -> None:
        self._mission = batch.mission_time
        self.down, self.outages = np.zeros((2, batch.size))
        self._net, self._partial, self._begun = np.zeros((3, BINS))

    def note(self, who: Ints, when: Floats, up: Bools) -> None:
        """These histories have just come up, or gone down."""
        sign = np.where(up, -1.0, 1.0)
        self.down[who] += sign * (self._mission - when)
        self.outages[who] += ~up
        bins = np.clip(np.ceil(when / self._mission * BINS).astype(np.intp) - 1, 0, BINS - 1)
        self._net += np.bincount(bins, sign, BINS)
        self._partial += np.bincount(bins, sign * ((bins + 1) * self._mission / BINS - when), BINS)
        self._begun += np.bincount(bins, ~up, BINS)

    def by_bin(self) -> dict[str, Floats]:
        down_at_start = np.cumsum(self._net) - self._net
        return {"down": down_at_start * self._mission / BINS + self._partial, "outages": self._begun}


def simulate_block(layout: Layout, batch: Batch) -> Outcome:
    """The outcome's one part has the totals by bin."""

    def state(histories: Histories) -> tuple[Ints, Bools]:
        up = histories.up()
        return np.where(up, np.where(histories.intact(), 0, 1), 2), up

    if not layout.has_downtime:
        return _follow(layout, batch, STATES, state)
    totals, ones = _MissionTotals(batch), np.ones(batch.size)
    outcome = _follow(layout, batch, STATES, state, totals)
    down = outcome.states[STATES[-1]]
    ratios = {
        "mission_unavailability": (np.asarray(outcome.mission_states == STATES.index("failed"), dtype=float), ones),
        "mean_unavailability": (np.maximum(totals.down, 0) / batch.mission_time, ones),
        "expected_outages": (totals.outages, ones),
    }
    shares = {"availability": batch.size - down, "unavailability": down}
    outcome = replace(outcome, shares=shares, ratios=ratios, parts={"bins": totals.by_bin()})
    return _with_long_run(outcome, layout, batch) if layout.repairable and batch.long_run else outcome


def _with_long_run(outcome: Outcome, layout: Layout, batch: Batch) -> Outcome:
    wanted = batch.size // (_RUNS_FOR_ONE_TESTED if layout.tested else _RUNS_FOR_ONE_LONG)
    count, warnings = min(max(wanted, _FEWEST_LONG), _MOST_LONG, batch.size), []
    try:
        down, frequency = long_run(layout, substream(batch.keys[:count], 0), batch.heartbeat)
    except LimitError as reason:
        batch.heartbeat()  # if it was the caller who stopped the work, this stops it again
        down = frequency = np.full(2, np.nan)
        warnings.append(_NO_LONG_RUN.format(layout.title, reason))
    ones = np.ones_like(down)
    steady = {
        "steady_availability": (1 - down, ones),
        "steady_unavailability": (down, ones),
        "outage_frequency": (frequency, ones),
        "mean_outage": (down, frequency),
    }
    return replace(outcome, ratios={**outcome.ratios, **steady}, warnings=tuple(warnings))


def simulate_patterns(layout: Layout, batch: Batch) -> Outcome:
    """For a group that never recovers. The states are "intact", each pattern by its bits, and "stopped"."""
    patterns = 2 ** len(layout.leaves)

    def state(histories: Histories) -> tuple[Ints, Bools]:
        number = np.ones(len(histories.now), dtype=np.intp)
        for bit, name in enumerate(layout.leaves):
            number += np.where(histories.positions.truly_up(name), 0, 2**bit)
        number = np.where(histories.uncovered(), patterns + 1, np.where(histories.intact(), 0, number))
        return number, np.ones(len(number), dtype=bool)

    names = ["intact", *map(str, range(patterns)), "stopped"]
    return _follow(layout, replace(batch, follow_to_failure=False), names, state)


def _follow(
    layout: Layout,
    batch: Batch,
    names: Sequence[str],
    state: Callable[[Histories], tuple[Ints, Bools]],
    totals: _MissionTotals | None = None,
) -> Outcome:
    histories, who = Histories(layout, batch.keys), np.arange(batch.size)
    occupancy, lives = Occupancy(names, batch), np.full(batch.size, np.inf)
    mission_states = np.zeros(batch.size, dtype=np.intp)
    (before, up), unfailed = state(histories), np.ones(batch.size, dtype=bool)
    known_until = math.inf if batch.follow_to_failure else batch.horizon
    while len(who):
        if not batch.carry_on(histories.now, max(len(layout.units) / 4, 1)):
            open_ended = histories.now[unfailed | (histories.now <= batch.horizon)]
            known_until = min(known_until, float(open_ended.min(initial=np.inf)))
            break
        was_up, early = up, histories.now <= batch.mission_time
        histories.advance(up)
        (after, up), now = state(histories), histories.now
        passing = np.flatnonzero(early & (now > batch.mission_time))
        mission_states[who[passing]] = before[passing]
        if totals and len(turned := np.flatnonzero((up != was_up) & (now <= batch.mission_time))):
            totals.note(who[turned], now[turned], up[turned])
        within = now <= batch.horizon
        moved = np.flatnonzero((after != before) & within)
        occupancy.move(now[moved], before[moved], after[moved])
        failing = np.flatnonzero(unfailed & ~up)
        lives[who[failing]], unfailed[failing], before = now[failing], False, after
        going = (within | (unfailed & batch.follow_to_failure)) & np.isfinite(now)
        # Dropping finished histories copies every array, so it waits until there are enough of them.
        if np.count_nonzero(going) < 0.9 * len(who):
            kept = np.flatnonzero(going)
            histories.keep(kept)
            who, before, up, unfailed = who[kept], before[kept], up[kept], unfailed[kept]
    return Outcome(lives, occupancy.counts(), known_until, mission_states=mission_states)
