"""A part whose times are all exponential, as a Markov chain on where each unit is."""

from collections.abc import Iterator
from functools import partial
from itertools import takewhile

import numpy as np

from ....errors import LimitError
from ....numerics.arrays import Floats
from ....numerics.lazy import lazy
from ....numerics.markov import constant_rates as markov
from ..structure.layout import FAILED, FREE, UNCOVERED, Layout
from ..structure.logic import settled
from .part import Chances, Pattern

MOST_STATES = 1000
State = tuple[int, ...]
_STOPPED: State = ()


def is_exponential(layout: Layout) -> bool:
    return all(
        unit.as_spare().constant_rates() and (not unit.repair or unit.repair.constant_rate()) for unit in layout.units
    )


class ChainPart:
    """With `first_failure`, or without repair, all states in which this part has taken the system
    down are one absorbing state. Raises LimitError past `MOST_STATES`."""

    method, error = "markov_chain", 1e-10

    def __init__(self, layout: Layout, *, first_failure: bool) -> None:
        self.layout, self._absorbing = layout, first_failure or not layout.repairable
        self._failing = [unit.as_spare().constant_rates() or (0.0, 0.0) for unit in layout.units]
        self._twins = _twins(layout, self._absorbing)
        self._fatal: dict[Pattern, bool] = {}
        states, self._links = self._explore()
        downs = [self._down(state) for state in states]
        self.patterns = list(dict.fromkeys(down for down in downs if down is not None))
        column = {pattern: index for index, pattern in enumerate([*self.patterns, None])}
        self._sums = np.eye(len(column))[[column[down] for down in downs]]
        self._intact = np.array(
            [bool(s) and min(s) >= FREE and set(range(len(layout.positions))) <= set(s) for s in states]
        )
        self._stopped = np.array([state == _STOPPED for state in states])

    def chances(self, times: Floats) -> Chances:
        return self._summed(self._transient(times))

    def long_run(self) -> Chances:
        return self._summed(markov.long_run(self._rates)[None])

    def _summed(self, states: Floats) -> Chances:
        sums, slopes = (states @ self._sums).T, (states @ self._flows).T
        return Chances(sums[:-1], sums[-1], states @ self._intact, slopes[:-1], slopes[-1])

    @lazy
    def _rates(self) -> Floats:
        rates = np.zeros((len(self._sums),) * 2)
        for source, target, rate in self._links:
            rates[source, target] += rate
        return rates

    @lazy
    def _transient(self) -> markov.Transient:
        return markov.Transient(self._rates, self._stopped)

    @lazy
    def _flows(self) -> Floats:
        """From each state into each other pattern, and as much out of its own."""
        outward = self._rates @ self._sums * (1 - self._sums)
        return np.asarray(outward - self._sums * outward.sum(axis=1, keepdims=True))

    def _explore(self) -> tuple[list[State], list[tuple[int, int, float]]]:
        states, links = [self._canonical(list(self.layout.start))], []
        numbers = {states[0]: 0}
        for source, state in enumerate(states):
            for rate, after in self._moves(state) if state else ():
                target = self._canonical(after)
                if rate and target != state:
                    if numbers.setdefault(target, len(states)) == len(states):
                        states.append(target)
                    links.append((source, numbers[target], rate))
                if len(states) > MOST_STATES or len(links) > 100 * MOST_STATES:
                    raise LimitError(f"its Markov chain would pass {MOST_STATES:,} states")
        return states, links

    def _canonical(self, places: list[int]) -> State:
        for twins in self._twins:
            for unit, place in zip(twins, sorted(places[twin] for twin in twins), strict=True):
                places[unit] = place
        return _STOPPED if self._absorbing and self._down(tuple(places)) is None else tuple(places)

    def _down(self, state: State) -> Pattern | None:
        """The leaves that are down; None if that, or an uncovered failure, stops the system."""
        if not state or UNCOVERED in state:
            return None
        layout, places = self.layout, self.layout.place_number
        down = frozenset(
            name
            for name in layout.leaves
            if (places[name] not in state if name in places else state[layout.number[name]] < FREE)
        )
        if down not in self._fatal:
            self._fatal[down] = settled(layout.logic, dict.fromkeys(down, False)) is False
        return None if self._fatal[down] else down

    def _moves(self, state: State) -> Iterator[tuple[float, list[int]]]:
        layout = self.layout
        for unit in [unit for unit in layout.repairable if state[unit] < FREE][: layout.crews]:
            after, repair = list(state), layout.units[unit].repair
            after[unit] = next((place for place in layout.homes[unit] if place not in state), FREE)
            yield (repair and repair.constant_rate()) or 0.0, after
        if not layout.fail_while_down and self._down(state) is None:
            return
        for unit, place in enumerate(state):
            if place >= FREE:
                working = place >= 0 or layout.runs_when_free[unit]
                rate = self._failing[unit][not working]
                covered = layout.units[unit].coverage if working else layout.units[unit].standby_coverage
                yield from self._fail(state, [unit], FAILED, rate * covered)
                yield from self._fail(state, [unit], UNCOVERED, rate * (1 - covered))
        for cause, units in zip(layout.causes, layout.struck, strict=True):
            yield from self._fail(state, [unit for unit in units if state[unit] >= FREE], FAILED, cause.rate)

    def _fail(self, state: State, units: list[int], kind: int, rate: float) -> Iterator[tuple[float, list[int]]]:
        after = [kind if unit in units else place for unit, place in enumerate(state)]
        if rate:
            yield from self._refill(after, sorted(state[unit] for unit in units if state[unit] >= 0), rate)

    def _refill(self, state: list[int], emptied: list[int], rate: float) -> Iterator[tuple[float, list[int]]]:
        if not emptied:
            yield rate, state
            return
        place, *later = emptied
        spare = next((unit for unit in self.layout.lists[place] if state[unit] == FREE), None)
        stuck = 1.0 if spare is None else self.layout.positions[place].switch_failure
        if stuck < 1:
            yield from self._refill(
                [place if unit == spare else at for unit, at in enumerate(state)], later, rate * (1 - stuck)
            )
        if stuck > 0:
            yield from self._refill(state, later, rate * stuck)


def _twins(layout: Layout, absorbing: bool) -> list[list[int]]:
    """Runs of units that can swap names without changing anything. States that differ so are one."""

    def alike(a: int, b: int) -> bool:
        one, other = layout.units[a], layout.units[b]
        return (
            one.model_copy(update={"name": other.name}) == other
            and not (layout.runs_when_free[a] or layout.runs_when_free[b])
            and layout.homes[a] == layout.homes[b]
            and all((a in units) == (b in units) for units in layout.struck)
            # Crews go by the order of names, which matters if only one of two failures is uncovered.
            and (absorbing or not layout.crews_bind or min(one.coverage, one.standby_coverage) == 1)
        )

    def together(run: list[int]) -> bool:
        """No list prefers some other unit to one of them but not to another."""
        places = [[layout.lists[home].index(unit) for unit in run] for home in layout.homes[run[0]]]
        return all(max(each) - min(each) < len(run) for each in places)

    runs, first = [], 0
    while first < len(layout.units):
        run = [first, *takewhile(partial(alike, first), range(first + 1, len(layout.units)))]
        while not together(run):
            run.pop()
        runs.append(run)
        first += len(run)
    return [run for run in runs if len(run) > 1]
