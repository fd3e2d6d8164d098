"""Fits as tables and charts."""

from dataclasses import replace

import numpy as np

from ..distributions import TYPICAL
from ..life_data.fitting.bounds import LifeBound, StartChance
from ..life_data.fitting.fits import Fit, Ranking
from ..life_data.fitting.nonparametric import Survival
from ..life_data.records import LifeData
from ..numerics.arrays import Floats, Ints, limits_allowed
from ..schema.digits import number, short
from .exhibits import Line, LineChart, Table, with_unit

_MOST_POINTS = 500
_PERCENT = np.array([0.001, 0.01, 0.1, 1, 5, 10, 25, 50, 75, 90, 99, 99.9])
_LOWEST_TICK = 30  # per cent of the first point's share failed; lower ones would crowd the foot of the axis
_CURVE_POINTS = 200
_ALL_FAILED = 1e-9  # such a point lies off any probability scale
_Z95 = 1.96


def _thinned(count: int) -> Ints:
    """Few enough points to draw, with both tails kept whole."""
    ends = np.geomspace(1, max(count / 2, 1), _MOST_POINTS // 4)
    spread = np.linspace(0, count - 1, _MOST_POINTS // 2)
    return np.arange(count) if count <= _MOST_POINTS else np.unique(np.r_[ends - 1, count - ends, spread].astype(int))


@limits_allowed
def survival_chart(seen: Survival, fit: Fit, data: LifeData) -> LineChart:
    """The records say nothing of the ages before the first entry, so their curve starts there, on the fit's."""
    shown, end, start = _thinned(len(seen.times)), data.times.max(), float(fit.distribution.survival(seen.since))
    corners = np.r_[seen.since, np.repeat(seen.times[shown], 2), end]

    def steps(survival: Floats) -> Floats:
        return np.repeat(start * np.append(1.0, survival[shown]), 2)

    line = Line(seen.name, corners, steps(seen.survival), "reference")
    if seen.variance is not None:
        stretch = np.exp(_Z95 * np.sqrt(seen.variance) / -np.log(seen.survival))  # log-log, to stay in [0, 1]
        band = steps(seen.survival**stretch), steps(seen.survival ** (1 / stretch))
        line = replace(line, name=f"{seen.name}, 95% band", band=band)
    smooth = np.linspace(0, end, _CURVE_POINTS)
    lines = [line, Line(f"{fit.distribution.title} fit", smooth, fit.distribution.survival(smooth), "reliability")]
    return LineChart(f"The fit over the {seen.name} curve", with_unit("Age", data.unit), "Reliability", lines)


@limits_allowed
def probability_plot(seen: Survival, fit: Fit, unit: str = "") -> LineChart:
    """The vertical scale is the fit's own quantile, so the fit is a straight line in every family."""
    times, middle = seen.times, seen.survival
    if seen.variance is not None:  # an exact failure stands at the middle of its step
        middle = (middle + np.r_[1, middle[:-1]]) / 2
    middle = middle * fit.distribution.survival(seen.since)
    if (middle > _ALL_FAILED).any():
        times, middle = times[middle > _ALL_FAILED], middle[middle > _ALL_FAILED]
    shown, log = _thinned(len(times)), fit.family != "normal" and times[0] > 0
    times, heights = times[shown], fit.distribution.time_at(-np.log(middle[shown]))
    ends = np.array([min(times[0], heights[0]), max(times[-1], heights[-1])])
    lines = [
        Line(f"Failures, by {seen.name}", times, heights, "failure", "points"),
        Line("Fit", ends, ends, "reliability"),
    ]
    percent = _PERCENT[_LOWEST_TICK * (1 - middle[0]) < _PERCENT]
    ticks = dict(zip(fit.distribution.time_at(-np.log1p(-percent / 100)).tolist(), map(short, percent), strict=True))
    title = f"{fit.distribution.title} probability plot"
    return LineChart(title, with_unit("Age", unit), "Failed (%)", lines, log, log, y_ticks=ticks)


def parameters_text(fit: Fit) -> str:
    return "; ".join(
        f"{name} {number(each.value)} ({_end(low)} to {_end(high)})"
        for each, (name, (low, high)) in zip(fit.parameters, fit.intervals.items(), strict=True)
    )


def _end(value: float) -> str:
    return number(value, 3) if np.isfinite(value) else "no limit"


def ranking_table(fits: list[Fit]) -> Table:
    def figure(value: float) -> str:
        return f"{value:,.2f}" if np.isfinite(value) else "too few units"

    rows = [
        [
            fit.distribution.title,
            parameters_text(fit),
            number(fit.distribution.mean_time()),
            number(float(fit.distribution.time_at(-np.log(0.9)))),
            figure(fit.log_likelihood),
            figure(fit.aicc),
        ]
        for fit in fits
    ]
    return Table(
        "Fits, the lowest AICc first",
        ["Family", "Parameters (95% interval)", "Mean", "B10", "Log-likelihood", "AICc"],
        rows,
    )


def ranking_finding(ranking: Ranking) -> str:
    best, *others = ranking.fits
    if not others:
        return f"Only the {best.distribution.title} can be fitted, so these data cannot show whether it suits them."
    if ranking.is_scant and "weibull" not in ranking.not_fitted:
        if (best := ranking.recommended).family == "weibull":
            return (
                f"Weibull is recommended: no other family clearly beats it, and with only {best.failures} failures "
                "its shape is best left open."
            )
        return f"{best.distribution.title} is recommended: few as the failures are, it clearly beats the Weibull."
    rivals = [fit.distribution.title for fit in others if not fit.aicc - best.aicc > 2]
    if not rivals:
        return f"{best.distribution.title} fits best."
    return (
        f"{best.distribution.title} fits best, but the data hardly tell it from {' or '.join(rivals)} "
        "(AICc within 2), which may differ widely beyond the times observed."
    )


def not_fitted_notes(ranking: Ranking) -> list[str]:
    return [f"{TYPICAL[family].title} is left out: {reason}." for family, reason in ranking.not_fitted.items()]


def bound_finding(bound: LifeBound, unit: str) -> str:
    exposure, mean = (f"{number(each, 5)} {unit}".strip() for each in (bound.exposure, bound.mean))
    return f"With no failure in {exposure} of running, the mean life is above {mean}, with 95% confidence."


def start_finding(chance: StartChance) -> str:
    low, high = (number(end, 3) for end in chance.interval)
    if not chance.failures:
        return f"The chance of failing to start is below {high}, with 95% confidence."
    return f"The chance of failing to start is {number(chance.value, 3)}, with a 95% interval from {low} to {high}."
