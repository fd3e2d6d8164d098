"""The words and chart pieces that the findings of all tools share."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ..figure import Figure
from ..numerics.arrays import Floats
from ..schema.digits import short
from ..schema.measures import MEASURES
from ..schema.parameters import Kind, Number
from .exhibits import Bars, Line, Meaning, Style, with_unit
from .formatting import change_text, figure_text, unit_of

_MOST_NAMED = 3


@dataclass(frozen=True)
class Wording:
    """How to write one measure, and the inputs, in a scenario's unit of time."""

    measure: str
    time_unit: str

    @property
    def label(self) -> str:
        return MEASURES[self.measure].label

    @property
    def kind(self) -> Kind:
        return MEASURES[self.measure].kind

    @property
    def sense(self) -> int:
        return MEASURES[self.measure].sense

    @property
    def unit(self) -> str:
        return unit_of(self.kind, self.time_unit)

    @property
    def axis(self) -> str:
        return with_unit(self.label, self.unit)

    @property
    def change_axis(self) -> str:
        return with_unit(f"Change in: {self.label}", self.unit)

    def figure(self, figure: Figure) -> str:
        return figure_text(figure, self.kind, self.unit)

    def change(self, change: Figure) -> str:
        return change_text(change, self.unit)

    def input(self, number: Number, value: float, digits: int = 4) -> str:
        return f"{short(value, digits)} {unit_of(number.quantity.kind, self.time_unit)}".strip()

    def line(self, name: str, x: Floats, figures: Sequence[Figure | None], style: Style) -> Line:
        """A bound has no point on the line, only its band."""
        known = [figure if figure and figure.is_known else Figure.unknown() for figure in figures]
        y = np.array([figure.value for figure in known])
        if not any(figure.simulated or (figure.is_bound and figure.is_known) for figure in known):
            return Line(name, x, y, style=style)
        low, high = np.array([(figure.low, figure.high) for figure in known]).T
        band = np.where(np.isfinite(low), low, np.nan), np.where(np.isfinite(low), high, np.nan)
        return Line(name, x, y, style=style, band=band, notes=[self.figure(figure) for figure in known])


def input_axis(number: Number, time_unit: str) -> str:
    return with_unit(number.label, number.quantity.kind.unit(time_unit))


def witness(figures: Sequence[Figure]) -> str:
    """Who it is that cannot tell."""
    return "the simulation" if any(figure.simulated for figure in figures) else "the solver"


def listed(names: Sequence[str], joint: str = "and") -> str:
    quoted = [f"“{name}”" for name in dict.fromkeys(names)]
    if len(quoted) > _MOST_NAMED + 1:
        quoted[_MOST_NAMED:] = [f"{len(quoted) - _MOST_NAMED} others"]
    return quoted[0] if len(quoted) == 1 else f"{', '.join(quoted[:-1])} {joint} {quoted[-1]}"


def row_label(name: str, changes: Sequence[Figure]) -> str:
    """A bar cannot show that it has no end, so its row says so."""
    if any(not change.is_known for change in changes):
        return f"{name} (unknown)"
    if any(np.isinf(change.part) for change in changes):
        return f"{name} (no limit)"
    if any(np.isinf(change.below + change.above) for change in changes):
        return f"{name} (only a bound)"
    return name


def change_bars(
    name: str, rows: Sequence[str], changes: Sequence[Figure], meaning: Meaning, notes: Sequence[str]
) -> Bars:
    """From 0 to each change, with a whisker of one standard error."""
    drawn = [change.part if np.isfinite(change.below + change.above) or change.sign else np.nan for change in changes]
    ends, errors = np.array(drawn), np.array([change.error for change in changes])
    return Bars(name, rows, np.zeros_like(ends), ends, meaning, notes, errors if errors.any() else None)
