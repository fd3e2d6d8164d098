"""Finding things in a system's plain data."""

from collections.abc import Collection, Iterator
from typing import Any

from ....errors import Path
from ....schema.parameters import get

Data = dict[str, Any]
# A unit or a position by its name. A group, a train, a common cause, a dependency or a sequence by its path.
Selected = str | Path
WHOLE: Path = ("structure",)
LINKS = ("common_causes", "dependencies", "sequences")


def named(system: Data) -> list[Data]:
    return [*system["positions"], *system["units"], *system["trains"]]


def names(system: Data) -> list[str]:
    return [item["name"] for item in named(system)]


def find(system: Data, key: str, name: object) -> Data | None:
    """The unit, position or train of that name."""
    return next((item for item in system[key] if item["name"] == name), None)


def index_of(system: Data, key: str, name: str) -> int:
    return [item["name"] for item in system[key]].index(name)


def groups(group: Data, path: Path = ()) -> Iterator[tuple[Path, Data]]:
    """A group and all within it, each with its path from there."""
    yield path, group
    for index, member in enumerate(group["of"]):
        if isinstance(member, dict):
            yield from groups(member, (*path, "of", index))


def all_groups(system: Data) -> list[tuple[Path, Data]]:
    """Of the structure, the trains, the triggers and the sequences; each comes before those within it."""
    roots: list[tuple[Path, Any]] = [(WHOLE, system["structure"])]
    roots += [(("trains", n), train) for n, train in enumerate(system["trains"])]
    roots += [(("dependencies", n, "trigger"), each["trigger"]) for n, each in enumerate(system["dependencies"])]
    roots += [(("sequences", n), each) for n, each in enumerate(system["sequences"])]
    return [found for path, root in roots if isinstance(root, dict) for found in groups(root, path)]


def groups_naming(system: Data, name: str) -> list[tuple[Path, Data]]:
    return [(path, group) for path, group in all_groups(system) if name in group["of"] and path[0] != "sequences"]


def homes(system: Data, entry: str) -> list[Data]:
    """The positions that list it."""
    return [position for position in system["positions"] if entry in position["units"]]


def names_under(system: Data, member: str | Data) -> list[str]:
    """Of units, positions and trains, each once."""
    found: dict[str, None] = {}
    waiting = [member]
    for each in waiting:
        if isinstance(each, dict):
            waiting += each["of"]
        elif each not in found:
            found[each] = None
            owner = find(system, "positions", each) or find(system, "trains", each) or {}
            waiting += [*owner.get("units", ()), *owner.get("of", ())]
    return list(found)


def units_under(system: Data, member: str | Data) -> list[str]:
    below = set(names_under(system, member))
    return [unit["name"] for unit in system["units"] if unit["name"] in below]


def is_link(selected: Selected) -> bool:
    return isinstance(selected, tuple) and len(selected) == 2 and selected[0] in LINKS


def exists(system: Data, selected: object) -> bool:
    if isinstance(selected, str):
        return bool(find(system, "units", selected) or find(system, "positions", selected))
    links = [(key, index) for key in LINKS for index in range(len(system[key]))]
    return selected in (WHOLE, *links, *(path for path, _ in all_groups(system)))


def member_at(system: Data, selected: Selected) -> str | Data:
    member: str | Data = selected if isinstance(selected, str) else get(system, selected)
    return member


def is_series(group: Data) -> bool:
    return not group.get("order") and group["needs"] in ("all", len(group["of"]))


def like_units(system: Data, name: str, apart: Collection[str] = ()) -> list[str]:
    """Those with the same inputs in the same place, itself included. Their tests may be staggered."""
    return next(each for each in like_sets(system, apart) if name in each)


def like_sets(system: Data, apart: Collection[str] = ()) -> list[list[str]]:
    """Every unit is in one. Those that the user keeps `apart` are alone."""
    places: dict[str, list[object]] = {}
    owners = [(path, group["of"]) for path, group in all_groups(system)]
    owners += [((key, n), each["units"]) for key in LINKS[:2] for n, each in enumerate(system[key])]
    for path, members in owners:
        for member in members:
            if isinstance(member, str):
                places.setdefault(member, []).append(path)
    for position in system["positions"]:  # those of one group are one place, as when like units share a spare
        where = ("serves", places.get(position["name"], position["name"]))
        for entry in position["units"]:
            if where not in places.setdefault(entry, []):
                places[entry].append(where)
    sets: dict[str, list[str]] = {}
    for unit in system["units"]:
        name, tests = unit["name"], [test | {"first": None} for test in unit["tests"]]
        kind = repr((unit | {"name": "", "tests": tests}, places.get(name)))
        sets.setdefault(name if name in apart else kind, []).append(name)
    return list(sets.values())


def stand_together(system: Data, units: list[str]) -> bool:
    """Whether like units have the same lists, so that there can simply be more of them."""
    return all(homes(system, name) == homes(system, units[0]) for name in units)


def own_group(system: Data, units: list[str]) -> Path | None:
    """The group or train that is made of just these like units, unless it is a mere wrapper."""
    found = groups_naming(system, units[0])
    if len(found) != 1 or len(found[0][1]["of"]) != len(units) or found[0][1].get("order") or len(units) < 2:
        return None
    return None if found[0][0] == WHOLE else found[0][0]


def stem_of(units: list[str]) -> str | None:
    """Pump, for Pump 1, Pump 2 and Pump 3."""
    stems = {name.rpartition(" ")[0] if name.rpartition(" ")[2].isdecimal() else None for name in units}
    return next(iter(stems)) or None if len(stems) == 1 else None


def beta_partners(system: Data, name: str) -> list[str]:
    shared = [cause["units"] for cause in system["common_causes"] if cause["beta"] is not None]
    return [other for units in shared if name in units for other in units if other != name]


def is_repaired(system: Data) -> bool:
    return any(unit["repair"] for unit in system["units"])
