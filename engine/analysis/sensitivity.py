"""Which input matters: a tornado of finite swings, and derivatives at the present values."""

import math
from dataclasses import dataclass, replace

from ..errors import Path
from ..figure import Figure
from ..schema.measures import MEASURES
from ..schema.parameters import Kind, Number
from .evaluator import Evaluation, Evaluator
from .inputs import is_ideal, levers_of, parameters_of, size_of, swung
from .ranking import Ranking, ranked

_SIMULATED_STEP = 0.1  # a shorter one would move too few histories
_LONGEST_SOLVED_STEP = 0.02


@dataclass(frozen=True)
class Step:
    """An input moved to `value`, and the change in the measure."""

    number: Number
    value: float
    change: Figure


@dataclass(frozen=True)
class Swing:
    """An input's lower and higher value, and the change in the measure at each; None where it is not valid."""

    number: Number
    values: tuple[float, float]
    changes: tuple[Figure | None, Figure | None]

    @property
    def steps(self) -> list[Step]:
        return [
            Step(self.number, value, change)
            for value, change in zip(self.values, self.changes, strict=True)
            if change and value != self.number.value
        ]

    @property
    def size(self) -> float:
        return sum(abs(step.change.part) for step in self.steps if step.change.is_known)


def tornado(evaluator: Evaluator, swing: float = 0.2, *, together: bool = True, ideal: bool = False) -> list[Swing]:
    """The largest first. Like units move `together`. It has the inputs that can be bettered, or else the `ideal`."""
    base, swings = evaluator.at(), []

    def change_at(number: Number, paths: list[Path], value: float) -> Figure | None:
        moved = base if value == number.value else evaluator.at(dict.fromkeys(paths, value))
        return evaluator.difference(moved, base) if moved.scenario else None

    levers = [each for each in levers_of(evaluator.scenario, together) if is_ideal(each[0]) == ideal]
    for number, paths in evaluator.counted(levers):
        low, high = swung(number, swing, evaluator.scenario.mission_time)
        changes: tuple[Figure | None, Figure | None] = base.figure, base.figure
        if base.figure.is_known:
            changes = change_at(number, paths, low), change_at(number, paths, high)
        swings.append(Swing(number, (low, high), changes))
    return sorted(swings, key=lambda each: -each.size)


def best_step(swings: list[Swing], sense: int) -> tuple[list[Step], Ranking | None]:
    """All steps, and their ranking by gain; None if not even the best is sure to gain anything."""
    steps = [step for swing in swings for step in swing.steps]
    gains = [step.change.times(sense) for step in steps]
    sure = [place for place, gain in enumerate(gains) if gain.sign > 0]
    if not sure:
        return steps, None
    ranking = ranked(gains)
    if ranking.best in sure:
        return steps, ranking
    best = max(sure, key=lambda place: gains[place].low)
    return steps, Ranking(best, tuple(place for place in ranking.contenders if place != best), settled=False)


@dataclass(frozen=True)
class Slope:
    """For a count, the derivative is the change from one more."""

    number: Number
    derivative: Figure
    elasticity: Figure


def derivatives(evaluator: Evaluator) -> list[Slope]:
    base, slopes = evaluator.at(), []
    for number in evaluator.counted(parameters_of(evaluator.scenario)):
        derivative = _derivative(evaluator, number, base) if base.figure.is_known else base.figure
        slopes.append(Slope(number, derivative, _elasticity(derivative.times(number.value), base.figure)))
    return slopes


def steepest(slopes: list[Slope]) -> tuple[list[Slope], Ranking | None]:
    """The slopes of all but counts, ranked by the size of their elasticities; None if no effect is sure."""
    smooth = [slope for slope in slopes if slope.number.quantity.kind is not Kind.COUNT]
    # The elasticities have one denominator, whose error would only blur their order.
    effects = [slope.derivative.times(slope.number.value) for slope in smooth]
    sizes = [_size(effect) for effect in effects]
    if not sizes:
        return smooth, None
    ranking = ranked(sizes)
    return smooth, ranking if effects[ranking.best].sign else None


def _size(effect: Figure) -> Figure:
    if effect.sign:
        return effect.times(effect.sign)
    furthest = max(effect.below, effect.above)
    return replace(effect, part=abs(effect.part), below=furthest, above=furthest)


def _elasticity(effect: Figure, base: Figure) -> Figure:
    if not (math.isfinite(base.value) and base.value and base.sign):
        return Figure.unknown(base.simulated or effect.simulated)
    ratio = effect.times(1 / base.value)
    size = abs(ratio.part / base.value)
    blur = size * max(base.below, base.above)
    return replace(
        ratio,
        below=math.hypot(ratio.below, blur),
        above=math.hypot(ratio.above, blur),
        error=math.hypot(ratio.error, size * base.error),
    )


def _derivative(evaluator: Evaluator, number: Number, base: Evaluation) -> Figure:
    kind, mission = number.quantity.kind, evaluator.scenario.mission_time
    if kind is Kind.COUNT:
        return evaluator.difference(evaluator.at({number.path: number.value + 1}), base)
    low, high = swung(number, _SIMULATED_STEP, mission)
    simulated = base.figure.simulated or evaluator.simulates({number.path: high if low == number.value else low})
    size_now = abs(base.figure.part) + 1e-300
    # A second-order difference is best at a step of the cube root of the function's own error.
    solved_step = min(max(base.figure.above / size_now, 1e-12) ** (1 / 3), _LONGEST_SOLVED_STEP)
    share = _SIMULATED_STEP if simulated else solved_step
    size = size_of(number, mission)
    longest = share * size
    if kind is Kind.PROBABILITY:
        size, longest = min(number.value, 1 - number.value) or (0.5 if simulated else 1e-9), share
    elif kind is Kind.RATE:
        acts_for = size_now if MEASURES[evaluator.measure].kind is Kind.TIME else mission
        size, longest = number.value or (size if simulated else 1e-9 / acts_for), max(longest, share / acts_for)
    step = share * size
    # Next to much larger effects, a step in proportion to a tiny input is lost in rounding: lengthen it.
    while True:
        slope = _difference(evaluator, number, base, step)
        resolved = abs(slope.part) * step / (share**2 / 10 * size_now + 1e-300)
        if simulated or not slope.is_known or not resolved < 1 or 4 * step > longest:
            return slope
        step = min(step * min(4 / max(resolved, 1e-8), 1e8), longest)


def _difference(evaluator: Evaluator, number: Number, base: Evaluation, step: float) -> Figure:
    """Central where both neighbours are valid, and otherwise one-sided; both of second order."""

    def at(steps: int) -> Evaluation:
        return evaluator.at({number.path: number.value + steps * step})

    step = abs((number.value + step) - number.value) or math.ulp(number.value)
    below, above = at(-1), at(1)
    if below.scenario and above.scenario:
        return evaluator.difference(above, below).times(0.5 / step)
    side, near = (1, above) if above.scenario else (-1, below)
    return evaluator.combined([(4, near), (-1, at(2 * side)), (-3, base)]).times(0.5 * side / step)
