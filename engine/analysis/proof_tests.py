"""How often to test: a measure against the interval of one round of tests, together and staggered."""

import math
from dataclasses import dataclass
from fractions import Fraction

import numpy as np

from ..errors import InputError, Path
from ..figure import Figure
from ..models.system.parameters import System
from ..models.system.structure.layout import Layout
from .evaluator import Change, Evaluation, Evaluator
from .ranking import Ranking, ranked

TOGETHER, STAGGERED = "Together", "Staggered"
_COARSE, _FINE = 13, 9  # intervals over the range, and between the neighbours of the best of those
_SIMPLEST = 4  # the largest small number in the ratio of two rounds' intervals, which keeps their cycle short


@dataclass(frozen=True)
class Round:
    """The tests that share an interval, by the numbers of their units and their own."""

    interval: float
    tests: tuple[tuple[int, int], ...]
    units: tuple[str, ...]


@dataclass(frozen=True)
class Costs:
    """That of testing one unit once, and what a gain of 1 in the measure is worth, in the same money."""

    test: float
    gain: float


@dataclass(frozen=True)
class Schedule:
    """With costs, `saving` is against the present schedule, over the mission."""

    interval: float
    arrangement: str
    figure: Figure
    saving: Figure | None


@dataclass(frozen=True)
class IntervalStudy:
    """`ranking` is of the `schedules`, which are the valid ones. `staggering` is what that does to the measure at the
    present interval, against testing together."""

    tests: Round
    now: Figure
    schedules: list[Schedule]
    ranking: Ranking
    staggering: Figure | None


def rounds_of(system: System) -> list[Round]:
    found: dict[float, list[tuple[int, int]]] = {}
    for index, unit in enumerate(system.units):
        for number, test in enumerate(unit.tests):
            found.setdefault(test.interval, []).append((index, number))
    return [
        Round(interval, tuple(tests), tuple(dict.fromkeys(system.units[index].name for index, _ in tests)))
        for interval, tests in sorted(found.items())
    ]


def usual_intervals(tests: Round, mission_time: float) -> tuple[float, float]:
    """A test later than the mission does nothing for it."""
    return float(f"{tests.interval / 12:.3g}"), min(12 * tests.interval, max(mission_time, 2 * tests.interval))


def interval_study(
    evaluator: Evaluator, tests: Round, low: float, high: float, costs: Costs | None = None
) -> IntervalStudy:
    if not 0 < low < high:
        raise InputError("the shortest interval must be above 0, and below the longest")
    system, base = System.model_validate(evaluator.scenario.parameters), evaluator.at()
    phases = {TOGETHER: dict.fromkeys(tests.tests, 1.0)}
    if (staggered := _staggered(system, tests)) != phases[TOGETHER]:
        phases[STAGGERED] = staggered
    others = [each.interval for each in rounds_of(system) if each != tests]
    tried: dict[tuple[float, str], Evaluation] = {}

    def lead(one: Evaluation, interval: float, other: Evaluation, other_interval: float) -> Figure:
        gain = evaluator.difference(one, other).times(evaluator.sense)
        if not costs:
            return gain
        fewer = len(tests.tests) * evaluator.scenario.mission_time * (1 / other_interval - 1 / interval)
        return gain.times(costs.gain).plus(costs.test * fewer)

    def study(intervals: list[float]) -> IntervalStudy:
        wanted = [(each, name) for each in dict.fromkeys(intervals) for name in phases if (each, name) not in tried]
        for interval, name in evaluator.counted(wanted):
            tried[interval, name] = evaluator.at(_change(interval, phases[name]))
        keys = sorted(key for key, each in tried.items() if each.scenario)
        if not keys:
            raise InputError("no interval in this range is valid, given how long the tests take and how many they are")
        gains = [lead(tried[key], key[0], base, tests.interval) for key in keys]
        scores = gains if costs else [tried[key].figure.times(evaluator.sense) for key in keys]
        ranking = ranked(scores, lambda i, j: lead(tried[keys[i]], keys[i][0], tried[keys[j]], keys[j][0]))
        schedules = [
            Schedule(*key, tried[key].figure, gain if costs else None) for key, gain in zip(keys, gains, strict=True)
        ]
        pair = [tried[key] for name in (STAGGERED, TOGETHER) if (key := (tests.interval, name)) in keys]
        return IntervalStudy(tests, base.figure, schedules, ranking, evaluator.difference(*pair) if pair[1:] else None)

    present = [tests.interval] if low <= tests.interval <= high else []
    coarse = study([*_intervals(low, high, _COARSE, others), *present])
    best, intervals = coarse.schedules[coarse.ranking.best].interval, sorted({s.interval for s in coarse.schedules})
    if best in (intervals[0], intervals[-1]) or not coarse.ranking.settled:
        return coarse
    at = intervals.index(best)
    return study(_intervals(intervals[at - 1], intervals[at + 1], _FINE, others)[1:-1])


def _intervals(low: float, high: float, count: int, others: list[float]) -> list[float]:
    """Round numbers; or, beside other rounds of tests, simple parts and multiples of the longest of those."""

    def rounded(interval: float) -> float:
        if not others:
            return min(max(float(f"{interval:.2g}"), low), high)
        ratio = max(interval, max(others)) / min(interval, max(others))
        simple = Fraction(ratio).limit_denominator(max(math.ceil(_SIMPLEST / ratio), 1))
        return float(Fraction(max(others)) * (simple if interval > max(others) else 1 / simple))

    return sorted({rounded(each) for each in np.geomspace(low, high, count).tolist()})


def _staggered(system: System, tests: Round) -> dict[tuple[int, int], float]:
    """Each test's first time as a share of the interval. Units that back each other up are spread evenly; those of a
    train that needs them all go together, since one test takes the train out anyway."""
    together = {
        name: train.name for train in system.trains if train.group.needed == len(train.of) for name in train.units
    }
    phases: dict[tuple[int, int], float] = {}
    for block in Layout.of(system).blocks():
        own = {test: name for test in tests.tests if (name := system.units[test[0]].name) in block.number}
        turns = list(dict.fromkeys(together.get(name, name) for name in own.values()))
        phases |= {test: (turns.index(together.get(name, name)) + 1) / len(turns) for test, name in own.items()}
    return phases


def _change(interval: float, phases: dict[tuple[int, int], float]) -> Change:
    change: Change = {}
    for (unit, number), phase in phases.items():
        test: Path = ("parameters", "units", unit, "tests", number)
        change |= {(*test, "interval"): interval, (*test, "first"): phase * interval}
    return change
