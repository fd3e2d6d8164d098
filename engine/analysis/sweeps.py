"""A measure over a range of one input, or of two."""

import numpy as np

from ..errors import InputError
from ..exhibits import Line, LineChart, Surface, with_unit
from ..numerics.arrays import Floats
from ..parameters import Kind, Number
from .gauge import Gauge, Reading
from .inputs import axis_label, is_logarithmic, value_text

Axis = tuple[Number, Floats]


def sweep(gauge: Gauge, first: Axis, second: Axis | None = None) -> tuple[LineChart, str]:
    """A curve over the first input for each value of the second, and the finding."""
    number, values = first
    unit, grid = gauge.scenario.time_unit, _readings(gauge, first, second)
    names = [f"{second[0].label} = {value_text(second[0], v, unit)}" for v in second[1]] if second else [gauge.label]
    lines = []
    for name, row in zip(names, grid, strict=True):
        y, error = np.array([(reading.value, reading.error) for reading in row]).T
        band = (y - 1.96 * error, y + 1.96 * error) if error.any() else None
        lines.append(
            Line(name, values, y, style="joined" if number.quantity.kind is Kind.COUNT else "solid", band=band)
        )
    mark = (number.value, "now") if values[0] <= number.value <= values[-1] else None
    log_x = is_logarithmic(number, values[0], values[-1])
    chart = LineChart("Sweep", axis_label(number, unit), with_unit(gauge.label, gauge.unit), lines, log_x, mark=mark)
    return chart, _finding(gauge, grid, first, second)


def contour(gauge: Gauge, first: Axis, second: Axis) -> tuple[Surface, str]:
    grid = _readings(gauge, first, second)
    z = np.array([[reading.value for reading in row] for row in grid])
    x_label, y_label = (axis_label(number, gauge.scenario.time_unit) for number, _ in (first, second))
    log_x, log_y = (is_logarithmic(number, values[0], values[-1]) for number, values in (first, second))
    cells = Kind.COUNT in (first[0].quantity.kind, second[0].quantity.kind)
    z_label = with_unit(gauge.label, gauge.unit)
    surface = Surface("Contour map", x_label, y_label, z_label, first[1], second[1], z, cells, log_x, log_y)
    return surface, _finding(gauge, grid, first, second)


def _readings(gauge: Gauge, first: Axis, second: Axis | None) -> list[list[Reading]]:
    if second and second[0].path == first[0].path:
        raise InputError("pick two different inputs")
    outer = [{second[0].path: float(value)} for value in second[1]] if second else [{}]
    changes = [{**row, first[0].path: float(value)} for row in outer for value in first[1]]
    alike = gauge.alike([changes[0], changes[-1]])
    readings = [alike.read(change) for change in gauge.counted(changes)]
    return [readings[start : start + len(first[1])] for start in range(0, len(readings), len(first[1]))]


def _finding(gauge: Gauge, grid: list[list[Reading]], first: Axis, second: Axis | None) -> str:
    cells = [(reading, row, column) for row, line in enumerate(grid) for column, reading in enumerate(line)]
    ranked = sorted((cell for cell in cells if np.isfinite(cell[0].value)), key=lambda c: (c[0].value, c[0].part))
    if not ranked:
        raise InputError(f"there is no figure for “{gauge.label}” anywhere in this range")
    (least, _, _), (most, _, _) = ranked[0], ranked[-1]
    gaps = "; gaps are inputs that are not valid or give no figure" * (len(ranked) < len(cells))
    if gauge.text(least) == gauge.text(most):
        return f"{gauge.label} stays at {gauge.text(least)} over this range{gaps}."
    _, row, column = ranked[-1 if gauge.sense > 0 else 0]
    places = [(first[0], first[1][column])] + ([(second[0], second[1][row])] if second else [])
    best = " and ".join(f"“{n.label}” at {value_text(n, value, gauge.scenario.time_unit)}" for n, value in places)
    return f"{gauge.label} runs from {gauge.text(least)} to {gauge.text(most)}, and is best with {best}{gaps}."
