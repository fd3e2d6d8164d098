"""One run: plain histories, and from their calm spells the branches in which things go wrong.

Every failure and test that could end a calm spell starts a branch, weighted by its chance, and the branch is followed
until all is calm again. At each step a branch splits into all that can happen next. Russian roulette then thins those
by their weight times their importance, and weighs the survivors up by the likelihood ratio. So estimates are unbiased,
and as many branches reach an outage however rare it is. After Nicola, Shahabuddin and Nakayama, "Techniques for fast
simulation of models of highly dependable systems", IEEE Transactions on Reliability 50(3), 2001.
"""

from dataclasses import dataclass, field
from itertools import count

import numpy as np

from ....distributions import Family
from ....errors import LimitError
from ....numerics.arrays import Bools, Floats, Ints
from ....numerics.calendar import Calendar
from ....numerics.interruption import checkpoint
from ....numerics.sampling.replicates import REPLICATES, EvenDraws
from ..exact.rules import GOOD
from ..structure.layout import Layout
from .graph import Graph
from .horizon import Horizon
from .importance import Importance
from .paths import WINDOW_ENDS, Clocks, Paths

_MOST_STEPS, _MOST_GENERATIONS = 16_000, 1000
_ROOTS_A_BRANCH = 16  # calm spells that are kept for each branch
# Kinds of step, which are thinned apart.
_KINDS = _FAILING, _FAILING_AT_THE_END, _DUE, _AT_A_TEST, _CROSSING = range(5)
_FOR_THE_END = np.isin(_KINDS, (_CROSSING, _FAILING_AT_THE_END))  # of a window
_CROSSING_SHARE, _HEDGE = 0.25, 0.3
_LATE_SHARE, _LATE_REPAIRS = 0.4, 3  # of failures, forced into the last so many repair times before a test
_LONG_TAIL = 15  # a repair whose 99.9th percentile is so many times its mean
_STRETCH, _TAIL_STRETCH = 1.5, 3.0  # long repairs are made likelier, the more so if there is such a tail
_POWERS, _LEVELS, _MOST_STRETCH = np.arange(9.0), np.arange(0.1, 30, 0.2), 12.0
_FOR_THE_AGES = 4  # times as many first failures, since the ages at which they come decide what follows
_FRAILTIES = 0.1, 30  # the least and the most that a unit's age may change its importance by
_ANY_LENGTH = 0.02  # of a state's importance stays, however soon its repair ends
_STEP_WORK, _ROW_WORK = 12_000, 12  # in array cells: what a step costs by itself, and a path beside its events
_STATE_WORK = 3000  # what working out a new state costs

Stays = tuple[Floats, Floats, Floats, Ints, Ints]


@dataclass
class Record:
    """Lists of arrays, from all passes. `lives` have each history's first outage and its replicate.
    `down` has stays: their start, end, weight, replicate and state. A negative weight takes back the end of an earlier
    stay. `troubled` has the same for all stays that are not calm, from one pass alone. `outages` have time, weight,
    replicate and whether each is its history's first."""

    work: float = 0.0
    lives: list[tuple[Floats, Ints]] = field(default_factory=list)
    down: list[Stays] = field(default_factory=list)
    troubled: list[Stays] = field(default_factory=list)
    outages: list[tuple[Floats, Floats, Ints, Bools]] = field(default_factory=list)


class Run:
    """`branches` is about how many are kept in each window, for each number of failed units."""

    def __init__(
        self,
        layout: Layout,
        graph: Graph,
        calendar: Calendar | None,
        horizon: Horizon,
        rng: np.random.Generator,
        branches: int,
    ) -> None:
        self._layout, self._graph, self._horizon, self._rng = layout, graph, horizon, rng
        self._clocks, self._even = Clocks(layout, graph, calendar, horizon.edges), EvenDraws(rng)
        self._long_troubles = layout.can_hide or len(layout.repairable) < len(layout.units)
        # A failure that stays for good matters less within the mission than over the whole life.
        self._importance = Importance(layout, graph, float(np.fmin(horizon.mark, horizon.edges[-1])))
        self._late_importance = Importance(layout, graph, float(horizon.edges[-1])) if self._long_troubles else None
        self._wanted = branches * horizon.shares
        self._repairs: dict[Family, list[int]] = {}
        for number in layout.repairable:
            self._repairs.setdefault(layout.units[number].repair, []).append(number)  # type: ignore[arg-type]
        self._repair_kind, self._mean_repair = np.zeros(len(layout.units), np.intp), np.zeros(graph.first_repair)
        for kind, (repair, units) in enumerate(self._repairs.items()):
            self._repair_kind[units], self._mean_repair[units] = kind, repair.mean_time()
        self._mean_repair[len(layout.units) :] = self._mean_repair.max()
        self._stretch = [_stretch(repair) for repair in self._repairs]
        # For outages and for down time: what each window has found, and the most that each kind of step has promised.
        self._found, self._found_at_end = np.zeros((2, 2, len(horizon.shares)))
        self._promised = np.zeros((2, len(horizon.shares), len(layout.units) + 2, len(_KINDS)))

    def follow(self, histories: int, passes: int) -> Record:
        """Each pass has so many histories of its own. Only the record grows with their number."""
        self._record, self._passes = Record(), passes
        for _ in range(passes):
            self._found[:] = self._found_at_end[:] = self._promised[:] = 0
            paths = self._generation(*self._calm_spells(histories), rooted=True)
            for generation in count():
                if not len(paths):
                    break
                if generation > _MOST_GENERATIONS:
                    raise LimitError("its troubles last through too many events")
                paths = self._generation(paths, *self._clocks.next_due(paths), rooted=False)
        self._record.work += _STATE_WORK * self._importance.states_seen()
        return self._record

    def _calm_spells(self, histories: int) -> tuple[Paths, Floats, Ints]:
        """Follows the plain histories. Gives their calm steps, with the end of each and the event that was due then,
        or WINDOW_ENDS if a failure came first."""
        clocks, graph, horizon, rng = self._clocks, self._graph, self._horizon, self._rng
        paths, who, events = clocks.started(histories, REPLICATES), np.arange(histories), graph.first_repair
        paths.weight /= self._passes
        self._record.lives.append((lives := np.full(histories, np.inf), paths.replicate))
        kept = np.minimum(_ROOTS_A_BRANCH * self._wanted / (histories * (1 + horizon.pace * np.diff(horizon.edges))), 1)
        roots, ends, due_events = [], [], []
        for _ in range(_MOST_STEPS):
            self._count_work(paths)
            when, event = clocks.next_due(paths)
            rows, columns = np.divmod(np.arange(len(paths) * events), events)
            spans = clocks.spans(paths, rows, columns, rng.standard_exponential(len(rows))).reshape(-1, events)
            fails = paths.now + spans.min(axis=1) < when
            when = np.where(fails, paths.now + spans.min(axis=1), when)
            calm = np.flatnonzero(graph.calm[paths.state] & (rng.random(len(paths)) < kept[paths.window]))
            roots.append(paths.take(calm))
            roots[-1].weight /= kept[roots[-1].window]
            ends.append(when[calm])
            due_events.append(np.where(fails, WINDOW_ENDS, event)[calm])

            event = np.where(fails, spans.argmin(axis=1), event)
            clocks.advance(paths, when)
            paths.window += event == WINDOW_ENDS
            moving, crossing = np.flatnonzero(event != WINDOW_ENDS), np.flatnonzero(event == WINDOW_ENDS)
            crossing = crossing[paths.window[crossing] < len(kept)]
            moved = paths.take(moving)
            clocks.jump(moved, event[moving], graph.drawn_outcomes(moved.state, event[moving], rng.random(len(moved))))
            self._draw_repairs(moved, forced=False)
            failing = moved.unfailed & graph.down[moved.state]
            lives[who[moving[failing]]], moved.unfailed = moved.now[failing], moved.unfailed & ~failing
            paths, who = Paths.joined([moved, paths.take(crossing)]), who[np.append(moving, crossing)]
            if not len(paths):
                spells = Paths.joined(roots)
                order = np.lexsort((spells.window, spells.replicate))
                return spells.take(order), np.concatenate(ends)[order], np.concatenate(due_events)[order]
        raise LimitError("it cycles too often")

    def _generation(self, paths: Paths, until: Floats, due: Ints, *, rooted: bool) -> Paths:
        """A root's history is known to last `until`, so its failures count by their hazards alone. Any other path
        gets there, and to the event that is `due`, only if nothing fails."""
        self._count_work(paths)
        graph, spans = self._graph, until - paths.now
        levels = self._clocks.exposures(paths, spans)
        chances = levels if rooted else -np.expm1(-levels)
        importance, lasts = self._importance_of(paths, rooted)
        reaching = np.where(due == WINDOW_ENDS, 0.0, 1.0) if rooted else np.exp(-levels.sum(axis=1))
        reaching[(due == WINDOW_ENDS) & (paths.window == len(self._wanted) - 1)] = 0
        if rooted:
            importance[:, -1] = 1
        else:
            self._note_stays(paths, paths.now, until, paths.weight)
            last = np.flatnonzero(graph.down[paths.state] & (due == WINDOW_ENDS))
            for aim, own in enumerate((paths.weight[last], paths.weight[last] * lasts[last, -1])):
                self._found_at_end[aim] += np.bincount(paths.window[last], own, len(self._wanted))
        promise = paths.weight[:, None] * np.column_stack([chances, reaching]) * importance
        kinds = np.select([due == WINDOW_ENDS, due >= graph.first_moment], [_CROSSING, _AT_A_TEST], _DUE)
        failed, at_end = graph.failed[paths.state], (until == self._horizon.mark) & (not rooted)
        steps = paths.window, failed + 1, np.where(at_end, _FAILING_AT_THE_END, _FAILING)
        expected = self._expected(promise[:, :-1], lasts[:, :-1], *steps)
        if self._long_troubles:
            expected = self._hedged(expected, promise[:, :-1] / np.sqrt(importance[:, :-1]), steps)
        if rooted and paths.age.size and self._importance.is_steep:
            expected = expected * _FOR_THE_AGES
        surviving = np.minimum(self._expected(promise[:, -1:], lasts[:, -1:], paths.window, failed, kinds)[:, 0], 1)

        failing, events = self._failing(paths, until, due, chances, expected, rooted)
        rows = np.flatnonzero(self._even.counts(surviving, paths.replicate))
        going = paths.take(rows)
        going.weight *= reaching[rows] / surviving[rows]
        self._clocks.advance(going, until[rows])
        crosses = due[rows] == WINDOW_ENDS
        crossing = going.take(np.flatnonzero(crosses))
        crossing.window += 1
        moved = self._after(
            Paths.joined([failing, going.take(np.flatnonzero(~crosses))]), np.append(events, due[rows][~crosses])
        )
        following = Paths.joined([moved, crossing])
        return following.take(np.argsort(following.replicate.astype(np.int8), kind="stable"))

    def _importance_of(self, paths: Paths, rooted: bool) -> tuple[Floats, Floats]:
        importance, lasts, powers = self._importance.of(paths.state)
        if self._late_importance and len(late := np.flatnonzero(paths.now >= self._horizon.mark)):
            importance[late], lasts[late], powers[late] = self._late_importance.of(paths.state[late])
        if self._importance.is_steep:  # then it matters how long the repairs under way will take
            running = self._graph.in_repair[paths.state]
            left = np.where(running, paths.left / self._mean_repair[: running.shape[1]], np.inf).min(axis=1)
            left = np.where(np.isfinite(left), left, 1.0)[:, None]
            importance = importance * (_ANY_LENGTH + left**powers)
            if paths.age.size and not rooted:
                importance = importance * self._by_ages(paths, powers)
        return np.minimum(importance, 1), lasts

    def _by_ages(self, paths: Paths, powers: Floats) -> Floats:
        """How much likelier the ages of the units that would be left make an outage."""
        good = self._graph.conditions[paths.state] == GOOD
        own, units = np.zeros((2, *powers.shape)), good.shape[1]
        own[0, :, :units] = good * np.log(np.clip(self._clocks.frailties(paths), *_FRAILTIES))
        own[1, :, :units] = good
        logs, left = own.sum(axis=2, keepdims=True) - own
        return np.asarray(np.exp(logs * np.minimum(powers / np.maximum(left, 1), 1)))

    def _expected(self, promise: Floats, lasts: Floats, windows: Ints, failed: Ints, kinds: Ints) -> Floats:
        """How many branches each of these possible steps is to get, on average."""
        shape, expected = self._promised.shape[1:], np.zeros_like(promise)
        group = np.ravel_multi_index((windows, failed, kinds), shape)
        wanted = self._wanted[:, None, None] * np.where(np.equal(_KINDS, _CROSSING), _CROSSING_SHARE, 1) / 2
        for aim, own in enumerate((promise, promise * lasts)):
            total = np.bincount(group, own.sum(axis=1), self._promised[aim].size).reshape(shape)
            self._promised[aim] = np.maximum(self._promised[aim], total)
            # Steps that promise little beside what has been found get few.
            beside = np.where(_FOR_THE_END, self._found_at_end[aim][:, None, None], self._found[aim][:, None, None])
            scale = np.maximum(self._promised[aim], beside) + 1e-300
            expected += own / scale.ravel()[group][:, None] * np.broadcast_to(wanted, shape).ravel()[group][:, None]
        return expected

    def _hedged(self, expected: Floats, milder: Floats, steps: tuple[Ints, Ints, Ints]) -> Floats:
        """Importance is a poorer guess where some troubles last far longer than others, so part of each kind's
        branches go by a milder one."""
        group = np.ravel_multi_index(steps, self._promised.shape[1:])
        each = np.bincount(group, expected.sum(axis=1)) / (np.bincount(group, milder.sum(axis=1)) + 1e-300)
        return np.asarray((1 - _HEDGE) * expected + _HEDGE * milder * each[group, None])

    def _failing(
        self, paths: Paths, until: Floats, due: Ints, chances: Floats, expected: Floats, rooted: bool
    ) -> tuple[Paths, Ints]:
        """Branches in which a failure comes first, at its time; and that event."""
        clocks, running = self._clocks, np.cumsum(expected, axis=1)
        rows = np.repeat(np.arange(len(paths)), self._even.counts(running[:, -1], paths.replicate))
        branch, until, running = paths.take(rows), until[rows], running[rows]
        events = (running < self._even.uniforms(branch.replicate)[:, None] * running[:, -1:]).sum(axis=1)
        chance, spans, own = chances[rows, events], until - branch.now, np.arange(len(rows))

        # What fails just before a test begins, or before the mission's end, is still in repair then.
        meets = (until == self._horizon.mark) | (
            (due[rows] >= self._graph.first_moment) & self._layout.has_test_outages
        )
        late = np.where(meets, np.clip(_LATE_REPAIRS * self._mean_repair[events] / spans, 1e-9, 1), 1.0)
        late = np.where(self._mean_repair[events] > 0, late, 1.0)
        uniforms, early_share = self._even.uniforms(branch.replicate), (1 - _LATE_SHARE) * (1 - late)
        density = np.where(uniforms < early_share, 1 - _LATE_SHARE, (1 - early_share) / late)
        shares = np.where(uniforms < early_share, uniforms / density, 1 - (1 - uniforms) / density)

        waits = np.minimum(
            clocks.spans(branch, own, events, shares * chance if rooted else -np.log1p(-shares * chance)), spans
        )
        branch.weight *= chance / expected[rows, events] / density
        if not rooted:
            others = clocks.exposures(branch, waits)
            others[own, events] = 0
            branch.weight *= np.exp(-others.sum(axis=1))
            self._note_stays(branch, branch.now + waits, until, -branch.weight)
        clocks.advance(branch, branch.now + waits)
        return branch, events

    def _after(self, paths: Paths, events: Ints) -> Paths:
        """A branch for each outcome of these events, but for those that are calm again."""
        graph = self._graph
        rows, outcomes = graph.all_outcomes(paths.state, events)
        troubled = ~graph.calm[graph.targets[outcomes]]
        rows, outcomes = rows[troubled], outcomes[troubled]
        after = paths.take(rows)
        after.weight *= graph.chances[outcomes]
        falling = graph.down[graph.targets[outcomes]] & ~graph.down[after.state]
        self._clocks.jump(after, events[rows], outcomes)
        self._record.outages.append(
            (after.now[falling], after.weight[falling], after.replicate[falling], after.unfailed[falling])
        )
        self._found[0] += np.bincount(after.window[falling], after.weight[falling], len(self._wanted))
        after.unfailed &= ~falling
        self._draw_repairs(after, forced=True)
        return after

    def _draw_repairs(self, paths: Paths, *, forced: bool) -> None:
        rows, units = self._clocks.new_repairs(paths)
        powers = np.zeros(len(paths))
        if forced and self._importance.is_steep:
            sharing = np.maximum(self._graph.in_repair[paths.state].sum(axis=1), 1)
            powers = self._importance.of(paths.state)[2][:, -1] / sharing
        for kind, repair in enumerate(self._repairs):
            if len(at := np.flatnonzero(self._repair_kind[units] == kind)):
                levels = self._rng.standard_exponential(len(at))
                if forced:
                    # Two repairs of one branch need draws that are independent, and even ones are not.
                    alone = np.bincount(rows)[rows[at]] == 1
                    levels[alone] = -np.log(self._even.uniforms(paths.replicate[rows[at][alone]]))
                    stretch = np.interp(powers[rows[at]], _POWERS, self._stretch[kind])
                    np.multiply.at(paths.weight, rows[at], stretch * np.exp(levels * (1 - stretch)))
                    levels *= stretch
                paths.left[rows[at], units[at]] = repair.time_at(levels)

    def _note_stays(self, paths: Paths, starts: Floats, ends: Floats, weights: Floats) -> None:
        if len(self._record.lives) == 1:
            self._record.troubled.append((starts, ends, weights * self._passes, paths.replicate, paths.state))
        down = self._graph.down[paths.state]
        self._record.down.append((starts[down], ends[down], weights[down], paths.replicate[down], paths.state[down]))
        down &= weights > 0
        self._found[1] += np.bincount(paths.window[down], (weights * (ends - starts))[down], len(self._wanted))

    def _count_work(self, paths: Paths) -> None:
        checkpoint()
        self._record.work += _STEP_WORK + len(paths) * (_ROW_WORK + self._graph.first_repair + 3 * paths.age.shape[1])


def _stretch(repair: Family) -> Floats:
    """The mean cumulative hazard to draw it with, where an outage grows likelier with each of the `_POWERS` of it."""
    if repair.fixed_times():
        return np.ones(len(_POWERS))
    least = _TAIL_STRETCH if repair.time_at(7) > _LONG_TAIL * repair.mean_time() else _STRETCH
    weights = np.exp(-_LEVELS) * (repair.time_at(_LEVELS) / repair.mean_time()) ** _POWERS[:, None]
    return np.asarray(np.clip(np.nan_to_num(weights @ _LEVELS / weights.sum(axis=1)), least, _MOST_STRETCH))
