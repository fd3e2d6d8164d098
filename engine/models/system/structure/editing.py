"""Changes to a system's parameters, as plain data, that keep its names in step."""

import copy
from collections.abc import Iterator
from typing import Any

from ....errors import InputError, Path, quoted
from ..parameters import checked_name

Data = dict[str, Any]


def names(system: Data) -> list[str]:
    return [item["name"] for item in (*system["positions"], *system["units"])]


def free_name(system: Data, stem: str) -> str:
    taken = set(names(system))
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


def _lists(system: Data) -> list[list[Any]]:
    owners = (*system["positions"], *system["common_causes"])
    return [owner["units"] for owner in owners] + [group["of"] for _, group in groups(root_group(system))]


def rename(system: Data, old: str, new: str) -> None:
    if new != old:
        check_new_name(system, new)
        for listed in _lists(system):
            listed[:] = [new if name == old else name for name in listed]
        next(item for item in (*system["positions"], *system["units"]) if item["name"] == old)["name"] = new


def remove(system: Data, name: str) -> None:
    """A unit or a position, from everywhere. A position, cause or group that is left empty goes too."""
    for listed in _lists(system):
        listed[:] = [each for each in listed if each != name]
    for key in ("units", "positions"):
        system[key] = [item for item in system[key] if item["name"] != name]
    system["common_causes"] = [cause for cause in system["common_causes"] if cause["units"]]
    for _, group in reversed(list(groups(root_group(system)))):
        group["of"] = [member for member in group["of"] if isinstance(member, str) or member["of"]]
    for emptied in [position["name"] for position in system["positions"] if not position["units"]]:
        remove(system, emptied)


def add_unit(system: Data, name: str, like: str) -> None:
    check_new_name(system, name)
    model = next(unit for unit in system["units"] if unit["name"] == like)
    system["units"].append(copy.deepcopy(model) | {"name": name})


def back_up(system: Data, target: str, spare: str) -> None:
    """Make `spare` the last choice of a position. A unit named in the structure gets a position first."""
    position = next((position for position in system["positions"] if position["name"] == target), None)
    if position is None:
        position = {"name": free_name(system, "Position"), "units": [target], "switch_failure": 0.0}
        for _, group in groups(root_group(system)):
            group["of"] = [position["name"] if member == target else member for member in group["of"]]
        system["positions"].append(position)
    position["units"].append(spare)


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
