"""A rough chance that a state leads to an outage, and for how long, by which branches are chosen.

Each good unit is taken to fail, by itself, within the time that the present trouble lasts. A poor guess costs
accuracy, which the replicates then show, but it never biases an estimate.
"""

from collections.abc import Callable

import numpy as np

from ....numerics.arrays import Floats, Ints
from ..components import Unit
from ..exact.rules import EMPTY, GOOD, HIDDEN, Rules
from ..structure.layout import Layout
from ..structure.logic import Logic, series_terms
from .graph import WORKING, Graph

_MOST_CHANCE = 0.5  # for a good unit
_LEAST, _STEP = 1e-200, 0.01
_LONGEST_CASCADE = 6
_MOST_POWER = 4.0
_LONGER = 3.0  # repairs, to see how fast a chance grows with them
_STEEP = 1.3  # the power of the repair time with which an outage grows likelier, past which that counts
_CELLS_AT_ONCE = 2_000_000


def time_unseen(unit: Unit, longest: float) -> float:
    """How long a hidden failure waits for a test, on average; `longest` for one that none finds."""
    wait, reached = 0.0, 0.0
    for test in sorted(unit.tests, key=lambda test: test.interval):
        wait += max(test.coverage - reached, 0) * test.interval / 2
        reached = max(reached, test.coverage)
    return wait + (1 - reached) * longest


class Importance:
    """For each state, a column for each failure and shock that may come next, and a last one for the state itself."""

    def __init__(self, layout: Layout, graph: Graph, longest: float) -> None:
        self._layout, self._graph, units = layout, graph, layout.units
        self._shocks = Rules.shocks_of(layout)
        spares = [unit.as_spare() for unit in units]
        # A spare that several positions share can be called by any of them.
        self._rates = np.array(
            [
                max(len(layout.homes[entry]), 1) / each.life.mean_time()
                for entry, each in zip(layout.entry_of, spares, strict=True)
            ]
        )
        self._standby_rates = np.array([each.factor / each.waiting.mean_time() for each in spares])
        self._repair = np.array([min(unit.repair.mean_time(), longest) if unit.repair else longest for unit in units])
        self._unseen = np.array([time_unseen(unit, longest) for unit in units])
        self._start = np.array([unit.start_failure for unit in units])
        self._hidden = np.array([(unit.standby_hidden, unit.hidden) for unit in units]).T
        self._uncovered = 1 - np.array([(unit.standby_coverage, unit.coverage) for unit in units]).T
        self._outage = np.array([max((test.duration for test in unit.tests), default=0) for unit in units])
        self._testing = np.array([sum(1 / test.interval for test in unit.tests if test.duration) for unit in units])
        in_series = all(isinstance(term, str) for term in series_terms(layout.logic))
        self._shared = np.array([len(layout.homes[entry]) > 1 and not in_series for entry in layout.entry_of])
        self._struck = np.vstack([np.eye(len(units)), np.zeros((len(self._shocks) + 1, len(units)))]).astype(bool)
        for row, shock in enumerate(self._shocks, len(units)):
            self._struck[row, shock.units] = True
        self._early_power = np.array([_early_power(layout, unit, self._repair.max()) for unit in range(len(units))])
        self._known = np.full((0, 3, len(self._struck)), np.nan)
        self.is_steep = True
        self.is_steep = layout.recovers and bool(self.of(np.zeros(1, dtype=np.intp))[2].max() > _STEEP)

    def of(self, states: Ints) -> tuple[Floats, Floats, Floats]:
        """The chances; the times that the trouble lasts; and if it `is_steep`, the power of the repair times with
        which the chances grow. Each is (states, columns)."""
        self._known = np.pad(
            self._known, ((0, len(self._graph) - len(self._known)), (0, 0), (0, 0)), constant_values=np.nan
        )
        if len(new := np.unique(states[np.isnan(self._known[states, 0, 0])])):
            for some in np.array_split(new, len(new) * self._struck.size // _CELLS_AT_ONCE + 1):
                chances, lasts = self._worked_out(some, 1)
                longer = self._worked_out(some, _LONGER)[0] if self.is_steep else chances
                powers = np.maximum(np.log(longer / chances) / np.log(_LONGER), 0)
                self._known[some] = np.stack([chances, lasts, powers], axis=1)
        return self._known[states, 0], self._known[states, 1], self._known[states, 2]

    def states_seen(self) -> int:
        return int(np.isfinite(self._known[:, 0, 0]).sum())

    def _worked_out(self, states: Ints, stretch: float) -> tuple[Floats, Floats]:
        """With repairs that take `stretch` times as long. Arrays are (units, states, columns)."""
        graph, count = self._graph, len(self._layout.units)
        conditions, away = graph.conditions[states].T[..., None], graph.away[states].T[..., None]
        working, struck = (graph.modes[states, :count] == WORKING).T[..., None], self._struck.T[:, None]
        repair, unseen = stretch * self._repair[:, None, None], self._unseen[:, None, None]
        hides = np.where(working, self._hidden[1, :, None, None], self._hidden[0, :, None, None])
        lasting = np.select(
            [conditions >= HIDDEN, conditions != GOOD, away], [repair + unseen, repair, self._outage[:, None, None]]
        )
        lasts = np.maximum(lasting.max(axis=0), np.where(struck, repair + hides * unseen, 0).max(axis=0))
        for column, shock in enumerate(self._shocks, count):
            lasts[:, column] += shock.hidden * self._unseen[shock.units].max()
        # A good unit is down for part of a long trouble only, and can fail again: that is the `excess` of its chance.
        own_time = np.minimum(lasts, repair + hides * unseen) if self._layout.recovers else lasts
        # A spare that is called works until a repair ends, however long it may have waited.
        rates, standby_rates = self._rates[:, None, None], self._standby_rates[:, None, None]
        called = (rates * np.minimum(lasts, repair.max())) ** self._early_power[:, None, None]
        called = called + self._start[:, None, None]
        own = np.where(working, rates * own_time, called + standby_rates * own_time)
        own += self._testing[:, None, None] * np.minimum(lasts, repair.max() + self._outage.max())
        out, holders = (conditions != GOOD) | away | struck, graph.holders[states]
        chances = np.where(out, 1.0, np.minimum(own, _MOST_CHANCE))
        excess = np.where(out, 0.0, np.where(working, rates, standby_rates) * (lasts - own_time))
        chances = self._with_dependents(chances, holders)
        down = self._down(chances, holders)
        if excess.any():  # to first order, since the units are seldom down together twice
            step = _STEP / np.maximum((excess / (chances + _LEAST)).max(axis=0), 1)
            down = down + (self._down(chances + step * excess, holders) - down) / step
        uncovered = np.where(working, self._uncovered[1, :, None, None], self._uncovered[0, :, None, None])
        # A spare may be called, and fail uncovered at work.
        down = down + (chances * ~out * np.maximum(uncovered, self._uncovered[1, :, None, None])).sum(axis=0)
        down = down + (excess * uncovered).sum(axis=0)
        if self._shared.any():  # lost once, they are lost to every position
            lost = self._shared[:, None, None] & ~working
            down = down + np.where(lost, chances, 1).prod(axis=0) * self._down(np.where(lost, 1, chances), holders)
        for shock in self._shocks:
            after = chances.copy()
            after[shock.units] = 1
            down += np.minimum(shock.rate * lasts + self._start[shock.units].max(), 1) * self._down(after, holders)
        for trigger, units, probability in self._layout.dependencies:  # its units fail together, not each by itself
            after = chances.copy()
            after[[self._layout.number[name] for name in units]] = 1
            after = self._with_dependents(after, holders)
            down += probability * self._down(chances, holders, trigger) * self._down(after, holders)
        down[:, :count] += uncovered[..., 0].T
        down[graph.down[states]] = 1
        return np.clip(down, _LEAST, 1), lasts

    def _with_dependents(self, chances: Floats, holders: Ints) -> Floats:
        layout, passed_on = self._layout, chances
        for _ in range(min(len(layout.dependencies), _LONGEST_CASCADE)):
            before, passed_on = passed_on, chances.copy()
            for trigger, units, probability in layout.dependencies:
                passed_on[[layout.number[name] for name in units]] += probability * self._down(before, holders, trigger)
            passed_on = np.minimum(passed_on, 1)
        return passed_on

    def _down(self, chances: Floats, holders: Ints, logic: Logic | None = None) -> Floats:
        """Of the block, or of that logic."""
        layout = self._layout

        def unit(name: str) -> Floats:
            return np.asarray(chances[layout.number[name]])

        entries = [*chances, *(_failing(logic, unit, chances[0]) for logic in layout.train_logic.values())]

        def leaf(name: str) -> Floats:
            if name in layout.number:
                return unit(name)
            place, holder, spares = layout.place_number[name], np.ones_like(chances[0]), np.ones_like(chances[0])
            for entry in layout.lists[place]:
                holds, employed = holders[:, place, None] == entry, (holders == entry).any(axis=1)[:, None]
                holder, spares = (
                    np.where(holds, entries[entry], holder),
                    np.where(employed, spares, spares * entries[entry]),
                )
            lost = holder * np.minimum(spares + layout.positions[place].switch_failure + self._unnoticed(place), 1)
            return np.where(holders[:, place, None] == EMPTY, 1.0, lost)

        return _failing(layout.logic if logic is None else logic, leaf, chances[0])

    def _unnoticed(self, place: int) -> float:
        """A holder that fails unseen calls no spare."""
        layout = self._layout
        units = [unit for entry in layout.lists[place] for unit in layout.members[entry]]
        return max([self._hidden[1, units].max(), *(cause.hidden for cause in layout.causes)])


def _early_power(layout: Layout, number: int, soon: float) -> float:
    """A spare that starts new and wears out fails so soon with this power of the time, not with the first."""
    unit, homes = layout.units[number], layout.homes[layout.entry_of[number]]
    spare = unit.as_spare()
    starts_new = spare.aging == "none" or (spare.aging == "partial" and not spare.factor)
    steps_down = layout.has_test_outages or layout.trains or any(layout.positions[home].switch_back for home in homes)
    if steps_down or not (starts_new and layout.recovers):
        return 1.0
    used, hazard = spare.life.hazards(soon)
    return float(np.clip(soon * hazard / used, 1, _MOST_POWER)) if used > 0 else _MOST_POWER


def _failing(logic: Logic, leaf: Callable[[str], Floats], like: Floats) -> Floats:
    if isinstance(logic, str):
        return leaf(logic)
    if isinstance(logic, bool):
        return np.full_like(like, not logic)
    members = [_failing(member, leaf, like) for member in logic[1]]
    if logic[0] == 1:
        return np.asarray(np.prod(members, axis=0))
    # The chance that at least so many have failed, for each number up to one that is too many.
    at_least = [np.ones_like(like), *np.zeros((len(members) - logic[0] + 1, *like.shape))]
    for member in members:
        for count in range(len(at_least) - 1, 0, -1):
            at_least[count] = at_least[count] + member * (at_least[count - 1] - at_least[count])
    return at_least[-1]
