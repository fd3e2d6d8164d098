"""The value of one input at which a measure just meets a target.

A measure need not be monotone in an input: a Weibull life has its least mean at a shape of 2.17. So the
search scans outward, and looks closely at every dip or peak of the scan before it concludes anything.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from decimal import ROUND_CEILING, ROUND_FLOOR, Context, Decimal
from itertools import pairwise, takewhile, zip_longest
from typing import Any

import numpy as np
from scipy.optimize import brentq, minimize_scalar

from ..errors import InputError
from ..figure import SURE, Figure
from ..schema.measures import MEASURES
from ..schema.parameters import Kind, Number
from .evaluator import Evaluation, Evaluator
from .inputs import size_of
from .ranking import ranked

_FACTORS = (1.2, 1.5, 2, 3, 5, 10, 30, 100, 1e3, 1e4, 1e6)
_SMALL_CHANCES = np.array([1e-4, 1e-3, 0.01, 0.03])
_COUNT_STEPS = 30
_NEAR_STEPS = 6
_MOST_TURNS = 4  # dips or peaks that get a closer look
_USUAL_TRIES = 50  # for the progress bar
_HUGE = 1e300


@dataclass(frozen=True)
class Span:
    """The values around the present one that get its verdict. A `limited` end is one past which some do not."""

    low: float
    high: float
    low_limited: bool
    high_limited: bool


@dataclass(frozen=True)
class Goal:
    """`met_now` and `reached` are None where the evidence cannot tell.

    If the target is `reached`, `value` surely meets it, with this `figure`. If not, it is the best that was found.
    """

    number: Number
    target: float
    now: Figure
    met_now: bool | None
    reached: bool | None
    value: float
    figure: Figure
    span: Span
    simulated: bool  # whether any of the values tried was
    tried: list[tuple[float, Figure]]


def goal_seek(evaluator: Evaluator, number: Number, target: float) -> Goal:
    """The target is a floor for a measure of which more is better, and otherwise a ceiling."""
    measure = MEASURES[evaluator.measure]
    if measure.kind is Kind.PROBABILITY and not 0 < target < 1:
        raise InputError(f"the target for “{measure.label}” must be above 0 and below 1")
    if not math.isfinite(target):
        raise InputError(f"the target for “{measure.label}” must be a number")
    search = _Search(evaluator, number, target)
    met_now = search.verdict(number.value)
    reached, value, span = search.while_met() if met_now else search.until_met()
    simulated = any(each.figure.simulated for each in search.evaluations.values())
    now, figure = search.figure(number.value), search.figure(value)
    tried = [(each, search.figure(each)) for each in search.tried()]
    return Goal(number, target, now, met_now, reached, value, figure, span, simulated, tried)


class _Search:
    def __init__(self, evaluator: Evaluator, number: Number, target: float) -> None:
        self._evaluator, self._number, self._target = evaluator, number, target
        self._rays = _rays(number, evaluator.scenario.mission_time)
        self._is_count = number.quantity.kind is Kind.COUNT
        self.evaluations: dict[float, Evaluation] = {number.value: evaluator.at()}

    def figure(self, value: float) -> Figure:
        if value not in self.evaluations:
            self._evaluator.report(min(len(self.evaluations) / _USUAL_TRIES, 0.95))
            self.evaluations[value] = self._evaluator.at({self._number.path: value})
        return self.evaluations[value].figure

    def verdict(self, value: float) -> bool | None:
        return self.figure(value).meets(self._target, self._evaluator.sense)

    def while_met(self) -> tuple[bool, float, Span]:
        """How far the input can move either way with the target still met."""
        for ray in self._rays:
            for value in self._scan(ray, direction=-1):
                if not self.verdict(value):
                    break
        self._look_closer(direction=-1)
        (low, below), (high, above) = (self._run(side) for side in (-1, 1))
        low = low if below is None else self._boundary(low, below)
        high = high if above is None else self._boundary(high, above)
        limits = [end for end, beyond in ((low, below), (high, above)) if beyond is not None]
        nearest = min(limits, key=self._distance, default=self._number.value)
        return True, nearest, Span(low, high, below is not None, above is not None)

    def until_met(self) -> tuple[bool | None, float, Span]:
        """The nearest value that surely meets the target."""
        scans = (self._scan(ray, direction=1) for ray in self._rays)
        for pair in zip_longest(*scans):
            if any(self.verdict(value) for value in pair if value is not None):
                break
        self._look_closer(direction=1)
        (low, below), (high, above) = (self._run(side) for side in (-1, 1))
        span, tried = Span(low, high, below is not None, above is not None), self.tried()
        now = tried.index(self._number.value)
        found = []
        for outward in (tried[now::-1], tried[now:]):
            if crossing := next(((good, bad) for bad, good in pairwise(outward) if self.verdict(good)), None):
                found.append(self._boundary(*crossing))
        if found:
            return True, min(found, key=self._distance), span
        ranking = ranked([self._gain(value) for value in tried])
        best = tried[ranking.best]
        if ranking.settled and ranking.rivals and ranking.best not in (0, len(tried) - 1):  # on a plateau
            best = min((tried[place] for place in ranking.contenders), key=self._distance)
        all_missed = all(self.verdict(value) is False for value in tried)
        return False if all_missed else None, best, span

    def _scan(self, ray: list[float], direction: int) -> Iterator[float]:
        """The valid values of a ray. Far ones are slow to simulate, so there the scan goes on only while the
        figure surely improves, or with a `direction` of −1 worsens."""
        last = self.evaluations[self._number.value]
        for step, value in enumerate(ray, 1):
            figure, here = self.figure(value), self.evaluations[value]
            if not here.scenario:
                continue
            yield value
            far = step >= _NEAR_STEPS and self._number.quantity.kind is not Kind.PROBABILITY
            if far and figure.simulated and self._rise(here, last) != direction:
                return
            last = here

    def _rise(self, after: Evaluation, before: Evaluation) -> int:
        """+1 if the figure surely improves, −1 if it surely worsens, and otherwise 0."""
        return self._evaluator.difference(after, before).sign * self._evaluator.sense

    def tried(self) -> list[float]:
        return sorted(value for value, each in self.evaluations.items() if each.scenario)

    def _gain(self, value: float) -> Figure:
        """By how much the target is met."""
        return self.figure(value).plus(-self._target).times(self._evaluator.sense)

    def _sure_gain(self, value: float) -> float:
        gain = self._gain(value)
        return float(np.clip(gain.offset + gain.part - SURE * gain.below, -_HUGE, _HUGE))

    def _distance(self, value: float) -> float:
        now = self._number.value
        if self._number.quantity.kind in (Kind.COUNT, Kind.PROBABILITY) or now <= 0:
            return abs(value - now)
        return abs(math.log(value / now)) if value > 0 else math.inf

    def _run(self, side: int) -> tuple[float, float | None]:
        """Going that way, the last value with the present one's verdict, and the first with another."""
        now = self._number.value
        outward = sorted((value for value in self.tried() if side * (value - now) >= 0), reverse=side < 0)
        same = list(takewhile(lambda value: self.verdict(value) is self.verdict(now), outward))
        return same[-1], outward[len(same)] if len(same) < len(outward) else None

    def _look_closer(self, direction: int) -> None:
        """Find the top of each peak of the scan, or with a `direction` of −1 the bottom of each dip."""
        if self._is_count:
            return
        tried = self.tried()
        turns = []
        for before, middle, after in zip(tried, tried[1:], tried[2:], strict=False):
            here = self.evaluations[middle]
            rises = [direction * self._rise(here, self.evaluations[other]) for other in (before, after)]
            if min(rises) >= 0 and max(rises) > 0 and self.verdict(middle) is not (direction > 0):
                turns.append((-direction * self._sure_gain(middle), before, after))

        def depth(value: Any) -> float:
            return -direction * self._sure_gain(float(value))

        for _, low, high in sorted(turns)[:_MOST_TURNS]:
            simulated = self.figure(low).simulated
            options: Any = {"maxiter": 6 if simulated else 20, "xatol": 1e-4 * (high - low)}
            minimize_scalar(depth, bounds=(low, high), options=options)

    def _boundary(self, good: float, bad: float) -> float:
        """A round value close to the crossing, on the side that surely meets the target."""
        if self._is_count:
            return good
        simulated = self.figure(good).simulated or self.figure(bad).simulated
        rtol, most_steps, digits = (1e-3, 20, 3) if simulated else (1e-12, 100, 5)
        root = brentq(self._sure_gain, good, bad, xtol=1e-300, rtol=rtol, maxiter=most_steps, disp=False)
        if self._number.quantity.kind is Kind.PROBABILITY and 0.9 < root < 1:
            digits -= math.ceil(math.log10(1 - root))
        rounded = float(Context(digits, ROUND_CEILING if good > bad else ROUND_FLOOR).create_decimal(Decimal(root)))
        low, high = sorted((good, bad))
        if low <= rounded <= high and self.verdict(rounded):
            return rounded
        return min((x for x in self.tried() if low <= x <= high and self.verdict(x)), key=lambda x: abs(x - root))


def _rays(number: Number, mission_time: float) -> list[list[float]]:
    """Values to try below and above the present one, the nearest first."""
    value, quantity = number.value, number.quantity
    size = size_of(number, mission_time)
    if quantity.kind is Kind.COUNT:
        values = value + np.arange(-_COUNT_STEPS, _COUNT_STEPS + 1)
    elif quantity.kind is Kind.PROBABILITY:
        values = np.concatenate([np.arange(11) / 10, _SMALL_CHANCES, 1 - _SMALL_CHANCES])
    elif value > 0:
        values = size * np.append(_FACTORS, np.reciprocal(_FACTORS))
    else:
        values = value + size * np.array([-1, 0.01, 0.1, 1, *_FACTORS])
    tried = set(np.clip(values, quantity.low, quantity.high).tolist())
    if quantity.or_zero:
        tried.add(0.0)
    return [sorted((x for x in tried if x < value), reverse=True), sorted(x for x in tried if x > value)]
