"""Whether the parts of a system agree with each other. Each refusal names the field at fault."""

import math
from collections.abc import Callable, Sequence

from ...errors import InputError, LimitError, Path, quoted, suggestion
from ...schema.digits import short
from .components import (
    MOST_MENTIONS,
    CommonCause,
    Dependency,
    FailureSequence,
    Position,
    Structure,
    Team,
    Train,
    Unit,
    mentions,
)
from .dynamic_checks import check_references, names_of, ordered_groups

BETA_KEYS = ("life", "dormancy", "standby_life", "hidden", "standby_hidden", "start_failure", "fails_by_itself")


def check_names(
    units: Sequence[Unit],
    trains: Sequence[Train],
    positions: Sequence[Position],
    structure: Structure,
    causes: Sequence[CommonCause],
    teams: Sequence[Team],
    dependencies: Sequence[Dependency],
    sequences: Sequence[FailureSequence],
) -> None:
    unit_names, train_names = [unit.name for unit in units], [train.name for train in trains]
    _check_different({"units": unit_names, "trains": train_names, "positions": [each.name for each in positions]})
    _check_different({"teams": [team.name for team in teams]})
    train_of = _train_members(trains, [*unit_names, *(position.name for position in positions)])
    for index, position in enumerate(positions):
        path: Path = ("positions", index, "units")
        _check_list(position.units, unit_names + train_names, path)
        for place, name in enumerate(position.units):
            _check_outside_trains(name, train_of, (*path, place))
    for index, cause in enumerate(causes):
        _check_list(cause.units, unit_names, ("common_causes", index, "units"))
    for index, dependency in enumerate(dependencies):
        _check_list(dependency.units, unit_names, ("dependencies", index, "units"))
    check_references(units, positions, dependencies, sequences)
    _check_teams(teams, unit_names)
    starts: dict[str, str] = {}
    for index, position in enumerate(positions):
        if (other := starts.setdefault(position.units[0], position.name)) != position.name:
            both = f"{quoted(other)} and {quoted(position.name)}"
            raise InputError(
                f"{quoted(position.units[0])} starts in two positions, {both}", ("positions", index, "units")
            )

    named, known = list(mentions(structure)), {*unit_names, *(position.name for position in positions)}
    watchers = [*(each.trigger for each in dependencies), *(member for each in sequences for member in each.of)]
    ordered = [path for _, path in ordered_groups(structure, ("structure",))]
    if len(named) + sum(len(list(mentions(each))) for each in watchers) > MOST_MENTIONS:
        raise LimitError(f"a structure can hold at most {MOST_MENTIONS:,} names", ("structure",))
    for name, path in named:
        if name in train_names:
            raise InputError(f"{quoted(name)} is a train: put it on a position's list, and name the position", path)
        if name not in known:
            raise InputError(f"unknown position or unit {quoted(name)}; {suggestion(name, sorted(known))}", path)
        if not any(path[: len(group)] == group for group in ordered):
            _check_outside_trains(name, train_of, path)
    used = {name for name, _ in named} | {name for position in positions for name in position.units} | set(train_of)
    used.update(*map(names_of, watchers))
    for index, name in enumerate(unit_names):
        if name not in used:
            reason = f"nothing uses the unit {quoted(name)}: put it in a position or the structure"
            raise InputError(reason, ("units", index))
    for index, name in enumerate(train_names):
        if name not in used:
            raise InputError(f"nothing uses the train {quoted(name)}: put it on a position's list", ("trains", index))


def _check_different(lists: dict[str, list[str]]) -> None:
    known = set()
    for key, names in lists.items():
        for index, name in enumerate(names):
            if name in known:
                raise InputError(f"the name {quoted(name)} is used twice", (key, index, "name"))
            known.add(name)


def _check_list(names: Sequence[str], known: Sequence[str], path: Path) -> None:
    for index, name in enumerate(names):
        if name not in known:
            raise InputError(f"unknown unit {quoted(name)}; {suggestion(name, known)}", (*path, index))
        if name in names[:index]:
            raise InputError(f"{quoted(name)} is listed twice", (*path, index))


def _train_members(trains: Sequence[Train], units: Sequence[str]) -> dict[str, str]:
    """Each unit that is in a train, and that train's name."""
    train_of: dict[str, str] = {}
    for index, train in enumerate(trains):
        for name, path in mentions(train.group, ("trains", index)):
            if name not in units:
                reason = f"a train is made of units and positions, and there is no unit {quoted(name)}"
                raise InputError(f"{reason}; {suggestion(name, units)}", path)
            if (other := train_of.setdefault(name, train.name)) != train.name:
                raise InputError(f"{quoted(name)} is in two trains, {quoted(other)} and {quoted(train.name)}", path)
    return train_of


def _check_outside_trains(name: str, train_of: dict[str, str], path: Path) -> None:
    if name in train_of:
        raise InputError(f"{quoted(name)} works only as part of the train {quoted(train_of[name])}", path)


def _check_teams(teams: Sequence[Team], units: Sequence[str]) -> None:
    team_of: dict[str, str] = {}
    for index, team in enumerate(teams):
        _check_list(team.units, units, ("teams", index, "units"))
        for name in team.units:
            if (other := team_of.setdefault(name, team.name)) != team.name:
                reason = f"{quoted(name)} is in two teams, {quoted(other)} and {quoted(team.name)}"
                raise InputError(reason, ("teams", index, "units"))


def _rates(unit: Unit) -> tuple[float, float]:
    return unit.as_spare().constant_rates() or (math.nan, math.nan)


_ALIKE: dict[str, Callable[[Unit], float]] = {
    "failure rate": lambda unit: _rates(unit)[0],
    "failure rate in standby": lambda unit: _rates(unit)[1],
    "hidden share at work": lambda unit: unit.hidden,
    "hidden share in standby": lambda unit: unit.standby_hidden,
    "failure to start": lambda unit: unit.start_failure,
}


def check_betas(units: Sequence[Unit], causes: Sequence[CommonCause]) -> None:
    by_name, taken = {unit.name: unit for unit in units}, set()
    for index, cause in enumerate(causes):
        path, first = ("common_causes", index, "units"), by_name[cause.units[0]]
        for name in cause.units if cause.beta is not None else ():
            if name in taken:
                raise InputError(f"{quoted(name)} is in two common causes with a beta, and may be in only one", path)
            taken.add(name)
            if by_name[name].as_spare().constant_rates() is None or not by_name[name].fails_by_itself:
                reason = f"a beta needs exponential lives, at work and in standby, and {quoted(name)} has another"
                raise InputError(reason, path)
            for what, of in _ALIKE.items():
                if not math.isclose(of(by_name[name]), of(first), rel_tol=1e-12):
                    values = " and ".join(f"{quoted(u.name)} has {short(of(u), 13)}" for u in (first, by_name[name]))
                    raise InputError(f"a beta needs like units, but the {what} differs: {values}", path)
