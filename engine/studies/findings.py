"""What a study found."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

from ..figure import Figure
from ..presentation.exhibits import Exhibit
from ..result import finite
from .study import Study

if TYPE_CHECKING:
    import pandas as pd


@dataclass(frozen=True, eq=False, repr=False)
class Findings:
    """`finding` says it in words, and `rows` in numbers. A figure that is only a bound, or unknown, is None there,
    with what is known of it in the keys that end in `_low` and `_high`."""

    study: Study
    finding: str
    rows: Sequence[Mapping[str, Any]] = ()
    exhibits: Sequence[Exhibit] = ()
    remarks: Sequence[str] = ()
    summary: Mapping[str, Any] = field(default_factory=dict)
    cautions: Sequence[str] = ()

    @property
    def warnings(self) -> tuple[str, ...]:
        """On the scenario, and on this study."""
        return (*self.cautions, *self.remarks)

    def __repr__(self) -> str:
        return f"<Findings: {self.finding}>"

    def to_mapping(self) -> dict[str, Any]:
        """Plain data that is strict JSON."""
        head = {"study": self.study.to_mapping(), "measure": self.study.measure, "finding": self.finding}
        return head | dict(self.summary) | {"rows": [*map(dict, self.rows)], "warnings": list(self.warnings)}

    def to_frame(self) -> "pd.DataFrame":
        import pandas as pd  # slow to import, and needed only here

        return pd.DataFrame(self.rows)


class GoalFindings(Findings):
    @property
    def reached(self) -> bool | None:
        """None where the evidence cannot tell."""
        reached: bool | None = self.summary["reached"]
        return reached

    @property
    def value(self) -> float | None:
        """Of the input: one that surely meets the target. None unless it is reached."""
        value: float | None = self.summary["value"]
        return value


def cells(name: str, figure: Figure | None) -> dict[str, float | None]:
    """A figure's value and the ends of its interval, under keys that begin with `name`."""
    figure = figure or Figure.unknown()
    return {name: finite(figure.value), f"{name}_low": finite(figure.low), f"{name}_high": finite(figure.high)}
