"""Like units, which a state can count instead of naming: 44 of 48 is then 49 states."""

from collections import Counter, defaultdict
from collections.abc import Hashable, Iterator
from functools import partial
from itertools import takewhile

from ..structure.layout import Layout, Workshop
from ..structure.logic import Logic, names_in
from .rules import EMPTY, State


class Twins:
    """`runs` are units that can swap names without changing anything. So can the positions of each of the `pools`.
    States that differ so are one."""

    def __init__(self, layout: Layout, absorbing: bool, roughly: bool = False) -> None:
        """`roughly` pools positions whose switches can fail too. That overlooks which of two idle units is called,
        which takes a failed switch and a further failure within one repair."""
        self._layout, self._absorbing, self._roughly = layout, absorbing, roughly
        self._shop_of = {unit: shop for shop in layout.workshops for unit in shop.units}
        self._crews = [shop.crews for shop in layout.workshops if shop.first_come]
        ordered = [member for order in layout.orders for member in order.members]
        watched = [*(each.trigger for each in layout.dependencies), *(m for each in layout.sequences for m in each)]
        self._groups = [group for logic in (layout.logic, *ordered) for group in _groups(logic)]
        self._mentions = Counter(name for logic in (layout.logic, *ordered) for name in names_in(logic))
        self._singled_out = {name for logic in (*watched, *layout.train_logic.values()) for name in names_in(logic)}
        self._singled_out.update(*(each.units for each in layout.dependencies))
        self.runs = [run for run in (*self._spares(), *self._voters()) if len(run) > 1]
        self.pools = [pool for pool in self._pools() if len(pool) > 1]

    def __bool__(self) -> bool:
        return bool(self.runs or self.pools)

    def kinds(self) -> int:
        """How many units there are, with each run counted as one."""
        return len(self._layout.units) - sum(len(run) - 1 for run in self.runs)

    def in_order(self, state: State) -> tuple[State, list[int]]:
        """The one state that stands for all like it; and for each of its units, the one that it stands for."""
        places = {entry: place for place, entry in enumerate(state.holders)}
        turns = {unit: turn for queue in state.queues for turn, unit in enumerate(queue)}
        order, stages = list(range(len(state.conditions))), state.stages or (0,) * len(state.conditions)
        for run in self.runs:
            if not (places or any(state.conditions[unit] for unit in run)):
                continue
            # Failed ones first, by their stages and turns; then idle ones; then those at work, by their positions.
            roles = sorted((-state.conditions[u], -stages[u], turns.get(u, 0), places.get(u, EMPTY), u) for u in run)
            for unit, role in zip(run, roles, strict=True):
                order[unit] = role[-1]
        renamed = {old: new for new, old in enumerate(order)}
        queues = [[renamed[unit] for unit in queue] for queue in state.queues]
        holders = [renamed.get(entry, entry) for entry in state.holders]
        for pool in self.pools:
            for place, entry in zip(pool, sorted((holders[place] for place in pool), reverse=True), strict=True):
                holders[place] = entry
        return State(
            tuple(state.conditions[unit] for unit in order),
            tuple(holders),
            tuple((*sorted(queue[:crews]), *queue[crews:]) for queue, crews in zip(queues, self._crews, strict=True)),
            tuple(stages[unit] for unit in order) if state.stages else (),
            state.orders,
        ), order

    def _once(self, name: str) -> bool:
        return self._mentions[name] == 1 and name not in self._singled_out

    def _likeness(self, unit: int) -> Hashable:
        data, causes = self._layout.units[unit], tuple(unit in units for units in self._layout.struck)
        return data.model_copy(update={"name": ""}), causes, self._shop_of.get(unit)

    def _served_alike(self, unit: int) -> bool:
        """Crews that go by priority tell like units apart if their failures differ, or their repairs have a memory."""
        data, shop = self._layout.units[unit], self._shop_of.get(unit)
        if shop is None or shop.first_come:
            return True
        forgets = data.repair is not None and data.repair.constant_rate() is not None
        return forgets and (self._absorbing or min(data.coverage, data.standby_coverage) == 1)

    def _voters(self) -> Iterator[list[int]]:
        """Units that the structure names once, in one group."""
        layout = self._layout
        for members in (each for each in self._groups if len(each) > 1):
            alike = defaultdict(list)
            for unit in sorted(layout.number[name] for name in members if name in layout.number and self._once(name)):
                if not layout.homes[unit] and self._served_alike(unit):
                    alike[self._likeness(unit)].append(unit)
            for units in alike.values():
                yield from _neighbours(units, self._shop_of.get(units[0]))

    def _pools(self) -> Iterator[list[int]]:
        """Positions in one group that share the same entries, with one spare in all, and switches that work."""
        layout = self._layout
        for members in self._groups:
            places = [layout.place_number[name] for name in members if name in layout.place_number and self._once(name)]
            for pool in sorted({tuple(layout.homes[layout.lists[place][0]]) for place in places}):
                entries, positions = set(layout.lists[pool[0]]), [layout.positions[place] for place in pool]
                shared = all(set(layout.lists[place]) == entries for place in pool) and set(pool) <= set(places)
                plain = not any((each.switch_failure and not self._roughly) or each.switch_back for each in positions)
                if (
                    shared
                    and plain
                    and len(entries) <= len(pool) + 1
                    and all(tuple(layout.homes[e]) == pool for e in entries)
                ):
                    for stuck in sorted({each.switch_failure for each in positions}):
                        yield [place for place in pool if layout.positions[place].switch_failure == stuck]

    def _spares(self) -> Iterator[list[int]]:
        first, count = 0, len(self._layout.units)
        while first < count:
            run = [first, *takewhile(partial(self._like_spares, first), range(first + 1, count))]
            while not self._listed_together(run):
                run.pop()
            yield from _neighbours(run, self._shop_of.get(first))
            first += len(run)

    def _like_spares(self, one: int, other: int) -> bool:
        """A call takes the first on its list, so units that age or may have failed unseen are not the same to it."""
        layout = self._layout
        data, homes = layout.units[one], layout.homes[one]
        if not homes or homes != layout.homes[other] or layout.always_at_work[one] or layout.always_at_work[other]:
            return False
        names = {data.name, layout.units[other].name}
        if names & self._singled_out or any(map(self._mentions.__getitem__, names)) or data.failed_at_start:
            return False
        hides = data.hidden or data.standby_hidden or data.tests or any(cause.hidden for cause in layout.causes)
        positions = [layout.positions[home] for home in homes]
        # With one spare in all, and switches that work, a call has no choice.
        no_choice = all(len(each.units) <= len(homes) + 1 and not each.switch_failure for each in positions)
        if hides or not (data.as_spare().constant_rates() or no_choice) or any(each.switch_back for each in positions):
            return False
        return self._served_alike(one) and self._likeness(one) == self._likeness(other)

    def _listed_together(self, run: list[int]) -> bool:
        """No list prefers some other unit to one of them but not to another."""
        layout = self._layout
        places = [[layout.lists[home].index(unit) for unit in run] for home in layout.homes[run[0]]]
        return all(max(each) - min(each) < len(run) for each in places)


def _groups(logic: Logic) -> Iterator[list[str]]:
    """The names that stand directly in each group."""
    if isinstance(logic, tuple):
        yield [member for member in logic[1] if isinstance(member, str)]
        for member in logic[1]:
            yield from _groups(member)


def _neighbours(units: list[int], shop: Workshop | None) -> Iterator[list[int]]:
    """Runs with no other unit between them on their workshop's list."""
    runs: dict[int, list[int]] = defaultdict(list)
    for count, place in enumerate(sorted(shop.units.index(unit) for unit in units) if shop else ()):
        assert shop is not None
        runs[place - count].append(shop.units[place])
    yield from runs.values() if shop else [units]
