"""From a rare-event simulation's rows to figures."""

import math
from dataclasses import dataclass, replace

import numpy as np

from ..figure import Figure
from ..models.base.rare_events import Estimation
from ..models.base.simulation import Estimate, Influence
from ..numerics.arrays import LATEST, Floats
from ..numerics.lazy import lazy
from ..numerics.sampling.estimated_life import SPENT, EstimatedLife
from ..numerics.sampling.replicates import deviations, standard_error
from ..numerics.sampling.statistics import Z95
from ..schema.measures import COMPLEMENTS, FAILED_BY, MEASURES, Question
from ..schema.parameters import Kind
from .estimates import outweighs_sample

_POINTS_A_DECADE = 50  # for the mean and the quantiles
_LOOSE = 0.5  # a relative error past which a figure is only a bound
_UNSEEN = 3.7  # errors of about one event each, to the end of a 95% interval
_ALL_BUT_GONE = 9.0  # a cumulative hazard; what outlives it adds little to a mean, unless its tail is heavy
_HAZARD_WINDOW = 0.1  # of the time, on either side


@dataclass(frozen=True)
class RareLife:
    """The quantiles, by themselves, so that a result can keep them."""

    life: EstimatedLife
    known_until: float
    least_error: float

    def figure_at(self, level: float) -> Figure:
        rows = self.life.time_at(level)
        if rows[0] <= self.known_until and np.isfinite(rows).all():
            return _positive(rows, self.least_error)
        return Figure.at_least(min(np.nanmin([*rows, self.life.times[-1]]), self.known_until))


class RareFigures:
    def __init__(self, estimation: Estimation, mission_time: float) -> None:
        self.estimation, self._mission = estimation, np.array([mission_time])
        self._least_errors: dict[Question, float] = {}

    def figure(self, name: str) -> Figure:
        if name in COMPLEMENTS:
            return self.figure(COMPLEMENTS[name]).complement()
        if name in FAILED_BY:
            return self.life.figure_at(-math.log1p(-FAILED_BY[name]))
        if name in ("mission_unreliability", "mission_unavailability"):
            curve = (self.unreliability if name == "mission_unreliability" else self.unavailability)(self._mission)
            figure = Figure.estimated(
                float(curve.value[0]), float(curve.error[0]), (float(curve.low[0]), float(curve.high[0]))
            )
            return replace(figure, is_bound=bool(curve.is_bound[0]))
        figure = _positive(self._rows(name), self._least(MEASURES[name].question))
        if name == "mttf":
            heavy = any(outweighs_sample(life, self.estimation.histories) for life in self.estimation.lives)
            if heavy or self.life.life.levels[0, -1] < _ALL_BUT_GONE:
                return Figure.at_least(figure.part, figure.error)
        return _at_most_one(figure) if MEASURES[name].kind is Kind.PROBABILITY else figure

    def influence(self, name: str) -> Influence:
        """Each replicate's, which it shares with the same replicate of a related scenario."""
        if name in COMPLEMENTS:
            other = self.influence(COMPLEMENTS[name])
            return Influence(-other.terms, other.reach)
        rows = self._rows(name)
        terms = deviations(rows)
        # What the replicates cannot show may not cancel either, and counts as a few unseen terms would.
        question = Question.AVAILABILITY if name == "mission_unavailability" else MEASURES[name].question
        return Influence(terms, self._least(question) * abs(float(rows[0])) * len(terms) / 2)

    def unreliability(self, times: Floats) -> Estimate:
        known_until = self.estimation.known_until
        # The last of these is surely reached by some branch, and so bounds any time too early for that.
        rows = self.estimation.cumulative_hazard(
            np.append(times, [min(known_until, self._mission[0]), min(known_until, times.max())])
        )
        level, error, low, high = _spread(rows, self._least(Question.FIRST_FAILURE))
        if not (seen := level > 0).any():
            high[:] = np.inf
        high = np.where(seen, high, high[seen].min(initial=np.inf))
        gone = np.append(times, [0, 0]) > known_until
        low, high = np.where(gone, low[-1], low), np.where(gone, np.inf, high)
        value, low, high = (-np.expm1(-each) for each in (level, low, high))
        error = np.where(seen & ~gone, error * np.exp(-level), high - low)
        value, later = value[:-2], times > 0  # at time 0 all is as it starts
        return Estimate(
            value, np.where(later, error[:-2], 0), np.where(later, low[:-2], value), np.where(later, high[:-2], value)
        )

    def unavailability(self, times: Floats, failed: Estimate | None = None) -> Estimate:
        """A system that is down has `failed`, which bounds it where no branch was down."""
        value, error, low, high = _spread(self.estimation.unavailability(times), self._least(Question.AVAILABILITY))
        if (unseen := (error >= _LOOSE * value) & (times > 0)).any():
            most = np.minimum(np.where(error > 0, value + _UNSEEN * error, 1), failed.high if failed else 1)
            low, high, error = (
                np.where(unseen, 0, low),
                np.where(unseen, most, high),
                np.where(unseen, np.maximum(most, 2 * value), error),
            )
        return Estimate(value, error, low, np.minimum(high, 1))

    def hazard(self, times: Floats) -> tuple[Floats, Floats]:
        """The mean in a window around each time, and its error; NaN where it is too rough."""
        starts, ends = times * (1 - _HAZARD_WINDOW), np.minimum(times * (1 + _HAZARD_WINDOW), self.estimation.end)
        before, after = np.split(self.estimation.cumulative_hazard(np.append(starts, ends)), 2, axis=1)
        value, error, _, _ = _spread((after - before) / (ends - starts), self._least(Question.FIRST_FAILURE))
        known = (error < _LOOSE * value) & (ends <= self.estimation.known_until) & (after[0] < 640)
        return np.where(known, value, np.nan), np.where(known, error, np.nan)

    @lazy
    def life(self) -> RareLife:
        estimation = self.estimation
        first = min([*estimation.grid[1:2], self._mission[0] / 1e3])
        decades = np.minimum(first * 10.0 ** np.arange(-6, math.log10(LATEST / first)), estimation.end)
        # A decade at a time, in growing stretches, since a solved part may not be able to go far past its own life.
        count = 16
        while (
            estimation.cumulative_hazard(decades[count - 1 : count])[:, 0].min() < SPENT
            and count < len(decades)
            and decades[count - 1] < estimation.end
        ):
            count = min(count + max(count // 8, 2), len(decades))
        end = decades[count - 1]
        times = np.union1d(
            estimation.grid[estimation.grid < end], np.geomspace(decades[0], end, count * _POINTS_A_DECADE)
        )
        life = EstimatedLife(times, estimation.cumulative_hazard(times))
        return RareLife(life, estimation.known_until, self._least(Question.FIRST_FAILURE))

    @lazy
    def _in_mission(self) -> tuple[Floats, Floats]:
        return self.estimation.in_mission()

    @lazy
    def _long_run(self) -> tuple[Floats, Floats]:
        return self.estimation.long_run()

    def _least(self, question: Question) -> float:
        if question not in self._least_errors:
            self._least_errors[question] = self.estimation.least_error(question)
        return self._least_errors[question]

    def _rows(self, name: str) -> Floats:
        if name == "mission_unreliability":
            return np.asarray(-np.expm1(-self.estimation.cumulative_hazard(self._mission)[:, 0]))
        if name == "mission_unavailability":
            return self.estimation.unavailability(self._mission)[:, 0]
        if name in FAILED_BY:
            return self.life.life.time_at(-math.log1p(-FAILED_BY[name]))
        if name == "iqr":
            return self.life.life.time_at(-math.log(0.25)) - self.life.life.time_at(-math.log(0.75))
        if name == "mttf":
            return self.life.life.mean()
        if MEASURES[name].question is Question.IN_MISSION:
            return self._in_mission[("mean_unavailability", "expected_outages").index(name)]
        down, frequency = self._long_run
        return {"steady_unavailability": down, "outage_frequency": frequency, "mean_outage": down / frequency}[name]


def _spread(rows: Floats, least: float) -> tuple[Floats, Floats, Floats, Floats]:
    """The value, its error and the ends of its 95% interval, which reaches further up than down."""
    value = np.maximum(rows[0], 0)
    error = np.hypot(standard_error(rows), least * value)
    factor = np.exp(np.minimum(Z95 * error / (value + 1e-300), 5))
    return value, error, value / factor, value * factor


def _positive(rows: Floats, least: float) -> Figure:
    value, error, low, high = (float(each) for each in _spread(rows, least))
    return Figure.estimated(value, error, (low, high)) if error < _LOOSE * value else Figure.unknown(simulated=True)


def _at_most_one(share: Figure) -> Figure:
    """Weighted histories can put a share of the time above 1. All that is known then is that it is large."""
    if share.is_bound or share.high <= 1:
        return share
    if share.low >= 1:
        return Figure.unknown(simulated=True)
    return replace(Figure.estimated(min(share.value, 1), share.error, (share.low, 1)), is_bound=share.value >= 1)
