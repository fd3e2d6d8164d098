"""Charts and tables as plain data. The pages draw them, and export them as CSV and in reports."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import zip_longest
from typing import Literal

from ..numerics.arrays import Floats

# A line's meaning fixes its colour. A number picks from the palette, for things with no fixed meaning.
Meaning = Literal["reliability", "availability", "failure", "hazard", "simulation", "reference", "up", "down"] | int
Style = Literal["solid", "dash", "dot", "points", "joined", "band"]


@dataclass(frozen=True, eq=False)
class Line:
    """Where `y` is NaN inside a `band`, only that bound is known. `notes` replace the numbers on hover."""

    name: str
    x: Floats
    y: Floats
    meaning: Meaning | None = None
    style: Style = "solid"
    band: tuple[Floats, Floats] | None = None
    in_legend: bool = True
    notes: Sequence[str] = ()
    shade: int = 0  # tells apart the lines that mean up, or down


@dataclass(frozen=True, eq=False)
class LineChart:
    """`mark` is a labelled vertical line. `y_ticks` relabels the vertical axis."""

    title: str
    x_label: str
    y_label: str
    lines: Sequence[Line]
    log_x: bool = False
    log_y: bool = False
    mark: tuple[float, str] | None = None
    y_ticks: Mapping[float, str] | None = None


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
    notes: Sequence[Sequence[str]] = ()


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


def data_of(chart: Chart) -> tuple[list[str], list[list[object]]]:
    """A chart's numbers as a header and rows."""
    if isinstance(chart, Surface):
        cells = [[x, y, z] for y, row in zip(chart.y, chart.z, strict=True) for x, z in zip(chart.x, row, strict=True)]
        if not chart.notes:
            return [chart.x_label, chart.y_label, chart.z_label], cells
        notes = [note for row in chart.notes for note in row]
        noted = [[*cell, note] for cell, note in zip(cells, notes, strict=True)]
        return [chart.x_label, chart.y_label, chart.z_label, "With its error, or as a bound"], noted
    if isinstance(chart, BarChart):
        bars: list[list[object]] = [
            [each.name, row, each.starts[n], each.ends[n], "" if each.errors is None else each.errors[n], note]
            for each in chart.series
            for n, (row, note) in enumerate(zip_longest(each.rows, each.notes, fillvalue=""))
        ]
        return ["Series", "Row", f"{chart.x_label}, from", f"{chart.x_label}, to", "Standard error", "Note"], bars
    columns: list[tuple[str, Floats]] = []
    x: Floats | None = None
    for line in chart.lines:
        if x is None or len(x) != len(line.x) or (x != line.x).any():  # lines with the same x share its column
            x = line.x
            columns.append((chart.x_label, x))
        columns.append((line.name, line.y))
        columns += zip((f"{line.name}, low", f"{line.name}, high"), line.band or (), strict=False)
    rows = zip_longest(*(column.tolist() for _, column in columns), fillvalue="")
    return [name for name, _ in columns], [list(row) for row in rows]
