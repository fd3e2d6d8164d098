from typing import Annotated, Self

from pydantic import model_validator

from ...distributions import Distribution, Exponential, Family, Slot
from ...errors import InputError, LimitError
from ...schema.parameters import Choice, Declared, Kind, Quantity, rate

MOST_STATES = 2601  # M = S = 50
MOST_TABULATED = 5_000_000  # states × times: 40 MB a table
_CLOCK = " Its hazard is read at system time."


def check_table(states: int, times: int) -> None:
    if states * times > MOST_TABULATED:
        raise LimitError(f"{states:,} states at {times:,} times is past the limit of {MOST_TABULATED:,} figures")


def _count(label: str, symbol: str, help: str, least: int) -> Quantity:
    return Quantity(label, help, symbol, Kind.COUNT, low=least, high=1000, slider=(least, 12), group="Units and crews")


def _life(kind: int) -> Slot:
    return Slot(f"Type {kind} life at work", "The life of a running unit." + _CLOCK, group=f"Type {kind} units")


def _standby(kind: int) -> Slot:
    text = "The life of a waiting unit." + _CLOCK
    return Slot(f"Type {kind} life in standby", text, "Cold: cannot fail", group=f"Type {kind} units")


def _repair(kind: int) -> Slot:
    text = "The time that a repair takes." + _CLOCK
    return Slot(f"Type {kind} repair", text, "No repair", is_repair=True, group=f"Type {kind} units")


class KOutOfN(Declared):
    k: Annotated[int, _count("Units needed", "k", "The system is up while this many units are good.", least=1)]
    m: Annotated[int, _count("Type 1 units", "M", "Type 1 runs first and is repaired first.", least=0)]
    s: Annotated[int, _count("Type 2 units", "S", "Type 2 runs when too few of type 1 are good.", least=0)]
    crews: Annotated[int, _count("Repair crews", "r", "Each crew repairs one unit at a time.", least=0)]
    common_cause_rate: Annotated[
        float,
        rate("Common-cause rate", "λ_c", "How often one event fails many units.", or_zero=True, group="Common cause"),
    ]
    common_cause_scope: Annotated[
        str,
        Choice(
            "It fails",
            "A common cause strikes only while more than one of the units in its scope is good.",
            (("per_type", "All units of one type"), ("system", "Every unit")),
            group="Common cause",
        ),
    ] = "per_type"
    type1_active: Annotated[Distribution, _life(1)]
    type1_standby: Annotated[Distribution | None, _standby(1)]
    type1_repair: Annotated[Distribution | None, _repair(1)]
    type2_active: Annotated[Distribution, _life(2)]
    type2_standby: Annotated[Distribution | None, _standby(2)]
    type2_repair: Annotated[Distribution | None, _repair(2)]
    variant: Annotated[
        str,
        Choice(
            "Transitions",
            "The paper's example matrix leaves out some transitions that its rules have.",
            (("general", "By the paper's rules"), ("printed_example", "As in its printed matrix")),
            group="Variant",
        ),
    ] = "general"

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        if self.k > self.m + self.s:
            raise InputError(f"Units needed must be from 1 to M + S = {self.m + self.s}, not {self.k}", ("k",))
        if (states := (self.m + 1) * (self.s + 1)) > MOST_STATES:
            reason = f"(M + 1)·(S + 1) = {states:,} states is past the limit of {MOST_STATES:,}"
            raise LimitError(reason, ("m" if self.m > self.s else "s",))
        if self.variant == "printed_example" and ((self.k, self.m, self.s) != (3, 4, 2) or not self.crews):
            raise InputError("the printed matrix is only for k = 3, M = 4, S = 2 and at least one crew", ("variant",))
        return self

    def unused(self) -> frozenset[str]:
        return frozenset({"common_cause_scope", "type2_repair"} if self.variant == "printed_example" else ())

    def hazards(self) -> tuple[Family | None, ...]:
        """What drives each kind of event, in the order of `rules.Event`."""
        cause = Exponential(rate=self.common_cause_rate) if self.common_cause_rate else None
        type1 = self.type1_active, self.type1_standby, self.type1_repair
        return cause, cause, *type1, self.type2_active, self.type2_standby, self.type2_repair

    def repaired(self) -> bool:
        type1 = self.m > 0 and self.type1_repair is not None
        type2 = self.s > 0 and self.type2_repair is not None and self.variant == "general"
        return self.crews > 0 and (type1 or type2)
