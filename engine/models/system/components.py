"""What a system is made of. `parameters.py` puts these together, and checks that they agree."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Annotated, Any, Literal, Self

from pydantic import (
    AfterValidator,
    Discriminator,
    PlainValidator,
    SerializerFunctionWrapHandler,
    Tag,
    model_serializer,
    model_validator,
)

from ...distributions import Distribution, Slot
from ...errors import InputError, Path, quoted
from ...schema.digits import short
from ...schema.parameters import (
    LARGEST,
    SMALLEST,
    Choice,
    Declaration,
    Declared,
    Items,
    Kind,
    Quantity,
    covering,
    duration,
    one_line,
    probability,
    rate,
)
from ..base.standby import Spare, aging_mode, dormancy_factor

MOST_UNITS, MOST_POSITIONS, MOST_LISTED, MOST_MENTIONS = 200, 100, 30, 2000
MOST_TESTS_A_UNIT = 4
IN_TURN, FIRST = "in_turn", "first"


def checked_name(text: str) -> str:
    if not one_line(60)(text).strip():
        raise InputError("a name cannot be empty")
    return text


Name = Annotated[str, AfterValidator(checked_name)]


def crew_count(label: str, help: str) -> Quantity:
    return Quantity(label, help, "r", Kind.COUNT, 1, MOST_UNITS, (1, 10), or_null="no limit")


class ProofTest(Declared):
    """It begins at `first` + k·`interval` on the calendar, whatever the unit's state."""

    interval: Annotated[float, duration("Interval", "T", "The time from the start of one test to that of the next.")]
    first: Annotated[
        float | None,
        Quantity(
            "First test",
            "When the first one begins. Different times stagger the tests of several units.",
            "",
            Kind.TIME,
            SMALLEST,
            LARGEST,
            or_zero=True,
            or_null="one interval",
        ),
    ] = None
    coverage: Annotated[
        float,
        covering(
            "Test coverage",
            "",
            "The share of hidden failures that it can find. Repeating a partial test finds none of the rest.",
        ),
    ] = 1.0
    duration: Annotated[
        float,
        Quantity(
            "Time out of service",
            "The unit is down for this long at each test.",
            "",
            Kind.TIME,
            SMALLEST,
            LARGEST,
            or_zero=True,
        ),
    ] = 0.0

    @model_validator(mode="after")
    def _ends_before_the_next(self) -> Self:
        if self.duration > self.interval:
            reason = (
                f"a test cannot last longer than its interval: {short(self.duration)} against {short(self.interval)}"
            )
            raise InputError(reason, ("duration",))
        return self

    @property
    def start(self) -> float:
        return self.interval if self.first is None else self.first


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
        float, covering("Coverage", "c", "The chance that a failure at work does not take the whole system down.")
    ] = 1.0
    standby_coverage: Annotated[
        float, covering("Coverage in standby", "c_s", "The same chance for a failure in standby.")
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
    hidden: Annotated[
        float,
        probability(
            "Hidden share at work",
            "",
            "The share of its covered failures at work that nobody notices. For a sensor: 1 − diagnostic coverage.",
        ),
    ] = 0.0
    standby_hidden: Annotated[
        float,
        probability(
            "Hidden share in standby", "", "The same share in standby. A start or a test finds such a failure."
        ),
    ] = 0.0
    start_failure: Annotated[
        float, probability("Failure to start", "q", "The chance that it fails when it is started.")
    ] = 0.0
    tests: Annotated[
        tuple[ProofTest, ...], Items("Test", "Periodic tests, which find hidden failures.", 0, MOST_TESTS_A_UNIT)
    ] = ()
    failed_at_start: Annotated[
        float, probability("Failed from the start", "", "The chance that it has failed already at time 0.")
    ] = 0.0
    fails_by_itself: Annotated[
        bool,
        Choice(
            "Failures of its own",
            "Without any, it fails only at the start, when it is started, by a dependency or by a common cause.",
            ((True, "By its life"), (False, "None")),
        ),
    ] = True

    @model_validator(mode="after")
    def _one_standby_hazard(self) -> Self:
        if self.dormancy and self.standby_life:
            raise InputError("give a dormancy or a life in standby, not both; set the dormancy to 0", ("standby_life",))
        return self

    def unused(self) -> frozenset[str]:
        if not self.fails_by_itself:
            return frozenset({"life", "dormancy", "standby_life", "aging"})
        return frozenset({"dormancy"} if self.standby_life else ())

    def as_spare(self) -> Spare:
        return Spare(self.life, self.standby_life or self.life, 1.0 if self.standby_life else self.dormancy, self.aging)


class Position(Declared):
    name: Name
    units: Annotated[
        tuple[str, ...],
        Items("Units", "Units or trains, in order of preference; the first starts in it.", 1, MOST_LISTED),
    ]
    switch_failure: Annotated[
        float,
        probability("Switch failure", "p", "The chance that a call for a spare fails, and the position stays empty."),
    ] = 0.0
    switch_back: Annotated[
        bool,
        Choice(
            "When an earlier choice returns",
            "Whether an entry that is earlier on the list takes over again when it comes back from repair or test.",
            ((False, "It waits in standby"), (True, "It takes over again")),
        ),
    ] = False


_CAUSE_RATE = rate("Rate", "λ_c", "How often it fails all of its good units at once.", or_zero=True)


class CommonCause(Declared):
    rate: Annotated[float | None, replace(_CAUSE_RATE, or_null="by beta")] = None
    units: Annotated[tuple[str, ...], Items("Units", "Those that it fails.", 1, MOST_UNITS)]
    hidden: Annotated[float, probability("Hidden share", "", "The share of its strikes that nobody notices.")] = 0.0
    beta: Annotated[
        float | None,
        replace(
            probability(
                "Beta factor",
                "β",
                "In place of a rate: the share of the units' own failures, and failures to start, that are common.",
            ),
            or_null="by its rate",
        ),
    ] = None

    @model_validator(mode="after")
    def _rate_or_beta(self) -> Self:
        if self.rate is None and self.beta is None:
            raise InputError("is missing; give a rate, or a beta in its place", ("rate",))
        if self.beta is not None and (self.rate is not None or self.hidden):
            raise InputError("give a beta, or a rate and a hidden share, not both", ("beta",))
        return self

    def unused(self) -> frozenset[str]:
        return frozenset({"beta"} if self.beta is None else {"rate", "hidden"})


class Team(Declared):
    name: Name
    units: Annotated[tuple[str, ...], Items("Units", "Those that it repairs.", 1, MOST_UNITS)]
    crews: Annotated[int | None, crew_count("Crews", "How many of its units the team can repair at once.")] = None
    order: Annotated[
        str,
        Choice(
            "Order of repairs",
            "First come finishes each repair, and takes the next in order of discovery. "
            "Priority turns at once to a unit that is earlier on the team's list.",
            (("first_come", "First come, first served"), ("priority", "By priority")),
        ),
    ] = "first_come"


def _needs(value: Any) -> int | Literal["all"]:
    if value == "all":
        return "all"
    if isinstance(value, bool) or not isinstance(value, int | float) or not 1 <= value <= MOST_MENTIONS or value % 1:
        raise InputError(f'must be "all" or a whole number from 1, not {quoted(value)}')
    return int(value)


class Gate(Declared):
    needs: Annotated[Any, PlainValidator(_needs)]
    of: Annotated[tuple["Structure", ...], Items("Members", "Names of positions or units, or groups.", 1, MOST_UNITS)]
    order: Annotated[
        str | None,
        Choice(
            "Order of failure",
            "With an order, the group fails only if its members fail so. It then needs 1, and none may be repaired.",
            ((None, "Any order"), (IN_TURN, "All, in their listed order"), (FIRST, "The first, before any other")),
        ),
    ] = None

    @model_serializer(mode="wrap")
    def _without_an_idle_order(self, plain: SerializerFunctionWrapHandler) -> dict[str, Any]:
        return {key: value for key, value in plain(self).items() if value is not None}

    @model_validator(mode="after")
    def _enough_members(self) -> Self:
        if self.needed > len(self.of):
            raise InputError(f"a group needs {self.needs} of its members but has only {len(self.of)}", ("needs",))
        if self.order and self.needs != 1:
            raise InputError(f"a group with an order needs 1 of its members, not {self.needs}", ("needs",))
        return self

    @property
    def needed(self) -> int:
        return len(self.of) if self.needs == "all" else int(self.needs)

    def __str__(self) -> str:
        if self.order:
            return f"({(' then ' if self.order == IN_TURN else ' before ').join(map(str, self.of))})"
        return f"{self.needs} of ({', '.join(map(str, self.of))})"


Structure = Annotated[
    Annotated[str, Tag("as name")] | Annotated[Gate, Tag("as group")],
    Discriminator(lambda value: "as name" if isinstance(value, str) else "as group"),
]
Gate.model_rebuild()


class Train(Declared):
    """A group of units that stands on a position's list as one entry."""

    name: Name
    needs: Annotated[Any, PlainValidator(_needs), Declaration("Needs", "How many of its members must work.")]
    of: Annotated[tuple[Structure, ...], Items("Members", "Names of units or positions, or groups.", 1, MOST_UNITS)]

    @model_validator(mode="after")
    def _enough_members(self) -> Self:
        if self.needs != "all" and self.needs > len(self.of):
            raise InputError(f"a train needs {self.needs} of its members but has only {len(self.of)}", ("needs",))
        return self

    @property
    def group(self) -> Gate:
        return Gate(needs=self.needs, of=self.of)

    @property
    def units(self) -> list[str]:
        """And any positions."""
        return list(dict.fromkeys(name for name, _ in mentions(self.group)))


_FOLLOWING = probability("Chance that they follow", "", "One draw decides for all of its units, each time.")


class Dependency(Declared):
    """When its trigger goes down, its good units fail too, one after another."""

    trigger: Annotated[Structure, Declaration("Trigger", "A unit, a position or a group.")]
    units: Annotated[tuple[str, ...], Items("Units", "Those that fail with it.", 1, MOST_UNITS)]
    probability: Annotated[float, _FOLLOWING] = 1.0


class FailureSequence(Declared):
    """No member can fail before the one ahead of it. A unit that has to wait does not age."""

    of: Annotated[tuple[Structure, ...], Items("Members", "Names of units, or groups of them.", 2, MOST_UNITS)]


def mentions(structure: Structure, path: Path = ("structure",)) -> Iterator[tuple[str, Path]]:
    if isinstance(structure, str):
        yield structure, path
    else:
        for index, member in enumerate(structure.of):
            yield from mentions(member, (*path, "of", index))
