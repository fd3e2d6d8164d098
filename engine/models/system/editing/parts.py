"""Adding, copying, renaming and removing the named parts of a system, with every mention kept in step."""

import copy
from typing import Any

from ....errors import InputError, Path, quoted
from ....schema.parameters import put
from ..checks import BETA_KEYS
from ..components import checked_name
from ..parameters import System
from .lookup import (
    Data,
    all_groups,
    beta_partners,
    find,
    groups,
    homes,
    index_of,
    is_repaired,
    named,
    names,
    names_under,
    stem_of,
)

_LONGEST_STEM = 55  # leaves room for a number


def editable(system: System) -> Data:
    """Its plain data, in which the structure and each trigger is a series, if only of one member."""
    return with_roots(system.model_dump(mode="json"))


def with_roots(system: Data) -> Data:
    for owner, key in ((system, "structure"), *((each, "trigger") for each in system["dependencies"])):
        if isinstance(owner[key], str) or owner[key]["needs"] != "all":
            owner[key] = {"needs": "all", "of": [owner[key]]}
    return system


def free_name(system: Data, stem: str, first: int = 1) -> str:
    taken = {*names(system), *(team["name"] for team in system["teams"])}
    numbered = (f"{stem[:_LONGEST_STEM]} {n}" for n in range(first, first + len(taken) + 1))
    return next(name for name in numbered if name not in taken)


def next_name(system: Data, name: str) -> str:
    """For a copy of it."""
    return free_name(system, stem_of([name]) or name, first=2)


def _lists(system: Data) -> list[list[Any]]:
    owners = (*system["positions"], *system["common_causes"], *system["teams"], *system["dependencies"])
    return [owner["units"] for owner in owners] + [group["of"] for _, group in all_groups(system)]


def replace_in(lists: list[list[Any]], old: str, new: str | Data) -> None:
    for listed in lists:
        listed[:] = [copy.deepcopy(new) if member == old else member for member in listed]


def rename(system: Data, old: str, new: str) -> None:
    if new == old:
        return
    if checked_name(new) in names(system):
        raise InputError(f"the name {quoted(new)} is already used")
    replace_in(_lists(system), old, new)
    for owner, key in ((system, "structure"), *((each, "trigger") for each in system["dependencies"])):
        if owner[key] == old:
            owner[key] = new
    next(item for item in named(system) if item["name"] == old)["name"] = new


def remove(system: Data, name: str) -> None:
    """A unit, a train or a position, from everywhere. Whatever is left empty goes too."""
    for listed in _lists(system):
        listed[:] = [each for each in listed if each != name]
    for key in ("units", "positions", "trains"):
        system[key] = [item for item in system[key] if item["name"] != name]
    drop_empty(system)


def drop_empty(system: Data) -> None:
    for _, group in reversed(all_groups(system)):
        group["of"] = [member for member in group["of"] if isinstance(member, str) or member["of"]]
        if isinstance(group.get("needs"), int):
            group["needs"] = min(group["needs"], max(len(group["of"]), 1))
    for key in ("common_causes", "teams"):
        system[key] = [owner for owner in system[key] if owner["units"]]
    system["dependencies"] = [each for each in system["dependencies"] if each["units"] and each["trigger"]["of"]]
    system["sequences"] = [each for each in system["sequences"] if len(each["of"]) > 1]
    for emptied in [item["name"] for item in named(system) if [] in (item.get("units"), item.get("of"))]:
        remove(system, emptied)


def drop_unused(system: Data) -> None:
    """What nothing leads to any more. A position that the structure does not name stays, as it uses up spares."""
    while True:
        roots = [system["structure"], *(each["trigger"] for each in system["dependencies"]), *system["sequences"]]
        used = set(names_under(system, {"of": [*roots, *(position["name"] for position in system["positions"])]}))
        if not (unused := [name for name in names(system) if name not in used]):
            return
        for name in unused:
            remove(system, name)


def add_unit(system: Data, unit: Data, near: str) -> str:
    """It is repaired by the team of the unit that it is `near`."""
    system["units"].append(unit)
    if team := next((team for team in system["teams"] if near in team["units"]), None):
        team["units"].append(unit["name"])
    return str(unit["name"])


def set_input(system: Data, path: Path, value: Any) -> None:
    """An input of a unit, by its path from the system. Units that share its beta factor must stay alike, and so get it
    too. The first repair in a system brings a first-come team."""
    was_repaired, unit, key = is_repaired(system), system["units"][path[1]], path[2]
    put(system, path, copy.deepcopy(value))
    partners = beta_partners(system, unit["name"]) if key in BETA_KEYS else []
    for other in system["units"]:
        if other["name"] in partners:
            other[key] = copy.deepcopy(unit[key])
    if is_repaired(system) and not (was_repaired or system["teams"]):
        add_team(system)


def without_a_team(system: Data) -> list[str]:
    in_teams = {name for team in system["teams"] for name in team["units"]}
    return [unit["name"] for unit in system["units"] if unit["name"] not in in_teams]


def add_team(system: Data) -> None:
    """Of the units that have none, with the crews that they had; or else of the last unit."""
    system["teams"].append(
        {"name": free_name(system, "Team"), "crews": system["crews"], "order": "first_come", "units": []}
    )
    give_to_team(system, len(system["teams"]) - 1, without_a_team(system) or [system["units"][-1]["name"]])


def give_to_team(system: Data, index: int, units: list[str]) -> None:
    """They leave any other team."""
    for number, team in enumerate(system["teams"]):
        team["units"] = units if number == index else [name for name in team["units"] if name not in units]


def copy_of(system: Data, member: str | Data, stem: str = "") -> Any:
    """Of a unit, a train, a position or a group, with all in it; nothing uses the copy yet. A spare that also serves
    elsewhere is shared with it. A unit's copy stands next to it in every cause, team and dependency, which keeps a
    Markov chain small."""
    inside, copies = set(names_under(system, member)), dict[str, str]()

    def is_shared(entry: str) -> bool:
        return any(home["name"] not in inside for home in homes(system, entry))

    def copied(each: str | Data) -> Any:
        if isinstance(each, dict):
            return each | {"of": [copied(inner) for inner in each["of"]]}
        if each in copies:
            return copies[each]
        name = copies[each] = free_name(system, stem) if stem and each == member else next_name(system, each)
        key = next(key for key in ("units", "positions", "trains") if find(system, key, each))
        at = index_of(system, key, each)
        twin = copy.deepcopy(system[key][at]) | {"name": name}
        system[key].insert(at + 1 if key == "units" else len(system[key]), twin)
        if key == "trains":
            twin["of"] = [copied(inner) for inner in twin["of"]]
        elif key == "positions":
            first, *spares = twin["units"]
            twin["units"] = [copied(first), *(entry if is_shared(entry) else copied(entry) for entry in spares)]
        for owner in (*system["common_causes"], *system["teams"], *system["dependencies"]):
            if each in owner["units"]:
                owner["units"].insert(owner["units"].index(each) + 1, name)
        return name

    return copied(member)


def as_train(system: Data, entry: str) -> Data:
    """A train of this one unit, in its place on every list."""
    train = {"name": free_name(system, "Train"), "needs": "all", "of": [entry]}
    replace_in([position["units"] for position in system["positions"]], entry, str(train["name"]))
    system["trains"].append(train)
    return train


def new_position(system: Data, entry: str) -> Data:
    """Its first choice takes over again when it is back, as mains do from a diesel."""
    position = {"name": free_name(system, "Standby set"), "units": [entry], "switch_failure": 0.0, "switch_back": True}
    system["positions"].append(position)
    return position


def flatten(system: Data) -> None:
    """A group of one gives way to its member, and a train of one unit to that unit."""
    for _, group in reversed(all_groups(system)):
        group["of"] = [
            each["of"][0] if isinstance(each, dict) and len(each["of"]) == 1 else each for each in group["of"]
        ]
    for train in [train for train in system["trains"] if len(train["of"]) == 1]:
        (only,) = train["of"]
        if isinstance(only, dict) and not only.get("order"):
            train.update(needs=only["needs"], of=only["of"])
        elif find(system, "units", only) and not any(only in group["of"] for _, group in groups(system["structure"])):
            replace_in([position["units"] for position in system["positions"]], train["name"], only)
            system["trains"].remove(train)
