"""What can happen in each state of a part whose times are all exponential, and with what rate or chance.

The system is up or down by the true state of its units; calls and repairs go by what is known. A start can fail,
so one event branches into several outcomes. `away` is the set of units that are out for a test.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

from ....distributions.families import Gamma
from ..components import Unit
from ..structure.culprits import Culprits, Fault
from ..structure.dynamics import DOWN, OPEN
from ..structure.layout import Layout
from ..structure.logic import holds, names_in, series_terms, settled
from .dynamics import Dynamics
from .part import Pattern

# A unit's condition. A hidden failure is HIDDEN + the number of its unit's test coverages that do not reach it.
GOOD, FAILED, UNCOVERED, HIDDEN = range(4)
EMPTY = -1
_KNOWN = (FAILED, UNCOVERED)
_MOST_STAGES = 10

Away = frozenset[int]
Runs = tuple[tuple[int, ...], ...]


class State(NamedTuple):
    conditions: tuple[int, ...]
    holders: tuple[int, ...]  # each position's entry
    queues: tuple[tuple[int, ...], ...]  # of each first-come workshop, those in repair first
    stages: tuple[int, ...] = ()  # those that each unit's repair has passed, if any repair has several
    orders: tuple[int, ...] = ()  # how each group with an order stands


def repair_stages(unit: Unit) -> tuple[int, float] | None:
    """Their number and rate, if its repair is exponential stages in turn: a gamma time with a small whole shape."""
    if unit.repair and (rate := unit.repair.constant_rate()):
        return 1, rate
    if isinstance(unit.repair, Gamma) and unit.repair.shape in range(2, _MOST_STAGES + 1):
        return int(unit.repair.shape), 1 / unit.repair.scale
    return None


def _at_stage(state: State, unit: int, stage: int) -> State:
    return state._replace(stages=(*state.stages[:unit], stage, *state.stages[unit + 1 :]))


@dataclass(slots=True)
class _Branch:
    """One way in which an event is going. `common_starts` has each beta cause's draw for this event."""

    weight: float
    conditions: list[int]
    holders: list[int]
    orders: list[int]
    started: frozenset[int] = frozenset()
    common_starts: tuple[tuple[int, bool], ...] = ()

    def fork(self, share: float) -> "_Branch":
        """Splits off this share of the weight."""
        lists = self.conditions[:], self.holders[:], self.orders[:]
        other = _Branch(self.weight * share, *lists, self.started, self.common_starts)
        self.weight *= 1 - share
        return other


@dataclass(frozen=True)
class Shock:
    """It fails its good units at once: all, or only those that are `working` or that are not."""

    units: list[int]
    rate: float
    hidden: float
    working: bool | None = None

    def struck(self, at_work: dict[int, bool]) -> list[int]:
        return [unit for unit in self.units if unit in at_work and self.working in (None, at_work[unit])]


class Rules:
    """Those methods that give outcomes multiply their chances by a `weight`."""

    def __init__(self, layout: Layout) -> None:
        self._layout, self._dynamics = layout, Dynamics(layout)
        rates = [unit.fails_by_itself and unit.as_spare().constant_rates() for unit in layout.units]
        self._rates = [each or (0.0, 0.0) for each in rates]
        self._repairs = [repair_stages(unit) or (1, 0.0) for unit in layout.units]
        self._coverages = [sorted({test.coverage for test in unit.tests} - {0}) for unit in layout.units]
        self._first_come = [shop for shop in layout.workshops if shop.first_come]
        in_shops = {unit for shop in layout.workshops for unit in shop.units}
        self._never_waiting = [unit for unit in layout.repairable if unit not in in_shops]
        self.shocks = self.shocks_of(layout)
        self._failures = [
            {at_work: self._own_failures(unit, at_work) for at_work in (False, True)}
            for unit in range(len(layout.units))
        ]
        self._watched_places = [(name, place) for name, place in layout.place_number.items() if name in layout.leaves]
        self._watched_orders = [(name, order) for name, order in layout.order_number.items() if name in layout.leaves]
        self._watched_units = [unit.name in layout.leaves for unit in layout.units]
        self._terms = series_terms(layout.logic)
        self._terms_of: dict[str, set[int]] = defaultdict(set)
        for number, term in enumerate(self._terms):
            for name in names_in(term):
                self._terms_of[name].add(number)
        self._last_armed: tuple[State | None, tuple[int, ...]] = None, ()
        self._fatal: dict[Pattern, bool] = {}
        self._train_up: dict[tuple[int, tuple[bool, ...]], bool] = {}
        self._moves: dict[tuple[State, Away, Runs], list[tuple[float, State]]] = {}

    @staticmethod
    def shocks_of(layout: Layout) -> list[Shock]:
        shocks = []
        for cause, units in zip(layout.causes, layout.struck, strict=True):
            if cause.beta:
                like = layout.units[units[0]]
                working, waiting = like.as_spare().constant_rates() or (0, 0)
                shocks.append(Shock(units, cause.beta * working, like.hidden, working=True))
                shocks.append(Shock(units, cause.beta * waiting, like.standby_hidden, working=False))
            else:
                shocks.append(Shock(units, cause.rate or 0, cause.hidden))
        return shocks

    def start(self) -> State:
        firsts = tuple(entries[0] for entries in self._layout.lists)
        stages = (0,) * len(self._repairs) if any(count > 1 for count, _ in self._repairs) else ()
        orders = (OPEN,) * len(self._layout.orders)
        return State((GOOD,) * len(self._layout.units), firsts, ((),) * len(self._first_come), stages, orders)

    def failed_at_start(self) -> Iterator[tuple[int, float]]:
        """Those that may fail at time 0, in their listed order, and the chance of each."""
        return (
            (number, unit.failed_at_start) for number, unit in enumerate(self._layout.units) if unit.failed_at_start
        )

    def down(self, state: State, away: Away) -> Pattern | None:
        """The leaves that are down; None if that, or an uncovered failure, stops the system."""
        if UNCOVERED in state.conditions:
            return None
        layout = self._layout
        out = away.union(unit for unit, condition in enumerate(state.conditions) if condition != GOOD)
        names = [layout.units[unit].name for unit in out if self._watched_units[unit]]
        names += [name for name, order in self._watched_orders if state.orders[order] == DOWN]
        for name, place in self._watched_places:
            entry = state.holders[place]
            if entry in layout.compound:  # it would have been let go if it were down
                continue
            if entry == EMPTY or not self._enough(entry, [unit not in out for unit in layout.members[entry]]):
                names.append(name)
        down = frozenset(names)
        if down not in self._fatal:
            terms, known = {term for name in down for term in self._terms_of[name]}, dict.fromkeys(down, False)
            self._fatal[down] = any(settled(self._terms[term], known) is False for term in terms)
        return None if self._fatal[down] else down

    def culprits(self, state: State, away: Away) -> Culprits:
        layout, branch = self._layout, _Branch(1.0, list(state.conditions), list(state.holders), list(state.orders))
        faults = {layout.units[unit].name: Fault.ON_TEST for unit in away}
        for unit, condition in zip(layout.units, state.conditions, strict=True):
            if condition != GOOD:
                faults[unit.name] = Fault.UNCOVERED if condition == UNCOVERED else Fault.FAILED
        for position, holder, entries in zip(layout.positions, state.holders, layout.lists, strict=True):
            idle = (entry for entry in entries if entry not in state.holders)
            if holder == EMPTY and position.switch_failure and any(self._ready(branch, entry, away) for entry in idle):
                faults[position.name] = Fault.SWITCH
        return frozenset(faults.items())

    def moves(self, state: State, away: Away, alike: Runs = ()) -> list[tuple[float, State]]:
        """The rate of each way out of a state. In each run of units that are `alike` and always at work, the first
        good one fails for all."""
        if (state, away, alike) not in self._moves:
            moves: list[tuple[float, State]] = []
            for unit in self.in_repair(state):
                count, rate = self._repairs[unit]
                if count > 1 and state.stages[unit] + 1 < count:
                    moves.append((rate, _at_stage(state, unit, state.stages[unit] + 1)))
                else:
                    moves += self.after_repair(_at_stage(state, unit, 0) if count > 1 else state, away, unit, rate)
            if self._layout.fail_while_down or self.down(state, away) is not None:
                moves += self._breakdowns(state, away, alike)
            self._moves[state, away, alike] = moves
        return self._moves[state, away, alike]

    def across_tests(
        self, state: State, before: Away, finding: dict[int, float], between: Away, after: Away
    ) -> Iterator[tuple[float, State]]:
        """The chance of each outcome, where tests end and leave `between` away, and then others begin.
        `finding` has the greatest coverage of the tests that end on each unit."""
        conditions = list(state.conditions)
        for unit, coverage in finding.items():
            beyond, levels = conditions[unit] - HIDDEN, self._coverages[unit]
            if 0 <= beyond < len(levels) and levels[beyond] <= coverage:
                conditions[unit] = FAILED
        ended: Iterable[tuple[float, State]] = [(1.0, state)]
        if before != between or tuple(conditions) != state.conditions:
            ended = self._event(state, 1.0, conditions, between, sorted(before - between))
        for chance, middle in ended:
            yield from (
                self._event(middle, chance, list(middle.conditions), after) if after != between else [(chance, middle)]
            )

    def can_be_found(self, unit: int, condition: int) -> bool:
        return condition - HIDDEN < len(self._coverages[unit])

    def in_repair(self, state: State) -> list[int]:
        units = [unit for unit in self._never_waiting if state.conditions[unit] in _KNOWN]
        for shop in self._layout.workshops:
            if not shop.first_come:
                units += [unit for unit in shop.units if state.conditions[unit] in _KNOWN][: shop.crews]
        for shop, queue in zip(self._first_come, state.queues, strict=True):
            units += queue[: shop.crews]
        return sorted(units)

    def at_work(self, state: State, away: Away) -> dict[int, bool]:
        """For each good unit."""
        layout, working = self._layout, set(state.holders)
        if layout.train_around:
            working -= {state.holders[place] for place in self._dynamics.waiting_places(state.holders)}
        return {
            unit: layout.always_at_work[unit] or (layout.entry_of[unit] in working and unit not in away)
            for unit, condition in enumerate(state.conditions)
            if condition == GOOD
        }

    def after_repair(self, state: State, away: Away, unit: int, weight: float) -> Iterator[tuple[float, State]]:
        conditions = list(state.conditions)
        conditions[unit] = GOOD
        queues = tuple(tuple(each for each in queue if each != unit) for queue in state.queues)
        return self._event(state._replace(queues=queues), weight, conditions, away, [unit])

    def after_failure(
        self, state: State, away: Away, unit: int, working: bool, weight: float
    ) -> Iterator[tuple[float, State]]:
        for share, condition in self._failures[unit][working]:
            conditions = list(state.conditions)
            conditions[unit] = condition
            if not self._dynamics.out_of_turn(conditions):
                yield from self._event(state, weight * share, conditions, away)

    def _breakdowns(self, state: State, away: Away, alike: Runs) -> Iterator[tuple[float, State]]:
        at_work = self.at_work(state, away)
        stands_for = dict.fromkeys(at_work, 1)
        for run in alike:
            if good := [unit for unit in run if unit in at_work]:
                stands_for |= dict.fromkeys(good, 0) | {good[0]: len(good)}
        for unit, working in at_work.items():
            if rate := stands_for[unit] * self._layout.own_share(unit) * self._rates[unit][0 if working else 1]:
                yield from self.after_failure(state, away, unit, working, rate)
        for shock in self.shocks:
            if shock.rate and (struck := shock.struck(at_work)):
                yield from self.after_shock(state, away, struck, shock.hidden, shock.rate)

    def _own_failures(self, unit: int, at_work: bool) -> list[tuple[float, int]]:
        """The chance that a failure of its own leaves it in each condition."""
        data = self._layout.units[unit]
        covered, hidden = (data.coverage, data.hidden) if at_work else (data.standby_coverage, data.standby_hidden)
        failures = [(covered * (1 - hidden), FAILED), (1 - covered, UNCOVERED)]
        failures += [(covered * hidden * share, HIDDEN + beyond[0]) for share, beyond in self._depths([unit])]
        return [(share, condition) for share, condition in failures if share]

    def _depths(self, units: Sequence[int]) -> Iterator[tuple[float, list[int]]]:
        """The ranges of depth that the units' tests tell apart: the width of each, and for each unit how many
        of its coverages fall short of it."""
        for low, high in pairwise(sorted({0.0, 1.0, *(level for unit in units for level in self._coverages[unit])})):
            yield high - low, [sum(level <= low for level in self._coverages[unit]) for unit in units]

    def after_shock(
        self, state: State, away: Away, units: list[int], hidden: float, weight: float
    ) -> Iterator[tuple[float, State]]:
        outcomes = [(1 - hidden, [FAILED] * len(units))]
        outcomes += [(hidden * share, [HIDDEN + each for each in beyond]) for share, beyond in self._depths(units)]
        for share, struck in outcomes:
            conditions = list(state.conditions)
            for unit, condition in zip(units, struck, strict=True):
                conditions[unit] = condition
            if share:
                yield from self._event(state, weight * share, conditions, away)

    def _event(
        self, state: State, weight: float, conditions: list[int], away: Away, returning: Iterable[int] = ()
    ) -> Iterator[tuple[float, State]]:
        """The units have come into these conditions. Positions call, then these units return, and then
        dependencies act."""
        branches = self._calls(_Branch(weight, conditions, list(state.holders), list(state.orders)), away)
        for unit in returning:
            returned = [each for branch in branches for each in self._return(branch, unit, away)]
            branches = [each for branch in returned for each in self._calls(branch, away)]
        if self._layout.dependencies:
            armed = self._armed(state)
            branches = [each for branch in branches for each in self._dependents(branch, armed, away)]
        for branch in branches:
            if branch.weight:
                queues = self._queued(state.queues, branch.conditions) if self._first_come else ()
                yield (
                    branch.weight,
                    State(tuple(branch.conditions), tuple(branch.holders), queues, state.stages, tuple(branch.orders)),
                )

    def _armed(self, state: State) -> tuple[int, ...]:
        if self._last_armed[0] is not state:  # all events of one state come together
            self._last_armed = state, self._dynamics.armed(state.conditions, state.holders, state.orders)
        return self._last_armed[1]

    def _dependents(self, branch: _Branch, armed: tuple[int, ...], away: Away) -> list[_Branch]:
        """The first of the `armed` dependencies whose trigger is down fails its units, one by one; and so on."""
        layout = self._layout
        for number in armed:
            trigger, units, probability = layout.dependencies[number]
            if self._dynamics.works(trigger, branch.conditions, branch.holders, branch.orders):
                continue
            spared, struck = [branch.fork(1 - probability)] if probability < 1 else [], [branch]
            for unit in (layout.number[name] for name in units):
                for each in struck:
                    if each.conditions[unit] == GOOD:
                        each.conditions[unit] = FAILED
                struck = [after for each in struck for after in self._calls(each, away)]
            left = tuple(each for each in armed if each != number)
            return [after for each in (*struck, *spared) for after in self._dependents(each, left, away)]
        return [branch]

    def _queued(self, queues: tuple[tuple[int, ...], ...], conditions: list[int]) -> tuple[tuple[int, ...], ...]:
        longer = []
        for shop, queue in zip(self._first_come, queues, strict=True):
            units = [*queue, *[unit for unit in shop.units if conditions[unit] in _KNOWN and unit not in queue]]
            longer.append((*sorted(units[: shop.crews]), *units[shop.crews :]))  # no order among those in repair
        return tuple(longer)

    def _enough(self, entry: int, members: list[bool]) -> bool:
        """Whether an entry works, given which of its members do."""
        layout = self._layout
        if entry < len(layout.units):
            return members[0]
        key = entry, tuple(members)
        if key not in self._train_up:
            names = (layout.units[unit].name for unit in layout.members[entry])
            self._train_up[key] = holds(layout.train_logic[entry], dict(zip(names, members, strict=True)))
        return self._train_up[key]

    def _ready(self, branch: _Branch, entry: int, away: Away) -> bool:
        if entry < len(branch.conditions):
            return branch.conditions[entry] not in _KNOWN and entry not in away
        if entry in self._layout.compound:
            logic = self._layout.train_logic[entry]
            return self._dynamics.works(logic, branch.conditions, branch.holders, branch.orders)
        members = self._layout.members[entry]
        return self._enough(entry, [branch.conditions[unit] not in _KNOWN and unit not in away for unit in members])

    def _calls(self, branch: _Branch, away: Away) -> list[_Branch]:
        branches = [branch]
        for places, orders in self._layout.levels:
            branches = [each for branch in branches for each in self._calls_of(places, branch, away)]
            for each in branches if orders else ():
                self._dynamics.decide(orders, each.conditions, each.holders, each.orders)
        return branches

    def _calls_of(self, places: list[int], branch: _Branch, away: Away) -> list[_Branch]:
        holders = branch.holders
        calling = [at for at in places if holders[at] != EMPTY and not self._ready(branch, holders[at], away)]
        if not calling:
            return [branch]
        for place in calling:
            branch.holders[place] = EMPTY
        branches = [branch]
        for place in calling:
            branches = [each for branch in branches for each in self._call(branch, place, away)]
        return branches

    def _call(self, branch: _Branch, place: int, away: Away) -> list[_Branch]:
        stuck = self._layout.positions[place].switch_failure
        done, searching = [branch.fork(stuck)] if stuck else [], [branch]
        for entry in self._layout.lists[place]:
            still = []
            for each in searching:
                if entry in each.holders or not self._ready(each, entry, away):
                    still.append(each)
                    continue
                for started in self._start(each, self._layout.members[entry], away):
                    if self._ready(started, entry, away):
                        started.holders[place] = entry
                        done.append(started)
                    else:
                        still.append(started)
            searching = still
        return done + searching

    def _return(self, branch: _Branch, unit: int, away: Away) -> list[_Branch]:
        entry = self._layout.entry_of[unit]
        if not self._ready(branch, unit, away):
            return [branch]
        if entry not in branch.holders:
            return self._offer(branch, entry, away)
        joins_train = entry != unit and unit not in branch.started
        return self._start(branch, [unit], away) if joins_train else [branch]

    def _offer(self, branch: _Branch, entry: int, away: Away) -> list[_Branch]:
        layout, homes = self._layout, self._layout.homes[entry]
        places = [place for place in homes if branch.holders[place] == EMPTY] or [
            place
            for place in homes
            if layout.positions[place].switch_back
            and layout.lists[place].index(entry) < layout.lists[place].index(branch.holders[place])
        ]
        if not (places and self._ready(branch, entry, away)):
            return [branch]
        branches = []
        for started in self._start(branch, layout.members[entry], away):
            displaced = EMPTY
            if self._ready(started, entry, away):
                displaced, started.holders[places[0]] = started.holders[places[0]], entry
            branches += [started] if displaced == EMPTY else self._offer(started, displaced, away)
        return branches

    def _start(self, branch: _Branch, units: Sequence[int], away: Away) -> list[_Branch]:
        branch.started |= frozenset(units)
        starting = [u for u in units if not self._layout.always_at_work[u] and self._ready(branch, u, away)]
        branches = [branch]
        for unit in starting:
            branches = [each for branch in branches for each in self._start_unit(branch, unit)]
        return [each for each in branches if each.weight]

    def _start_unit(self, branch: _Branch, unit: int) -> list[_Branch]:
        layout, chance = self._layout, self._layout.units[unit].start_failure
        if branch.conditions[unit] != GOOD:  # a start shows a hidden failure
            branch.conditions[unit] = FAILED
            return [branch]
        if not chance:
            return [branch]
        if (cause := layout.beta_cause.get(unit)) is not None:
            common = chance * (layout.causes[cause].beta or 0)
            if (all_fail := dict(branch.common_starts).get(cause)) is None:
                struck = branch.fork(common)
                struck.common_starts += ((cause, True),)
                branch.common_starts += ((cause, False),)
                return [*self._start_unit(struck, unit), *self._start_unit(branch, unit)]
            chance = 1.0 if all_fail or common == 1 else (chance - common) / (1 - common)
        failed = branch.fork(chance)
        failed.conditions[unit] = FAILED
        return [failed, branch]
