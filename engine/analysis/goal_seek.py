"""The value of one input at which a measure just meets a target."""

import math
from dataclasses import dataclass
from decimal import ROUND_CEILING, ROUND_FLOOR, Context, Decimal

import numpy as np
from scipy.optimize import brentq, minimize_scalar

from ..errors import InputError
from ..formatting import short
from ..measures import MEASURES
from ..parameters import Kind, Number
from .gauge import Gauge, Reading
from .inputs import size_of, value_text

_FACTORS = (1.5, 2.5, 5, 10, 30, 100, 1e3, 1e4, 1e6)
_COUNT_STEPS = 30


@dataclass(frozen=True)
class Goal:
    """If the target is `reached`, `value` meets it. If not, `value` is the best that was found."""

    value: float
    reading: Reading
    reached: bool
    finding: str


class _Search:
    def __init__(self, gauge: Gauge, number: Number, target: float) -> None:
        self.gauge, self.number, self.target = gauge, number, target
        self.readings = {number.value: gauge.read()}

    def margin(self, value: float) -> float:
        """By how much the target is met; NaN where there is no figure."""
        if value not in self.readings:
            if self.gauge.progress:
                self.gauge.progress(min(len(self.readings) / 40, 0.95))
            self.readings[value] = self.gauge.read({self.number.path: value})
        reading = self.readings[value]
        return float(np.clip(self.gauge.sense * (reading.offset - self.target + reading.part), -1e300, 1e300))

    def crossing(self, rays: list[list[float]]) -> tuple[float, float] | None:
        """The nearest two neighbours of which the first meets the target and the second does not."""
        met, last = self.margin(self.number.value) >= 0, [self.number.value] * 2
        for step in range(max(map(len, rays))):
            for side, ray in enumerate(rays):
                if step < len(ray) and not math.isnan(margin := self.margin(ray[step])):
                    if (margin >= 0) != met:
                        return (last[side], ray[step]) if met else (ray[step], last[side])
                    last[side] = ray[step]
        return None

    def boundary(self, good: float, bad: float) -> float:
        """A round value close to the crossing, on the side that meets the target."""
        if self.number.quantity.kind is Kind.COUNT:
            return good
        rtol = 1e-3 if self.gauge.simulated else 1e-12
        root = brentq(
            lambda x: np.nan_to_num(self.margin(x), nan=-1e300), good, bad, xtol=1e-300, rtol=rtol, disp=False
        )
        near_one = self.number.quantity.kind is Kind.PROBABILITY and 0.9 < root < 1
        digits = (3 if self.gauge.simulated else 5) - (math.ceil(math.log10(1 - root)) if near_one else 0)
        rounded = float(Context(digits, ROUND_CEILING if good > bad else ROUND_FLOOR).create_decimal(Decimal(root)))
        if self.margin(rounded) >= 0:
            return rounded
        return min((x for x in list(self.readings) if self.margin(x) >= 0), key=lambda x: abs(x - root))

    def best(self) -> float:
        """The best value tried, after a closer look if it lies between two others."""

        def ranked() -> tuple[list[float], int]:
            tried = sorted(x for x in self.readings if not math.isnan(self.margin(x)))
            return tried, max(
                range(len(tried)), key=lambda n: (self.margin(tried[n]), -abs(tried[n] - self.number.value))
            )

        tried, at = ranked()
        if 0 < at < len(tried) - 1 and self.number.quantity.kind is not Kind.COUNT:
            low, high = tried[at - 1], tried[at + 1]
            options = {"maxiter": 15, "xatol": 1e-4 * (high - low)}
            minimize_scalar(
                lambda x: -np.nan_to_num(self.margin(float(x)), nan=-1e300), bounds=(low, high), options=options
            )  # type: ignore[call-overload]
            tried, at = ranked()
        return tried[at]


def goal_seek(gauge: Gauge, number: Number, target: float) -> Goal:
    """The target is a floor for a measure of which more is better, and otherwise a ceiling."""
    is_chance = MEASURES[gauge.measure].kind is Kind.PROBABILITY
    if not (0 < target < 1 if is_chance else math.isfinite(target)):
        wanted = "above 0 and below 1" if is_chance else "a number"
        raise InputError(f"the target for “{gauge.label}” must be {wanted}")
    rays = _rays(number, gauge.scenario.mission_time)
    search = _Search(gauge.alike([{}, *({number.path: ray[0]} for ray in rays if ray)]), number, target)
    if math.isnan(search.margin(number.value)):
        gauge.base()
    met = search.margin(number.value) >= 0
    pair = search.crossing(rays)
    if pair is None and not met and search.margin(peak := search.best()) >= 0:
        pair = peak, number.value
    value = search.boundary(*pair) if pair else number.value if met else search.best()

    def text(x: float) -> str:
        return value_text(number, x, gauge.scenario.time_unit, 6)

    goal = f"{gauge.label} {'≥' if gauge.sense > 0 else '≤'} {short(target)} {gauge.unit}".strip()
    reading, name = search.readings[value], f"“{number.label}”"
    tried = f"from {text(min(search.readings))} to {text(max(search.readings))}"
    if not pair and met:
        finding = f"{goal} is already met, and stays met with {name} at every value tried, {tried}."
    elif not pair:
        finding = (
            f"{goal} cannot be reached with {name} alone, {tried}; the best is {gauge.text(reading)}, at {text(value)}."
        )
    elif met:
        finding = f"{goal} is already met, and stays met as far as {name} = {text(value)}."
    else:
        finding = (
            f"{goal} needs {name} = {text(value)} instead of {text(number.value)}, which gives {gauge.text(reading)}."
        )
    return Goal(value, reading, bool(pair) or met, finding)


def _rays(number: Number, mission_time: float) -> list[list[float]]:
    """Values to try below and above the present one, the nearest first."""
    value, quantity = number.value, number.quantity
    size = size_of(number, mission_time)
    if quantity.kind is Kind.COUNT:
        values = value + np.arange(-_COUNT_STEPS, _COUNT_STEPS + 1)
    elif quantity.kind is Kind.PROBABILITY:
        values = np.linspace(0, 1, 11)
    elif value > 0:
        values = size * np.append(_FACTORS, np.reciprocal(_FACTORS))
    else:
        values = value + size * np.array([-1, 0.01, 0.1, 1, *_FACTORS])
    tried = {*np.clip(values, quantity.low, quantity.high).tolist(), *([0.0] * quantity.or_zero)}
    return [sorted((x for x in tried if x < value), reverse=True), sorted(x for x in tried if x > value)]
