from typing import Annotated, Literal

from pydantic import Field

from ...distributions import Distribution, Slot
from ...schema.parameters import Declared, Variant, covering
from ..base.standby import Spare, aging_mode, dormancy_factor

STATES = ("all good", "spare failed in standby", "spare in for A", "spare in for B", "failed")
_COVERED = "The chance that a failure of {} is noticed and the spare is switched in."


class Perfect(Declared):
    kind: Literal["perfect"] = "perfect"

    def chances(self) -> tuple[float, float]:
        return 1.0, 1.0


class FaultLevel(Declared):
    kind: Literal["fault_level"] = "fault_level"
    c: Annotated[float, covering("Coverage", "c", _COVERED.format("A or B"))]

    def chances(self) -> tuple[float, float]:
        return self.c, self.c


class ElementLevel(Declared):
    kind: Literal["element_level"] = "element_level"
    c_a: Annotated[float, covering("Coverage of A", "c_A", _COVERED.format("A"))]
    c_b: Annotated[float, covering("Coverage of B", "c_B", _COVERED.format("B"))]

    def chances(self) -> tuple[float, float]:
        return self.c_a, self.c_b


class SharedSpare(Declared):
    coverage: Annotated[
        Perfect | FaultLevel | ElementLevel,
        Field(discriminator="kind"),
        Variant(
            "Kind of coverage",
            "A failure that is not covered takes the system down although the spare is ready.",
            (
                (Perfect(), "Perfect"),
                (FaultLevel(c=0.85), "One for both (fault level)"),
                (ElementLevel(c_a=0.95, c_b=0.9), "One for each (element level)"),
            ),
            group="Coverage",
        ),
    ]
    a: Annotated[Distribution, Slot("Life of A", "A is needed; the spare can replace it.", group="Unit A")]
    b: Annotated[Distribution, Slot("Life of B", "B is needed; the spare can replace it.", group="Unit B")]
    s: Annotated[Distribution, Slot("Life of S", "The spare's life at work.", group="Spare S")]
    dormancy: Annotated[float, dormancy_factor("Spare S")]
    aging: Annotated[str, aging_mode("Spare S")] = "full"
    c: Annotated[Distribution, Slot("Life of C", "C is needed and has no spare.", group="Unit C")]
    d: Annotated[Distribution, Slot("Life of D", "One of D and E is needed.", group="Unit D")]
    e: Annotated[Distribution, Slot("Life of E", "One of D and E is needed.", group="Unit E")]

    def spare(self) -> Spare:
        return Spare(self.s, self.s, self.dormancy, self.aging)
