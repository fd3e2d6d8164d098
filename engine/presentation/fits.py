"""Fits as tables and charts."""

import numpy as np

from ..distributions import TYPICAL
from ..life_data.fitting.fits import Fit, Ranking
from ..life_data.reading.columns import LifeData
from ..numerics.arrays import Floats, Ints, limits_allowed
from ..schema.digits import number, short
from .exhibits import Line, LineChart, Table

_MOST_POINTS = 500
_PERCENT = np.array([0.001, 0.01, 0.1, 1, 5, 10, 25, 50, 75, 90, 99, 99.9])
_LOWEST_TICK = 30  # per cent of the first point's share failed; lower ones would crowd the foot of the axis
_CURVE_POINTS = 200
_Z95 = 1.96


@limits_allowed
def kaplan_meier(data: LifeData) -> tuple[Floats, Floats, Floats]:
    """The failure times, the survival just after each, and Greenwood's variance of its logarithm."""
    times, which = np.unique(data.times, return_inverse=True)
    deaths = np.bincount(which, data.counts * data.failed)
    at_risk = np.cumsum(np.bincount(which, data.counts)[::-1])[::-1]
    times, at_risk, deaths = times[deaths > 0], at_risk[deaths > 0], deaths[deaths > 0]
    return times, np.cumprod(1 - deaths / at_risk, dtype=float), np.cumsum(deaths / (at_risk * (at_risk - deaths)))


def _thinned(count: int) -> Ints:
    """Few enough points to draw, with both tails kept whole."""
    ends = np.geomspace(1, max(count / 2, 1), _MOST_POINTS // 4)
    spread = np.linspace(0, count - 1, _MOST_POINTS // 2)
    return np.arange(count) if count <= _MOST_POINTS else np.unique(np.r_[ends - 1, count - ends, spread].astype(int))


@limits_allowed
def survival_chart(data: LifeData, fit: Fit) -> LineChart:
    times, survival, variance = kaplan_meier(data)
    stretch = np.exp(_Z95 * np.sqrt(variance) / -np.log(survival))  # on the log-log scale, to stay in [0, 1]
    shown, end = _thinned(len(times)), data.times.max()
    corners = np.r_[0, np.repeat(times[shown], 2), end]
    steps, low, high = (
        np.repeat(np.r_[1, y[shown]], 2) for y in (survival, survival**stretch, survival ** (1 / stretch))
    )
    smooth = np.linspace(0, end, _CURVE_POINTS)
    lines = [
        Line("Kaplan–Meier, 95% band", corners, steps, "reference", band=(low, high)),
        Line(f"{fit.distribution.title} fit", smooth, fit.distribution.survival(smooth), "reliability"),
    ]
    return LineChart("The fit over the Kaplan–Meier curve", "Time", "Reliability", lines)


@limits_allowed
def probability_plot(data: LifeData, fit: Fit) -> LineChart:
    """The vertical scale is the fit's own quantile, so the fit is a straight line in every family."""
    times, survival, _ = kaplan_meier(data)
    middle = (survival + np.r_[1, survival[:-1]]) / 2  # of each step
    shown, log = _thinned(len(times)), fit.family != "normal" and times[0] > 0
    times, heights = times[shown], fit.distribution.time_at(-np.log(middle[shown]))
    ends = np.array([min(times[0], heights[0]), max(times[-1], heights[-1])])
    lines = [Line("Failures", times, heights, "failure", "points"), Line("Fit", ends, ends, "reliability")]
    percent = _PERCENT[_LOWEST_TICK * (1 - middle[0]) < _PERCENT]
    ticks = dict(zip(fit.distribution.time_at(-np.log1p(-percent / 100)).tolist(), map(short, percent), strict=True))
    title = f"{fit.distribution.title} probability plot"
    return LineChart(title, "Time", "Failed (%)", lines, log, log, y_ticks=ticks)


def parameters_text(fit: Fit) -> str:
    return "; ".join(
        f"{name} {number(each.value)} ({number(low, 3)} to {number(high, 3)})"
        for each, (name, (low, high)) in zip(fit.parameters, fit.intervals().items(), strict=True)
    )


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
        "Fits, the best first", ["Family", "Parameters (95% interval)", "Mean", "B10", "Log-likelihood", "AICc"], rows
    )


def ranking_finding(ranking: Ranking) -> str:
    best, *others = ranking.fits
    rivals = [fit.distribution.title for fit in others if not fit.aicc - best.aicc > 2]
    if not rivals:
        return f"{best.distribution.title} fits best."
    return (
        f"{best.distribution.title} fits best, but the data hardly tell it from {' or '.join(rivals)} "
        "(AICc within 2), which may differ widely beyond the times observed."
    )


def not_fitted_notes(ranking: Ranking) -> list[str]:
    return [f"{TYPICAL[family].title} is left out: {reason}." for family, reason in ranking.not_fitted.items()]
