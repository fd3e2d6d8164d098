"""Like spares, which a Markov chain need not tell apart."""

from functools import partial
from itertools import takewhile

from ..structure.layout import Layout, Workshop
from .rules import EMPTY, State


def twins(layout: Layout, absorbing: bool) -> list[list[int]]:
    """Runs of units that can swap names without changing anything. States that differ so are one."""

    def shops_of(unit: int) -> list[Workshop]:
        return [shop for shop in layout.workshops if unit in shop.units]

    def plain(unit: int) -> bool:
        """A call takes the first on its list, so units that may have failed unseen are not all the same to it."""
        data, homes = layout.units[unit], layout.homes[unit]
        hides = data.hidden or data.standby_hidden or data.tests or any(cause.hidden for cause in layout.causes)
        queued = any(shop.first_come or list(shop.units) != sorted(shop.units) for shop in shops_of(unit))
        ordered = queued or any(layout.positions[home].switch_back for home in homes)
        return bool(homes) and not (layout.always_at_work[unit] or hides or ordered)

    def alike(a: int, b: int) -> bool:
        one, other = layout.units[a], layout.units[b]
        return (
            one.model_copy(update={"name": other.name}) == other
            and plain(a)
            and plain(b)
            and layout.homes[a] == layout.homes[b]
            and shops_of(a) == shops_of(b)
            and all((a in units) == (b in units) for units in layout.struck)
            # Crews go by the order of names, which matters if only one of two failures is uncovered.
            and (absorbing or not layout.workshops or min(one.coverage, one.standby_coverage) == 1)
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


def in_order(state: State, runs: list[list[int]]) -> State:
    """The one state that stands for all in which these runs of twins have swapped names."""
    conditions, holders = list(state.conditions), list(state.holders)
    for run in runs:
        places = [state.holders.index(unit) if unit in state.holders else EMPTY for unit in run]
        # Failed ones first, then idle ones, then those at work by their positions.
        sorted_roles = sorted(zip((-state.conditions[unit] for unit in run), places, strict=True))
        for unit, (condition, place) in zip(run, sorted_roles, strict=True):
            conditions[unit] = -condition
            if place != EMPTY:
                holders[place] = unit
    return State(tuple(conditions), tuple(holders), state.queues)
