"""What is valid in a system, but may not be what its author meant."""

from ...errors import quoted
from .components import Unit
from .dynamic_checks import names_of
from .parameters import System
from .structure.layout import Layout
from .structure.simultaneous import races, ties


def cautions(system: System) -> list[str]:
    named = system.named()
    watched = named.union(*(names_of(d.trigger) for d in system.dependencies), *(t.units for t in system.trains))
    spares = dict.fromkeys(name for position in system.positions for name in position.units[1:])
    return [
        *(
            f"The structure does not name the position {quoted(position.name)}. It still uses up spares."
            for position in system.positions
            if position.name not in watched
        ),
        *(
            f"The structure names the spare {quoted(name)} itself, so it runs from the start."
            for name in spares
            if name in named
        ),
        *_never_found(system),
        *_idle_inputs(system),
        *_sound_in_standby(system),
        *_not_needed_to_run(system),
        *_in_one_instant(system),
    ]


def _never_found(system: System) -> list[str]:
    """Only a test or a start finds a hidden failure, and a unit at work is started again only if it has stopped."""
    named, untested, partly = system.named(), [], []
    for unit in system.units:
        if not _hides_at_work(system, unit) or (unit.name not in named and _can_restart(system, unit)):
            continue
        reach = max((test.coverage for test in unit.tests), default=0)
        if reach == 0:
            untested.append(unit.name)
        elif reach < 1:
            partly.append(unit.name)
    notes = []
    if untested:
        notes.append(
            f"No test or start can ever find a hidden failure of {_listed(untested)} at work, so it stays for good. "
            "Add a test, or set the hidden share to 0."
        )
    if partly:
        notes.append(
            f"Only partial tests cover {_listed(partly)}, so some hidden failures at work are never found and stay "
            "for good. If an overhaul finds them, add it as a test with a coverage of 1."
        )
    return notes


def _hides_at_work(system: System, unit: Unit) -> bool:
    return bool(unit.hidden) or any(c.hidden and c.rate and unit.name in c.units for c in system.common_causes)


def _can_restart(system: System, unit: Unit) -> bool:
    if any(test.duration for test in unit.tests):
        return True
    if any(unit.name in train.units and len(train.units) > 1 for train in system.trains):
        return True
    return any(each.switch_back and unit.name in system.members(each.units[1:]) for each in system.positions)


def _idle_inputs(system: System) -> list[str]:
    inert = system.inert()
    unstarted = [
        unit.name
        for n, unit in enumerate(system.units)
        if unit.start_failure and ("units", n, "start_failure") in inert
    ]
    if not unstarted:
        return []
    return [
        f"The failure to start of {_listed(unstarted)} has no effect: a unit is started only when a position calls "
        "it, or when it returns to one."
    ]


def _sound_in_standby(system: System) -> list[str]:
    names = [unit.name for unit in system.units if unit.standby_hidden and not unit.as_spare().factor]
    if not names:
        return []
    return [
        f"The hidden share in standby of {_listed(names)} has no effect: with a dormancy of 0 and no life in standby, "
        "a unit cannot fail while it waits."
    ]


def _not_needed_to_run(system: System) -> list[str]:
    if not system.dependencies:
        return []
    needed, repaired = system.members([*system.named()]), {unit.name for unit in system.units if unit.repair}
    return [
        f"Once repaired, {_listed(list(each.units))} will work even while {_listed(names_of(each.trigger))} is still "
        "down. If it is needed to run, as a power supply is, put it in series too, or instead."
        for each in system.dependencies
        if repaired.intersection(each.units) and not needed & system.members(names_of(each.trigger))
    ]


def _in_one_instant(system: System) -> list[str]:
    layout, notes = Layout.of(system), []
    if not layout.is_dynamic:
        return []
    if names := list(races(layout)):
        notes.append(
            f"Several units can fail in one instant, and their order may matter to {_listed(names)}. Here they fail in "
            "the order in which they are listed. Storm leaves it open, and gives the best or the worst case."
        )
    if names := list(ties(layout)):
        notes.append(
            f"One failure can fail two members of {_listed(names)} at once. As in Storm, that counts as in order, "
            "and a trigger fails just before the units that depend on it. Other tools may differ."
        )
    return notes


def _listed(names: list[str]) -> str:
    shown = ", ".join(map(quoted, names[:4]))
    return f"{shown} and {len(names) - 4} more" if len(names) > 4 else shown
