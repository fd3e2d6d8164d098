"""A whole system, and which of its inputs matter."""

from collections.abc import Sequence
from typing import Annotated, Any, Self

from pydantic import model_validator

from ...errors import InputError, LimitError, Path, quoted
from ...schema.parameters import Choice, Declaration, Declared, Items
from .checks import BETA_KEYS, check_betas, check_names
from .components import (
    MOST_POSITIONS,
    MOST_UNITS,
    CommonCause,
    Dependency,
    FailureSequence,
    Position,
    Structure,
    Team,
    Train,
    Unit,
    crew_count,
    mentions,
)
from .dynamic_checks import Contents, check_sequences, check_unrepaired

MOST_TESTS = 20_000  # in a mission
STATES = ("up, all good", "up, degraded", "failed")

# Keys that a file leaves out while they have their defaults, so that a simple system stays a simple file.
_PLANT_KEYS: dict[str, tuple[type[Declared], tuple[str, ...]]] = {
    "units": (Unit, ("hidden", "standby_hidden", "start_failure", "tests", "failed_at_start", "fails_by_itself")),
    "positions": (Position, ("switch_back",)),
    "common_causes": (CommonCause, ("rate", "hidden", "beta")),
}


class System(Declared):
    units: Annotated[tuple[Unit, ...], Items("Unit", "The things that can fail.", 1, MOST_UNITS)]
    positions: Annotated[
        tuple[Position, ...], Items("Position", "Jobs that spares can take over.", 0, MOST_POSITIONS)
    ] = ()
    structure: Annotated[Structure, Declaration("Structure", "What has to work for the system to be up.")]
    common_causes: Annotated[
        tuple[CommonCause, ...], Items("Common cause", "Events that fail several units.", 0, 50)
    ] = ()
    crews: Annotated[
        int | None,
        crew_count(
            "Repair crews",
            "For the units that are in no team. They break off a repair when a unit that is listed earlier fails. "
            "Crews that finish each repair first are a team.",
        ),
    ] = None
    fail_while_down: Annotated[
        bool,
        Choice(
            "While the system is down",
            "Whether units go on aging and failing until the system is up again.",
            ((True, "Units go on aging and failing"), (False, "Units rest")),
        ),
    ] = True
    trains: Annotated[
        tuple[Train, ...], Items("Train", "Groups of units that start and stop as one.", 0, MOST_POSITIONS)
    ] = ()
    teams: Annotated[tuple[Team, ...], Items("Team", "Repair crews with units of their own.", 0, 50)] = ()
    dependencies: Annotated[
        tuple[Dependency, ...], Items("Dependency", "Losses that take other units with them.", 0, MOST_UNITS)
    ] = ()
    sequences: Annotated[
        tuple[FailureSequence, ...], Items("Sequence", "Units that can fail only in a given order.", 0, MOST_POSITIONS)
    ] = ()

    @model_validator(mode="after")
    def _parts_agree(self) -> Self:
        parts = self.units, self.trains, self.positions
        check_names(*parts, self.structure, self.common_causes, self.teams, self.dependencies, self.sequences)
        check_betas(self.units, self.common_causes)
        roots: list[tuple[Structure, Path]] = [(self.structure, ("structure",))]
        roots += [(each.trigger, ("dependencies", n, "trigger")) for n, each in enumerate(self.dependencies)]
        check_unrepaired(*parts, roots, self.sequences)
        check_sequences(self.units, self.sequences, [*self.common_causes, *self.dependencies])
        for index, unit in enumerate(self.units):
            if unit.failed_at_start and self.has_downtime():
                reason = "only in a system with no repair, test, hidden failure, failure to start or beta factor"
                raise InputError(
                    f"{quoted(unit.name)} can be failed from the start {reason}", ("units", index, "failed_at_start")
                )
        return self

    def check_mission(self, mission_time: float) -> None:
        count, seen = 0.0, set()
        for index, unit in enumerate(self.units):
            for number, test in enumerate(unit.tests):
                if test.start <= mission_time and (test.interval, test.start, test.duration) not in seen:
                    seen.add((test.interval, test.start, test.duration))
                    count += (mission_time - test.start) // test.interval + 1
                if count > MOST_TESTS:
                    raise LimitError(
                        f"a mission can hold at most {MOST_TESTS:,} tests, and this interval makes it {count:,.0f}; "
                        "lengthen the interval or shorten the mission",
                        ("units", index, "tests", number, "interval"),
                    )

    def compact(self, data: dict[str, Any]) -> None:
        for key, (kind, names) in _PLANT_KEYS.items():
            for part, plain in zip(getattr(self, key), data[key], strict=True):
                for name in names:
                    if getattr(part, name) == kind.model_fields[name].default:
                        del plain[name]
        for key in ("trains", "teams", "dependencies", "sequences"):
            if not data[key]:
                del data[key]

    def named(self) -> set[str]:
        """The positions and units that the structure names."""
        return {name for name, _ in mentions(self.structure)}

    def members(self, entries: Sequence[str]) -> set[str]:
        """The units of these entries of a position's list."""
        return set(Contents(self.trains, self.positions).units(entries))

    def repaired(self) -> bool:
        return any(unit.repair for unit in self.units)

    def tested(self) -> bool:
        return any(unit.tests for unit in self.units)

    def has_downtime(self) -> bool:
        """Whether availability is of interest. Without repair it is so for standby and safety equipment."""
        unseen = any(unit.hidden or unit.standby_hidden or unit.start_failure for unit in self.units)
        unseen_causes = any(cause.hidden or cause.beta for cause in self.common_causes)
        return self.repaired() or self.tested() or unseen or unseen_causes

    def unused(self) -> frozenset[str]:
        unused = set()
        if not self.repaired():
            unused |= {"crews", "teams"}
        elif not any(unit.repair for unit in self.units if all(unit.name not in team.units for team in self.teams)):
            unused.add("crews")
        if not (self.repaired() or self.tested()):
            unused.add("fail_while_down")
        return frozenset(unused)

    def inert(self) -> frozenset[Path]:
        """The standby inputs of units that never wait or start, and the switch of a position with no spare."""
        returning = self.repaired() or self.tested()
        waiting, starting, paths = set[str](), set[str](), list[Path]()
        if self.has_downtime():
            paths += [("units", index, "failed_at_start") for index in range(len(self.units))]
        for index, position in enumerate(self.positions):
            has_spare = len(position.units) > 1
            waiting |= self.members(position.units if returning and has_spare else position.units[1:])
            starting |= self.members(position.units if returning else position.units[1:])
            if not has_spare:
                paths += [("positions", index, "switch_failure"), ("positions", index, "switch_back")]
        # A unit waits during its own test too, and while its train is stopped.
        waiting |= {unit.name for unit in self.units if any(test.duration for test in unit.tests)}
        waiting |= self.members([train.name for train in self.trains])
        named = self.named()
        for index, unit in enumerate(self.units):
            if unit.name not in waiting or unit.name in named:
                keys = ("dormancy", "standby_life", "aging", "standby_coverage", "standby_hidden")
                paths += [("units", index, key) for key in keys]
            if unit.name not in starting or unit.name in named:
                paths.append(("units", index, "start_failure"))
        return frozenset(paths)

    def switched_off(self) -> frozenset[Path]:
        keys = ("hidden", "standby_hidden", "start_failure", "failed_at_start")
        paths: list[Path] = [
            ("units", n, key) for n, unit in enumerate(self.units) for key in keys if not getattr(unit, key)
        ]
        return frozenset(
            [*paths, *(("common_causes", n, "hidden") for n, each in enumerate(self.common_causes) if not each.hidden)]
        )

    def bound_to(self, path: Path) -> list[Path]:
        """The units of a beta factor must stay alike."""
        if path[0] == "units" and len(path) > 2 and path[2] in BETA_KEYS:
            unit = self.units[int(path[1])]
            for cause in self.common_causes:
                if cause.beta is not None and unit.name in cause.units:
                    return [("units", n, *path[2:]) for n, each in enumerate(self.units) if each.name in cause.units]
        return [path]

    def studied_with(self, path: Path) -> list[Path]:
        """Tests with one interval are one round of tests. To move one alone would let them drift apart."""
        if path[0] == "units" and path[2:3] == ("tests",) and path[-1] == "interval":
            interval = self.units[int(path[1])].tests[int(path[3])].interval
            return [
                ("units", index, "tests", number, "interval")
                for index, unit in enumerate(self.units)
                for number, test in enumerate(unit.tests)
                if test.interval == interval
            ]
        return self.bound_to(path)

    def of_like_parts(self, path: Path) -> list[Path]:
        if path[0] not in ("units", "positions"):
            return [path]
        kinds = [_kind(each) for each in getattr(self, str(path[0]))]
        return [(path[0], index, *path[2:]) for index, kind in enumerate(kinds) if kind == kinds[int(path[1])]]

    def moved(self, path: Path, value: Any) -> dict[Path, Any]:
        changes = super().moved(path, value)
        for each in [each for each in changes if each[-1] == "interval"]:
            test = self.units[int(each[1])].tests[int(each[3])]
            if test.first is not None:  # keep the stagger
                changes[*each[:-1], "first"] = test.first / test.interval * value
        return changes


def _kind(part: Unit | Position) -> object:
    """Like units may be tested at different times, and like positions list the same units in any order."""
    if isinstance(part, Position):
        return set(part.units), part.switch_failure, part.switch_back
    tests = [(test.interval, test.coverage, test.duration) for test in part.tests]
    return vars(part) | {"name": "", "tests": tests}
