"""Failures that come in one instant: where their order could change a figure, and where a dependency is mere logic."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import combinations

from .dynamics import Dependence
from .layout import Layout
from .logic import Logic, names_in, settled

_MOST_NAMES = 5000  # that dependencies may add to the logic


def cascades(layout: Layout) -> list[set[int]]:
    """Each set of units that may fail one after another in an instant, less any unit that set it off."""
    watched = [layout.units_in(each.trigger) for each in layout.dependencies]
    struck = [{layout.number[name] for name in each.units} for each in layout.dependencies]

    def following(first: set[int]) -> set[int]:
        found, size = set[int](), -1
        while len(found) > size:
            size = len(found)
            found.update(*(units for names, units in zip(watched, struck, strict=True) if names & (first | found)))
        return found

    at_start = {number for number, unit in enumerate(layout.units) if unit.failed_at_start}
    sets = [following({unit}) for unit in sorted(set[int]().union(*watched))] + [at_start | following(at_start)]
    return [each for each in {frozenset(each): each for each in sets}.values() if len(each) > 1]


def races(layout: Layout) -> Iterator[str]:
    """The ordered groups and the shared spares for which the order within a cascade may matter, by name."""
    if not (sets := cascades(layout)):
        return
    for order in layout.orders:
        if any(_split(units, [layout.units_in(member) for member in order.members]) for units in sets):
            yield order.name
    for entry, homes in enumerate(layout.homes):
        own = layout.units_in(layout.entry_names[entry])
        others = [layout.units_in(layout.positions[home].name) - own for home in homes] if len(homes) > 1 else []
        if any(_split(units, others) for units in sets):
            yield layout.entry_names[entry]


def _split(units: set[int], sides: list[set[int]]) -> bool:
    """Whether two of the units lie on different sides."""
    met = [side & units for side in sides if side & units]
    return any(len(one | other) > 1 for one, other in combinations(met, 2))


def ties(layout: Layout) -> Iterator[str]:
    """The ordered groups in which one unit's failure can fail two members, by itself or through a dependency."""
    watched = [(layout.units_in(each.trigger), {layout.number[n] for n in each.units}) for each in layout.dependencies]
    for order in layout.orders:
        sides = [layout.units_in(member) for member in order.members]
        for one, other in combinations(sides, 2):
            linked = any((a & one and b & other) or (a & other and b & one) for a, b in watched)
            if one & other or linked:
                yield order.name
                break


def as_logic(layout: Layout) -> Layout:
    """The same, less the sure dependencies of units that always run and are never repaired. Such a unit is simply
    down if it or its trigger is, which leaves the units independent."""
    if not layout.dependencies or layout.has_downtime:
        return layout
    dynamic = [*(m for order in layout.orders for m in order.members), *(m for s in layout.sequences for m in s)]
    if layout.orders or any(races(layout)):  # then it matters in which step a trigger fails
        dynamic += [each.trigger for each in layout.dependencies]
    bound = {name for logic in dynamic for name in names_in(logic)}
    plain = {
        unit.name
        for number, unit in enumerate(layout.units)
        if layout.always_at_work[number] and not layout.homes[layout.entry_of[number]] and unit.coverage == 1
    } - bound
    triggers: dict[str, list[Logic]] = {}
    kept = []
    for each in layout.dependencies:
        in_view = all(layout.always_at_work[layout.number[n]] for n in names_in(each.trigger) if n in layout.number)
        moved = plain.intersection(each.units) if each.probability == 1 and in_view else set()
        for name in moved:
            triggers.setdefault(name, []).append(each.trigger)
        if units := tuple(name for name in each.units if name not in moved):
            kept.append(each._replace(units=units))
    return _rewritten(layout, triggers, kept)


def _rewritten(layout: Layout, triggers: dict[str, list[Logic]], kept: list[Dependence]) -> Layout:
    names = 0

    def written(logic: Logic, above: frozenset[str]) -> Logic:
        nonlocal names
        if isinstance(logic, tuple):
            return logic[0], tuple(written(member, above) for member in logic[1])
        names += bool(above)
        if logic in above or names > _MOST_NAMES:  # nothing fails by way of its own failure
            return True
        if not isinstance(logic, str) or logic not in triggers:
            return logic
        return 1 + len(triggers[logic]), (logic, *(written(each, above | {logic}) for each in triggers[logic]))

    try:
        logic = settled(written(layout.logic, frozenset()), {})
        rest = tuple(each._replace(trigger=settled(written(each.trigger, frozenset()), {})) for each in kept)
    except RecursionError:
        return layout
    return layout if names > _MOST_NAMES else replace(layout, logic=logic, dependencies=rest)
