"""A sweep as curves or as a map."""

import numpy as np

from ..analysis.inputs import is_logarithmic
from ..analysis.sweeps import Point, Sweep
from ..figure import Figure
from ..schema.parameters import Kind
from .exhibits import LineChart, Surface
from .wording import Wording, input_axis, witness


def sweep_chart(words: Wording, sweep: Sweep) -> LineChart:
    """A curve over the first input for each value of the second."""
    (number, values), names = sweep.first, [words.label]
    if sweep.second:
        other, levels = sweep.second
        names = [f"{other.label} = {words.input(other, level)}" for level in levels]
    # A value between two gaps would not show without its mark.
    marked = number.quantity.kind is Kind.COUNT or any(point.figure.is_bound for point in sweep.points)
    lines = [
        words.line(name, values, row, "joined" if marked else "solid")
        for name, row in zip(names, sweep.grid, strict=True)
    ]
    mark = (number.value, "now") if values[0] <= number.value <= values[-1] else None
    log_x = is_logarithmic(number, values[0], values[-1])
    return LineChart("Sweep", input_axis(number, words.time_unit), words.axis, lines, log_x, mark=mark)


def contour_map(words: Wording, sweep: Sweep) -> Surface:
    assert sweep.second is not None
    axes = sweep.first, sweep.second
    grid = [[figure or Figure.unknown() for figure in row] for row in sweep.grid]
    rough = any(figure.simulated or figure.is_bound for row in grid for figure in row)
    x_label, y_label = (input_axis(number, words.time_unit) for number, _ in axes)
    log_x, log_y = (is_logarithmic(number, values[0], values[-1]) for number, values in axes)
    return Surface(
        "Contour map",
        x_label,
        y_label,
        words.axis,
        sweep.first[1],
        sweep.second[1],
        np.array([[figure.value for figure in row] for row in grid]),
        # Contours would draw noise as shape, and paint over what is not known.
        cells=rough or any(number.quantity.kind is Kind.COUNT for number, _ in axes),
        log_x=log_x,
        log_y=log_y,
        notes=[[words.figure(figure) for figure in row] for row in grid] if rough else (),
    )


def sweep_finding(words: Wording, sweep: Sweep) -> str:
    figures = [point.figure for point in sweep.points]
    who, ranking = witness(figures), sweep.ranking
    known = sorted((each for each in figures if each.is_known), key=lambda each: (each.offset + each.part, each.part))
    if not known:
        return f"{who.capitalize()} cannot tell the figure “{words.label}” anywhere in this range."
    # A bound may lie above a value, and so makes a poor end for a range.
    known = [figure for figure in known if not figure.is_bound] or known
    least, most = words.figure(known[0]), words.figure(known[-1])
    gaps = ""
    if len(figures) < sum(map(len, sweep.grid)) or any(figure.is_bound for figure in figures):
        gaps = "; gaps are inputs that are not valid, or give only a bound or no figure"
    if least == most and len(known) == len(figures) and not any(figure.simulated for figure in figures):
        return f"{words.label} stays at {least} over this range{gaps}."
    span = f"{words.label} is {least} at each point"
    if least != most:
        span = f"{words.label} runs from {least} to {most}"
    if len(known) < len(figures):
        span += " where it has a value"
    if ranking.settled:
        return f"{span}, and of these points is best with {_place(words, sweep, [sweep.points[ranking.best]])}{gaps}."
    if len(ranking.contenders) == len(figures):
        return f"{span}, but {who} cannot tell which point is best{gaps}."
    place = _place(words, sweep, [sweep.points[each] for each in ranking.contenders])
    return f"{span}. The best of these points has {place}, but {who} cannot tell just which it is{gaps}."


def _place(words: Wording, sweep: Sweep, points: list[Point]) -> str:
    numbers = [sweep.first[0]]
    if sweep.second:
        numbers.append(sweep.second[0])
    places = []
    for number, values in zip(numbers, zip(*(point.values for point in points), strict=True), strict=True):
        low, high = words.input(number, min(values)), words.input(number, max(values))
        places.append(f"“{number.label}” at {low}" if low == high else f"“{number.label}” from {low} to {high}")
    return " and ".join(places)
