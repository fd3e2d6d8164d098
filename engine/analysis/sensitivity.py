"""Which input matters: a tornado of finite swings, and derivatives at the present values."""

import math
from dataclasses import dataclass

import numpy as np

from ..exhibits import BarChart, Bars, Table, with_unit
from ..formatting import number as figure
from ..formatting import signed, with_error
from ..measures import MEASURES
from ..parameters import Kind, Number
from .gauge import Gauge, Reading, combined
from .inputs import parameters_of, size_of, swung, value_text

_MOST_BARS = 30


@dataclass(frozen=True)
class Swing:
    """An input's lower and higher value, and the change in the measure at each."""

    number: Number
    values: tuple[float, float]
    changes: tuple[Reading, Reading]

    @property
    def size(self) -> float:
        return float(np.nansum([abs(change.value) for change in self.changes]))


class _Bases:
    """The unchanged reading by each kind of method, read once."""

    def __init__(self, gauge: Gauge) -> None:
        self._known: dict[bool, Reading] = {}
        self(gauge)

    def __call__(self, gauge: Gauge) -> Reading:
        if gauge.simulated not in self._known:
            self._known[gauge.simulated] = gauge.read() if self._known else gauge.base()
        return self._known[gauge.simulated]


def tornado(gauge: Gauge, swing: float = 0.2) -> list[Swing]:
    """The largest first."""
    gauge = gauge.alike([{}])
    bases, swings = _Bases(gauge), []
    for number in gauge.counted(parameters_of(gauge.scenario)):
        values = swung(number, swing, gauge.scenario.mission_time)
        alike = gauge.alike([{number.path: values[values[0] == number.value]}])
        base = bases(alike)
        low, high = (base if value == number.value else alike.read({number.path: value}) for value in values)
        swings.append(Swing(number, values, (combined([(1, low), (-1, base)]), combined([(1, high), (-1, base)]))))
    return sorted(swings, key=lambda each: -each.size)


def tornado_chart(gauge: Gauge, swings: list[Swing]) -> BarChart:
    shown, unit = swings[:_MOST_BARS], gauge.scenario.time_unit
    rows, series = [each.number.label for each in shown], []
    for side, name in enumerate(("Input lowered", "Input raised")):
        changes = [each.changes[side] for each in shown]
        notes = [
            f"{value_text(each.number, each.values[side], unit)}: {signed(change.value, change.error)}"
            for each, change in zip(shown, changes, strict=True)
        ]
        ends, errors = np.array([(change.value, change.error) for change in changes]).T
        series.append(
            Bars(name, rows, np.zeros_like(ends), ends, (4, 1)[side], notes, errors if errors.any() else None)
        )
    title = "Tornado" if len(shown) == len(swings) else f"Tornado: the {len(shown)} largest of {len(swings)}"
    return BarChart(title, with_unit(f"Change in: {gauge.label}", gauge.unit), rows, series, (0, "now"))


def tornado_finding(gauge: Gauge, swings: list[Swing]) -> str:
    gains = [
        (gauge.sense * change.value, each.number, value, change)
        for each in swings
        for value, change in zip(each.values, each.changes, strict=True)
        if gauge.sense * change.value > 2 * change.error
    ]
    if not gains:
        return f"None of these changes measurably improves the figure “{gauge.label}”."
    _, number, value, change = max(gains, key=lambda gain: gain[0])
    before, after = (value_text(number, x, gauge.scenario.time_unit) for x in (number.value, value))
    effect = f"{signed(change.value, change.error)} {gauge.unit}".strip()
    return f"The best single step is “{number.label}” from {before} to {after}: {gauge.label} changes by {effect}."


@dataclass(frozen=True)
class Slope:
    """For a count, the derivative is the change from one more."""

    number: Number
    derivative: Reading
    elasticity: float


def derivatives(gauge: Gauge) -> list[Slope]:
    gauge = gauge.alike([{}])
    bases, slopes = _Bases(gauge), []
    for number in gauge.counted(parameters_of(gauge.scenario)):
        low, high = swung(number, 0.1, gauge.scenario.mission_time)
        alike = gauge.alike([{number.path: high if low == number.value else low}])
        base = bases(alike)
        derivative = _derivative(alike, number, base)
        slopes.append(
            Slope(number, derivative, derivative.value * number.value / base.value if base.value else math.nan)
        )
    return slopes


def derivative_table(gauge: Gauge, slopes: list[Slope]) -> Table:
    rows = [
        [
            slope.number.label + " (one more)" * (slope.number.quantity.kind is Kind.COUNT),
            value_text(slope.number, slope.number.value, gauge.scenario.time_unit),
            with_error(slope.derivative.value, slope.derivative.error),
            figure(slope.elasticity, 2 if slope.derivative.error else 3),
        ]
        for slope in slopes
    ]
    return Table(f"Derivatives of: {gauge.label}", ["Input", "Value", "Derivative", "Elasticity"], rows)


def derivative_finding(gauge: Gauge, slopes: list[Slope]) -> str:
    smooth = [slope for slope in slopes if slope.number.quantity.kind is not Kind.COUNT]
    clear = [
        slope
        for slope in smooth
        if abs(slope.elasticity) > 0 and abs(slope.derivative.value) > 2 * slope.derivative.error
    ]
    if not clear:
        return f"No input has a measurable effect on the figure “{gauge.label}”."
    top = max(clear, key=lambda slope: abs(slope.elasticity))
    effect = f"1% more of it changes {gauge.label} by {signed(top.elasticity)}%"
    return f"In proportion, “{top.number.label}” matters most: {effect}."


def _derivative(gauge: Gauge, number: Number, base: Reading) -> Reading:
    kind, mission = number.quantity.kind, gauge.scenario.mission_time
    if kind is Kind.COUNT:
        return combined([(1, gauge.read({number.path: number.value + 1})), (-1, base)])
    simulated = base.influence is not None
    share = 0.1 if simulated else min(base.relative_error ** (1 / 3), 0.02)
    size = size_of(number, mission)
    longest = share * size
    if kind is Kind.PROBABILITY:
        size, longest = min(number.value, 1 - number.value) or (0.5 if simulated else 1e-9), share
    elif kind is Kind.RATE:
        acts_for = base.value if MEASURES[gauge.measure].kind is Kind.TIME else mission
        size, longest = number.value or (size if simulated else 1e-9 / acts_for), max(longest, share / acts_for)
    step = share * size
    # Next to much larger effects, a step in proportion to a tiny input is lost in rounding: lengthen it.
    while True:
        slope = _difference(gauge, number, base, step)
        resolved = abs(slope.value) * step / (share**2 / 10 * abs(base.part) + 1e-300)
        if simulated or not resolved < 1 or 4 * step > longest:
            return slope
        step = min(step * min(4 / max(resolved, 1e-8), 1e8), longest)


def _difference(gauge: Gauge, number: Number, base: Reading, step: float) -> Reading:
    """Central where both neighbours are valid, and otherwise one-sided; both of second order."""

    def at(steps: int) -> Reading:
        return gauge.read({number.path: number.value + steps * step})

    step = abs((number.value + step) - number.value) or math.ulp(number.value)
    below, above = at(-1), at(1)
    if math.isfinite(below.value + above.value):
        return combined([(0.5 / step, above), (-0.5 / step, below)])
    side, near = (1, above) if math.isfinite(above.value) else (-1, below)
    first, second = (combined([(1, reading), (-1, base)]) for reading in (near, at(2 * side)))
    return combined([(2 * side / step, first), (-0.5 * side / step, second)])
