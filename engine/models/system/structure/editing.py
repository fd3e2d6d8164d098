"""Changes to a system's parameters, as plain data, that keep its names in step."""

import copy
from collections.abc import Iterator
from typing import Any

from ....errors import InputError, Path, quoted
from ....schema.parameters import put
from ..checks import BETA_KEYS
from ..components import checked_name

Data = dict[str, Any]


def names(system: Data) -> list[str]:
    return [item["name"] for item in _named(system)]


def _named(system: Data) -> list[Data]:
    return [*system["positions"], *system["units"], *system["trains"]]


def units_in(train: Data) -> list[str]:
    return list(dict.fromkeys(name for _, group in groups(train) for name in group["of"] if isinstance(name, str)))


def loose_units(system: Data) -> list[str]:
    """Those that are in no train, and so may stand on a list or in the structure."""
    in_trains = {name for train in system["trains"] for name in units_in(train)}
    return [unit["name"] for unit in system["units"] if unit["name"] not in in_trains]


def free_name(system: Data, stem: str) -> str:
    taken = {*names(system), *(team["name"] for team in system["teams"])}
    return next(name for n in range(1, len(taken) + 2) if (name := f"{stem[:55]} {n}") not in taken)


def check_new_name(system: Data, name: str) -> None:
    if checked_name(name) in names(system):
        raise InputError(f"the name {quoted(name)} is already used")


def root_group(system: Data) -> Data:
    if isinstance(system["structure"], str):
        system["structure"] = {"needs": "all", "of": [system["structure"]]}
    group: Data = system["structure"]
    return group


def groups(group: Data, path: Path = ()) -> Iterator[tuple[Path, Data]]:
    """A group and all within it, each with its path from there."""
    yield path, group
    for index, member in enumerate(group["of"]):
        if isinstance(member, dict):
            yield from groups(member, (*path, "of", index))


def _all_groups(system: Data) -> list[Data]:
    """Of the structure and the trains; each comes before those within it."""
    return [group for root in (root_group(system), *system["trains"]) for _, group in groups(root)]


def _lists(system: Data) -> list[list[Any]]:
    owners = (*system["positions"], *system["common_causes"], *system["teams"])
    return [owner["units"] for owner in owners] + [group["of"] for group in _all_groups(system)]


def rename(system: Data, old: str, new: str) -> None:
    if new != old:
        check_new_name(system, new)
        _replace(_lists(system), old, new)
        next(item for item in _named(system) if item["name"] == old)["name"] = new


def _replace(lists: list[list[Any]], old: str, new: str) -> None:
    for listed in lists:
        listed[:] = [new if name == old else name for name in listed]


def remove(system: Data, name: str) -> None:
    """A unit, a train or a position, from everywhere. Whatever is left empty goes too."""
    for listed in _lists(system):
        listed[:] = [each for each in listed if each != name]
    for key in ("units", "positions", "trains"):
        system[key] = [item for item in system[key] if item["name"] != name]
    for key in ("common_causes", "teams"):
        system[key] = [owner for owner in system[key] if owner["units"]]
    for group in reversed(_all_groups(system)):
        group["of"] = [member for member in group["of"] if isinstance(member, str) or member["of"]]
    for emptied in [item["name"] for item in _named(system) if [] in (item.get("units"), item.get("of"))]:
        remove(system, emptied)


def add_unit(system: Data, name: str, like: str) -> bool:
    """It is repaired by the team of the unit that it is like. Failing one, all units without a team become a
    first-come team with the crews that they had. True if that changes the order of any repairs."""
    check_new_name(system, name)
    model = next(unit for unit in system["units"] if unit["name"] == like)
    system["units"].append(copy.deepcopy(model) | {"name": name})
    if team := next((team for team in system["teams"] if like in team["units"]), None):
        team["units"].append(name)
        return False
    if not is_repaired(system):
        return False
    add_team(system)
    return system["crews"] is not None


def is_repaired(system: Data) -> bool:
    return any(unit["repair"] for unit in system["units"])


def set_input(system: Data, path: Path, value: Any) -> None:
    """An input of a unit, by its path from the system. Units that share its beta factor must stay alike, and so get it
    too. The first repair in a system brings a first-come team."""
    was_repaired, unit, key = is_repaired(system), system["units"][path[1]], path[2]
    put(system, path, value)
    partners = beta_partners(system, unit["name"]) if key in BETA_KEYS else []
    for other in system["units"]:
        if other["name"] in partners:
            other[key] = copy.deepcopy(unit[key])
    if is_repaired(system) and not (was_repaired or system["teams"]):
        add_team(system)


def add_team(system: Data) -> None:
    in_teams = {name for team in system["teams"] for name in team["units"]}
    units = [unit["name"] for unit in system["units"] if unit["name"] not in in_teams]
    team = {"name": free_name(system, "Team"), "units": units, "crews": system["crews"], "order": "first_come"}
    system["teams"].append(team)


def copy_entry(system: Data, like: str, stem: str) -> str:
    """Another unit or train, next to its twin among the units, in its common causes and in its team. That keeps
    a Markov chain small. Gives its name; nothing uses it yet."""
    if train := next((train for train in system["trains"] if train["name"] == like), None):
        twin = copy.deepcopy(train) | {"name": free_name(system, stem)}
        system["trains"].append(twin)
        for unit in units_in(train):
            _replace([group["of"] for _, group in groups(twin)], unit, copy_entry(system, unit, "Extra unit"))
        return str(twin["name"])
    name, at = free_name(system, stem), [unit["name"] for unit in system["units"]].index(like)
    system["units"].insert(at + 1, copy.deepcopy(system["units"][at]) | {"name": name})
    for owner in (*system["common_causes"], *system["teams"]):
        if like in owner["units"]:
            owner["units"].insert(owner["units"].index(like) + 1, name)
    return name


def add_train(system: Data, unit: str) -> None:
    """It takes this unit's place on every list. A unit that the structure names gets a position first."""
    name = free_name(system, "Train")
    if any(unit in group["of"] for _, group in groups(root_group(system))):
        _position_for(system, unit)
    _replace([position["units"] for position in system["positions"]], unit, name)
    system["trains"].append({"name": name, "needs": "all", "of": [unit]})


def put_in_train(system: Data, train: str, name: str) -> None:
    next(each for each in system["trains"] if each["name"] == train)["of"].append(name)


def undo_train(system: Data, name: str) -> None:
    """Its units take its place on every list."""
    units = units_in(next(train for train in system["trains"] if train["name"] == name))
    for position in system["positions"]:
        position["units"] = [unit for entry in position["units"] for unit in (units if entry == name else [entry])]
    remove(system, name)


def beta_partners(system: Data, name: str) -> list[str]:
    shared = [cause["units"] for cause in system["common_causes"] if cause["beta"] is not None]
    return [other for units in shared if name in units for other in units if other != name]


def add_position(system: Data, units: list[str]) -> Data:
    position = {"name": free_name(system, "Position"), "units": units, "switch_failure": 0.0, "switch_back": False}
    system["positions"].append(position)
    return position


def _position_for(system: Data, unit: str) -> Data:
    position = add_position(system, [unit])
    _replace([group["of"] for _, group in groups(root_group(system))], unit, position["name"])
    return position


def back_up(system: Data, target: str, spare: str) -> None:
    """Make `spare` the last choice of a position. A unit named in the structure gets a position first."""
    position = next((position for position in system["positions"] if position["name"] == target), None)
    (position or _position_for(system, target))["units"].append(spare)


def put_beside(system: Data, target: str, name: str) -> None:
    """Wherever the structure needs `target`, either of the two will do."""
    for _, group in list(groups(root_group(system))):
        if group["needs"] == 1 and target in group["of"]:
            group["of"].append(name)
        else:
            group["of"] = [{"needs": 1, "of": [target, name]} if member == target else member for member in group["of"]]


def put_in_series(system: Data, name: str) -> None:
    if root_group(system)["needs"] != "all":
        system["structure"] = {"needs": "all", "of": [system["structure"]]}
    system["structure"]["of"].append(name)
