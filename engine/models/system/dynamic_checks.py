"""Whether dependencies, order and nested trains can be followed in a system. Each refusal names what is in the way."""

from collections.abc import Iterable, Iterator, Sequence

from ...errors import InputError, Path, quoted, suggestion
from .components import CommonCause, Dependency, FailureSequence, Gate, Position, Structure, Train, Unit, mentions


class Contents:
    """What stands under a name: a position's entries, a train's members, and so on down to the units."""

    def __init__(self, trains: Sequence[Train], positions: Sequence[Position]) -> None:
        self._below = {train.name: train.units for train in trains} | {each.name: each.units for each in positions}

    def names(self, names: Iterable[str]) -> list[str]:
        """These, and all under them."""
        found = list(dict.fromkeys(names))
        seen = set(found)
        for name in found:
            new = [each for each in self._below.get(name, ()) if each not in seen]
            found += new
            seen.update(new)
        return found

    def units(self, names: Iterable[str]) -> list[str]:
        return [name for name in self.names(names) if name not in self._below]

    def holds_itself(self, name: str) -> bool:
        return name in self.names(self._below[name])


def ordered_groups(structure: Structure, path: Path) -> Iterator[tuple[Gate, Path]]:
    if isinstance(structure, Gate):
        if structure.order:
            yield structure, path
        for index, member in enumerate(structure.of):
            yield from ordered_groups(member, (*path, "of", index))


def names_of(structure: Structure) -> list[str]:
    return list(dict.fromkeys(name for name, _ in mentions(structure)))


def check_references(
    units: Sequence[Unit],
    positions: Sequence[Position],
    dependencies: Sequence[Dependency],
    sequences: Sequence[FailureSequence],
) -> None:
    unit_names = [unit.name for unit in units]
    known = {*unit_names, *(position.name for position in positions)}
    for index, dependency in enumerate(dependencies):
        for name, path in mentions(dependency.trigger, ("dependencies", index, "trigger")):
            if name not in known:
                raise InputError(f"unknown position or unit {quoted(name)}; {suggestion(name, sorted(known))}", path)
    for index, sequence in enumerate(sequences):
        for place, member in enumerate(sequence.of):
            path = ("sequences", index, "of", place)
            for name in names_of(member):
                if name not in unit_names:
                    reason = f"a sequence is made of units, and there is no unit {quoted(name)}"
                    raise InputError(f"{reason}; {suggestion(name, unit_names)}", path)
            if any(ordered_groups(member, path)):
                raise InputError("a sequence cannot hold a group with an order", path)


def check_unrepaired(
    units: Sequence[Unit],
    trains: Sequence[Train],
    positions: Sequence[Position],
    roots: Sequence[tuple[Structure, Path]],
    sequences: Sequence[FailureSequence],
) -> None:
    """`roots` are the structure and the triggers."""
    contents, by_name = Contents(trains, positions), {unit.name: unit for unit in units}
    places = {position.name for position in positions}

    def refuse(names: list[str], what: str, path: Path, keys: dict[str, str]) -> None:
        for name in contents.units(names):
            for key, trouble in keys.items():
                if getattr(by_name[name], key):
                    raise InputError(f"{what} is only for units with no {trouble}, and {quoted(name)} has one", path)

    recovery = {"repair": "repair", "tests": "test"}
    unseen = {"hidden": "hidden share", "standby_hidden": "hidden share", "start_failure": "failure to start"}
    for index, train in enumerate(trains):
        if contents.holds_itself(train.name):
            raise InputError(f"the train {quoted(train.name)} holds a position that lists it", ("trains", index))
        if places.intersection(train.units) or any(ordered_groups(train.group, ())):
            refuse(train.units, "a train with a position or an order in it", ("trains", index), recovery | unseen)
    for root, start in roots:
        for group, path in ordered_groups(root, start):
            refuse(names_of(group), "an order of failure", path, recovery)
    for index, sequence in enumerate(sequences):
        names = [name for member in sequence.of for name in names_of(member)]
        refuse(names, "a sequence", ("sequences", index), recovery | unseen)


def check_sequences(
    units: Sequence[Unit],
    sequences: Sequence[FailureSequence],
    strikers: Sequence[CommonCause | Dependency],
) -> None:
    """Only a unit's own failure can wait for its turn."""
    struck = {name for each in strikers for name in each.units} | {u.name for u in units if u.failed_at_start}
    for index, sequence in enumerate(sequences):
        for name in (name for member in sequence.of[1:] for name in names_of(member) if name in struck):
            reason = "so a dependency, a common cause or a failure at the start cannot fail it"
            raise InputError(f"{quoted(name)} has to wait for its turn in a sequence, {reason}", ("sequences", index))
