from collections.abc import Iterator, Sequence
from typing import Annotated, Any, Literal, Self

from pydantic import AfterValidator, Discriminator, PlainValidator, Tag, model_validator

from ...distributions import Distribution, Slot
from ...errors import InputError, LimitError, Path, quoted, suggestion
from ...schema.parameters import Choice, Declaration, Declared, Items, Kind, Quantity, one_line, probability, rate
from ..base.standby import Spare, aging_mode, dormancy_factor

MOST_UNITS, MOST_POSITIONS, MOST_LISTED, MOST_MENTIONS = 200, 100, 30, 2000
STATES = ("up, all good", "up, degraded", "failed")


def checked_name(text: str) -> str:
    if not one_line(60)(text).strip():
        raise InputError("a name cannot be empty")
    return text


Name = Annotated[str, AfterValidator(checked_name)]


class Unit(Declared):
    name: Name
    life: Annotated[Distribution, Slot("Life", "The unit's life at work.")]
    dormancy: Annotated[float, dormancy_factor()] = 0.0
    standby_life: Annotated[
        Distribution | None,
        Slot(
            "Life in standby",
            "In place of a dormancy. It is read at the time since the unit was new.",
            "By its dormancy",
        ),
    ] = None
    aging: Annotated[str, aging_mode()] = "partial"
    coverage: Annotated[
        float, probability("Coverage", "c", "The chance that a failure at work does not take the whole system down.")
    ] = 1.0
    standby_coverage: Annotated[
        float, probability("Coverage in standby", "c_s", "The same chance for a failure in standby.")
    ] = 1.0
    repair: Annotated[
        Distribution | None,
        Slot(
            "Repair",
            "Each repair is drawn afresh, and makes the unit new.",
            "No repair",
            is_repair=True,
            drawn_afresh=True,
        ),
    ] = None

    @model_validator(mode="after")
    def _one_standby_hazard(self) -> Self:
        if self.dormancy and self.standby_life:
            raise InputError("give a dormancy or a life in standby, not both; set the dormancy to 0", ("standby_life",))
        return self

    def unused(self) -> frozenset[str]:
        return frozenset({"dormancy"} if self.standby_life else ())

    def as_spare(self) -> Spare:
        return Spare(self.life, self.standby_life or self.life, 1.0 if self.standby_life else self.dormancy, self.aging)


class Position(Declared):
    name: Name
    units: Annotated[tuple[str, ...], Items("Units", "In order of preference; the first starts in it.", 1, MOST_LISTED)]
    switch_failure: Annotated[
        float,
        probability("Switch failure", "p", "The chance that a call for a spare fails, and the position stays empty."),
    ] = 0.0


class CommonCause(Declared):
    rate: Annotated[float, rate("Rate", "λ_c", "How often it fails all of its good units at once.", or_zero=True)]
    units: Annotated[tuple[str, ...], Items("Units", "Those that it fails.", 1, MOST_UNITS)]


def _needs(value: Any) -> int | Literal["all"]:
    if value == "all":
        return "all"
    if isinstance(value, bool) or not isinstance(value, int | float) or not 1 <= value <= MOST_MENTIONS or value % 1:
        raise InputError(f'must be "all" or a whole number from 1, not {quoted(value)}')
    return int(value)


class Gate(Declared):
    needs: Annotated[Any, PlainValidator(_needs)]
    of: Annotated[tuple["Structure", ...], Items("Members", "Names of positions or units, or groups.", 1, MOST_UNITS)]

    @model_validator(mode="after")
    def _enough_members(self) -> Self:
        if self.needed > len(self.of):
            raise InputError(f"a group needs {self.needs} of its members but has only {len(self.of)}", ("needs",))
        return self

    @property
    def needed(self) -> int:
        return len(self.of) if self.needs == "all" else int(self.needs)

    def __str__(self) -> str:
        return f"{self.needs} of ({', '.join(map(str, self.of))})"


Structure = Annotated[
    Annotated[str, Tag("as name")] | Annotated[Gate, Tag("as group")],
    Discriminator(lambda value: "as name" if isinstance(value, str) else "as group"),
]
Gate.model_rebuild()


def mentions(structure: Structure, path: Path = ("structure",)) -> Iterator[tuple[str, Path]]:
    if isinstance(structure, str):
        yield structure, path
    else:
        for index, member in enumerate(structure.of):
            yield from mentions(member, (*path, "of", index))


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
        Quantity(
            "Repair crews",
            "They serve the units listed first.",
            "r",
            Kind.COUNT,
            1,
            MOST_UNITS,
            (1, 10),
            or_null="no limit",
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

    @model_validator(mode="after")
    def _names_agree(self) -> Self:
        units, known = [unit.name for unit in self.units], set()
        for key, names in (("units", units), ("positions", [position.name for position in self.positions])):
            for index, name in enumerate(names):
                if name in known:
                    raise InputError(f"the name {quoted(name)} is used twice", (key, index, "name"))
                known.add(name)
        for index, position in enumerate(self.positions):
            _check_list(position.units, units, ("positions", index, "units"))
        for index, cause in enumerate(self.common_causes):
            _check_list(cause.units, units, ("common_causes", index, "units"))
        starts: dict[str, str] = {}
        for index, position in enumerate(self.positions):
            if (other := starts.setdefault(position.units[0], position.name)) != position.name:
                both = f"{quoted(other)} and {quoted(position.name)}"
                raise InputError(
                    f"{quoted(position.units[0])} starts in two positions, {both}", ("positions", index, "units")
                )
        named_in_structure = list(mentions(self.structure))
        if len(named_in_structure) > MOST_MENTIONS:
            raise LimitError(f"a structure can hold at most {MOST_MENTIONS:,} names", ("structure",))
        for name, path in named_in_structure:
            if name not in known:
                raise InputError(f"unknown position or unit {quoted(name)}; {suggestion(name, sorted(known))}", path)
        used = self.named() | {name for position in self.positions for name in position.units}
        for index, name in enumerate(units):
            if name not in used:
                raise InputError(
                    f"nothing uses the unit {quoted(name)}: put it in a position or the structure", ("units", index)
                )
        return self

    def named(self) -> set[str]:
        """The positions and units that the structure names."""
        return {name for name, _ in mentions(self.structure)}

    def repaired(self) -> bool:
        return any(unit.repair for unit in self.units)

    def unused(self) -> frozenset[str]:
        return frozenset(() if self.repaired() else ("crews", "fail_while_down"))

    def inert(self) -> frozenset[Path]:
        """The standby inputs of units that never wait, and the switch of a position with no spare."""
        waiting = {name for p in self.positions for name in p.units[0 if self.repaired() and len(p.units) > 1 else 1 :]}
        paths: list[Path] = [
            ("positions", n, "switch_failure") for n, p in enumerate(self.positions) if len(p.units) < 2
        ]
        waiting -= self.named()
        for index, unit in enumerate(self.units):
            if unit.name not in waiting:
                paths += [("units", index, key) for key in ("dormancy", "standby_life", "aging", "standby_coverage")]
        return frozenset(paths)


def _check_list(names: Sequence[str], units: Sequence[str], path: Path) -> None:
    for index, name in enumerate(names):
        if name not in units:
            raise InputError(f"unknown unit {quoted(name)}; {suggestion(name, units)}", (*path, index))
        if name in names[:index]:
            raise InputError(f"{quoted(name)} is listed twice", (*path, index))


def cautions(system: System) -> list[str]:
    named = system.named()
    spares = dict.fromkeys(name for position in system.positions for name in position.units[1:])
    return [
        *(
            f"The structure does not name the position {quoted(position.name)}. It still uses up spares."
            for position in system.positions
            if position.name not in named
        ),
        *(
            f"The structure names the spare {quoted(name)} itself, so it runs from the start."
            for name in spares
            if name in named
        ),
    ]
