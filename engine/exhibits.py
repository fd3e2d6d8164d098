"""Charts and tables as plain data. The pages draw them, and export them as CSV and in reports."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

from .numerics.arrays import Floats

# A line's meaning fixes its colour. A number picks from the palette, for things with no fixed meaning.
Meaning = Literal["reliability", "availability", "failure", "hazard", "simulation", "reference"] | int
Style = Literal["solid", "dash", "dot", "points", "steps", "band"]


@dataclass(frozen=True, eq=False)
class Line:
    name: str
    x: Floats
    y: Floats
    meaning: Meaning | None = None
    style: Style = "solid"
    band: tuple[Floats, Floats] | None = None


@dataclass(frozen=True, eq=False)
class LineChart:
    """`mark` is a labelled vertical line, and `level` a horizontal one."""

    title: str
    x_label: str
    y_label: str
    lines: Sequence[Line]
    log_x: bool = False
    log_y: bool = False
    mark: tuple[float, str] | None = None
    level: tuple[float, str] | None = None


@dataclass(frozen=True, eq=False)
class Surface:
    """`z` has a row for each y. It is drawn as contours, or as cells."""

    title: str
    x_label: str
    y_label: str
    z_label: str
    x: Floats
    y: Floats
    z: Floats
    cells: bool = False
    log_x: bool = False
    log_y: bool = False


@dataclass(frozen=True, eq=False)
class Bars:
    """Horizontal bars of one colour: each has a row, runs from `starts` to `ends`, and has a note."""

    name: str
    rows: Sequence[str]
    starts: Floats
    ends: Floats
    meaning: Meaning
    notes: Sequence[str] = ()
    errors: Floats | None = None


@dataclass(frozen=True, eq=False)
class BarChart:
    title: str
    x_label: str
    rows: Sequence[str]
    series: Sequence[Bars]
    mark: tuple[float, str] | None = None


@dataclass(frozen=True, eq=False)
class Table:
    title: str
    header: Sequence[str]
    rows: Sequence[Sequence[str]]


Chart = LineChart | Surface | BarChart
Exhibit = Chart | Table


def with_unit(label: str, unit: str) -> str:
    return f"{label} ({unit})" if unit else label
