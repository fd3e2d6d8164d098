"""Many paths through a block's graph, with the clocks that say when their next events come."""

from collections.abc import Callable
from dataclasses import dataclass, fields

import numpy as np

from ....numerics.arrays import Bools, Floats, Ints
from ....numerics.calendar import SAME_MOMENT, Calendar
from ...base.standby import Spare
from ..exact.rules import Rules
from ..structure.layout import Layout
from .graph import OFF, WAITING, WORKING, Graph

WINDOW_ENDS = -1  # an event, beside those of the graph
_JUST_LATER = 0.01  # of a mean life, since a hazard may be infinite at 0
_SURE = 700.0  # a cumulative hazard


@dataclass
class Paths:
    """Arrays with a row for each path. `left` is what remains of each unit's repair, and NaN before that is drawn.
    `age` is the age that it works at, and `old` its time since new; they have no columns if nothing wears out."""

    state: Ints
    now: Floats
    window: Ints
    moment: Ints  # the number of the calendar's next one
    replicate: Ints
    weight: Floats
    unfailed: Bools
    left: Floats
    age: Floats
    old: Floats

    def __len__(self) -> int:
        return len(self.state)

    def take(self, rows: Ints) -> "Paths":
        return Paths(*(column.take(rows, axis=0) for column in vars(self).values()))

    @classmethod
    def joined(cls, several: list["Paths"]) -> "Paths":
        return cls(*(np.concatenate([getattr(each, field.name) for each in several]) for field in fields(cls)))


class Clocks:
    """`edges` are the ends of the windows of time, from 0."""

    def __init__(self, layout: Layout, graph: Graph, calendar: Calendar | None, edges: Floats) -> None:
        self._layout, self._graph, self._calendar, self._edges = layout, graph, calendar, edges
        count = len(layout.units)
        self._own = np.array([layout.own_share(unit) for unit in range(count)])
        self._rates = np.zeros((3, graph.first_repair))
        self._rates[WORKING, count:] = [shock.rate for shock in Rules.shocks_of(layout)]
        wearing: dict[Spare, list[int]] = {}
        for number, unit in enumerate(layout.units):
            if rates := unit.as_spare().constant_rates():
                self._rates[[WORKING, WAITING], number] = self._own[number] * np.array(rates)
            else:
                wearing.setdefault(unit.as_spare(), []).append(number)
        self._wearing = list(wearing.items())
        self._kind = np.full(graph.first_repair, -1)
        for kind, (_, units) in enumerate(self._wearing):
            self._kind[units] = kind
        kinds = list(dict.fromkeys(calendar.moments)) if calendar else []
        self._moment_events = graph.first_moment + np.array(
            [kinds.index(m) for m in (calendar.moments if calendar else ())]
        )

    def started(self, count: int, replicates: int) -> Paths:
        units, zeros = len(self._layout.units), np.zeros(count, dtype=np.intp)
        age, old = np.zeros((2, count, units if self._wearing else 0))
        replicate, weight = np.arange(count) * replicates // count, np.full(count, 1 / count)
        unfailed, left = np.ones(count, dtype=bool), np.full((count, units), np.nan)
        return Paths(zeros, np.zeros(count), zeros.copy(), zeros.copy(), replicate, weight, unfailed, left, age, old)

    def next_due(self, paths: Paths) -> tuple[Floats, Ints]:
        """When the next repair, moment or window ends, and that event."""
        left = np.where(self._graph.in_repair[paths.state], paths.left, np.inf)
        unit = left.argmin(axis=1)
        when, edge = paths.now + left[np.arange(len(paths)), unit], self._edges[paths.window + 1]
        event = np.where(when <= edge, self._graph.first_repair + unit, WINDOW_ENDS)
        when = np.minimum(when, edge)
        if self._calendar:
            time, segment = self._calendar.numbered(paths.moment)
            # A test that falls on a window's end belongs to that window.
            first = np.where(event == WINDOW_ENDS, time <= when * (1 + SAME_MOMENT), time < when)
            first &= self._graph.awaits_test[paths.state]
            when = np.where(first, np.clip(time, paths.now, when), when)
            event = np.where(first, self._moment_events[segment], event)
        return when, event

    def exposures(self, paths: Paths, spans: Floats) -> Floats:
        """The cumulative hazard of each failure and shock over these spans; shape (paths, events)."""
        modes = self._graph.modes[paths.state]
        levels = self._rates[modes, np.arange(modes.shape[1])] * spans[:, None]
        for spare, units in self._wearing:
            own, age, old = modes[:, units], paths.age[:, units], paths.old[:, units]
            used = np.where(own == WORKING, _growth(spare.life.cumulative_hazard, age, spans), 0)
            levels[:, units] = np.where(own == WAITING, _growth(spare.wear, old, spans), used) if spare.factor else used
        return np.asarray(levels)

    def frailties(self, paths: Paths) -> Floats:
        """Each unit's hazard at work at its present age, over its usual one; 1 where nothing wears out."""
        ratios = np.ones(paths.left.shape)
        for spare, units in self._wearing:
            mean = spare.life.mean_time()
            ratios[:, units] = mean * spare.life.hazard(paths.age[:, units] + _JUST_LATER * mean)
        return ratios

    def spans(self, paths: Paths, rows: Ints, events: Ints, levels: Floats) -> Floats:
        """How long it takes these paths' events to reach these cumulative hazards."""
        modes = self._graph.modes[paths.state[rows], events]
        spans = levels / self._rates[modes, events]
        for kind, (spare, _) in enumerate(self._wearing):
            mine = self._kind[events] == kind
            at = np.flatnonzero(mine & (modes == WORKING))
            age = paths.age[rows[at], events[at]]
            spans[at] = spare.life.next_event(age, levels[at]) - age
            if spare.factor and len(at := np.flatnonzero(mine & (modes == WAITING))):
                old = paths.old[rows[at], events[at]]
                spans[at] = spare.standby_failure(old, levels[at]) - old
        return np.asarray(np.fmax(spans, 0))

    def advance(self, paths: Paths, when: Floats) -> None:
        spans, paths.now = when - paths.now, when
        paths.left = paths.left - np.where(self._graph.in_repair[paths.state], spans[:, None], 0)
        for spare, units in self._wearing:
            modes, age, old = self._graph.modes[paths.state][:, units], paths.age[:, units], paths.old[:, units]
            older = old + np.where(modes == OFF, 0, spans[:, None])
            age = older if spare.aging == "full" else age + np.where(modes == WORKING, spans[:, None], 0)
            if spare.aging == "partial" and spare.factor and (waiting := modes == WAITING).any():
                worn = (
                    spare.life.cumulative_hazard(age[waiting]) + spare.wear(older[waiting]) - spare.wear(old[waiting])
                )
                age[waiting] = np.fmax(spare.life.time_at(np.fmax(worn, 0)), age[waiting])
            paths.age[:, units], paths.old[:, units] = age, older

    def jump(self, paths: Paths, events: Ints, outcomes: Ints) -> None:
        """The paths are at their events, none of which is the end of a window."""
        graph = self._graph
        repaired = np.flatnonzero((events >= graph.first_repair) & (events < graph.first_moment))
        units = events[repaired] - graph.first_repair
        paths.left[repaired, units] = np.nan
        if self._wearing:
            paths.age[repaired, units] = paths.old[repaired, units] = 0
        if self._calendar:
            paths.moment = paths.moment + (events >= graph.first_moment)
            if len(idle := np.flatnonzero(~graph.awaits_test[paths.state])):  # these have let the tests go by
                paths.moment[idle] = self._calendar.next_number(paths.now[idle])
        paths.state = graph.targets[outcomes]
        if (orders := graph.orders(outcomes)) is not None:
            rows = np.arange(len(paths))[:, None]
            paths.left = paths.left[rows, orders]
            if self._wearing:
                paths.age, paths.old = paths.age[rows, orders], paths.old[rows, orders]

    def new_repairs(self, paths: Paths) -> tuple[Ints, Ints]:
        """The paths and units whose repair has begun, and is still to be drawn."""
        rows, units = np.nonzero(self._graph.in_repair[paths.state] & np.isnan(paths.left))
        return rows, units


def _growth(cumulative: Callable[[Floats], Floats], since: Floats, spans: Floats) -> Floats:
    """A life that is long over has no hazard left to subtract, and ends at once."""
    return np.asarray(
        np.nan_to_num(np.maximum(cumulative(since + spans[:, None]) - cumulative(since), 0), nan=_SURE, posinf=_SURE)
    )
