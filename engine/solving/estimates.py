"""From a simulation's counts to figures: a value with its error where enough was seen, and otherwise a bound."""

import math
from collections.abc import Collection, Mapping
from dataclasses import replace

import numpy as np

from ..distributions import Family
from ..distributions.slot import distributions
from ..figure import Figure
from ..models.base.hybrid import Estimates
from ..models.base.simulation import Estimate
from ..numerics.arrays import Floats
from ..numerics.sampling.statistics import Z95, LifeHistogram, positive_interval, proportion_error, proportion_interval
from ..schema.digits import number, outward, short
from ..schema.measures import COMPLEMENTS, FAILED_BY, MEASURES, Question
from .monte_carlo import Tally
from .plan import Plan

# A time average that rests on fewer events than this has no trustworthy error: one long outage could double it.
_LEAST_EVENTS = 4
_TRIMMED_AT = 0.99  # the mean of lives cut off at this quantile is a lower bound that no tail can upset


def estimated_curves(plan: Plan, tally: Tally) -> Estimates:
    """At the tally's times."""
    runs = tally.lives.runs
    if plan.hybrid:
        return plan.hybrid.estimates(tally.times, runs, tally.parts)

    def shares(counts: Mapping[str, Floats]) -> dict[str, Floats]:
        return {name: count / runs for name, count in counts.items()}

    counted = {"reliability": runs - tally.failed, "unreliability": tally.failed, **tally.shares}
    curves = {name: _proportion(count, runs) for name, count in counted.items()}
    return Estimates("simulation", {}, curves, shares(tally.states), {n: shares(p) for n, p in tally.parts.items()})


def estimated_figures(
    plan: Plan, tally: Tally, estimates: Estimates, questions: Collection[Question] = tuple(Question)
) -> dict[str, Figure]:
    """Every measure that the simulation speaks of. Those of other `questions` may be left out."""
    averages = {name: ratio.estimate() for name, ratio in tally.ratios.items()}
    for question in (Question.IN_MISSION, Question.LONG_RUN):
        if plan.hybrid and question in questions:
            mission_time, runs = plan.scenario.mission_time, tally.lives.runs
            averages |= plan.hybrid.averages(question, mission_time, runs, tally.parts, averages)
    heavy_tail = has_heavy_tail(plan, tally.lives.runs)
    figures = {name: _average(name, *average) for name, average in averages.items()}
    if heavy_tail:
        late = [name for name in figures if name in MEASURES and MEASURES[name].question is Question.LONG_RUN]
        figures |= dict.fromkeys(late, Figure.unknown(simulated=True))
    if "mean_outage" in figures and not figures["outage_frequency"].is_known:
        figures["mean_outage"] = figures["outage_frequency"]
    figures["mttf"] = _mean_life(tally, heavy_tail)
    figures |= {name: life_quantile(tally.lives, tally.known_until, share) for name, share in FAILED_BY.items()}
    figures["iqr"] = _spread_of_life(tally)

    mission = int(np.searchsorted(tally.times, plan.scenario.mission_time))
    figures |= {f"mission_{name}": _chance(curve, mission) for name, curve in estimates.curves.items()}
    if "mean_unavailability" in figures and not figures["mean_unavailability"].is_known:
        # A system is down at no time unless it has failed.
        most = figures["mission_unreliability"].high
        figures["mean_unavailability"] = Figure(0.0, above=most, error=most / Z95, simulated=True, is_bound=True)
    for name, count in tally.events.items():
        figures[name] = _chance(_proportion(np.array([count]), tally.lives.runs), 0)
    if "ever_fails" in figures and math.isfinite(tally.known_until):  # some histories were not followed to their end
        figures["ever_fails"] = Figure.unknown(simulated=True)
    elif tally.events.get("ever_fails", math.inf) < tally.lives.runs:
        figures["mttf"] = Figure(math.inf)
    for name, other in COMPLEMENTS.items():
        # The rarer of the two says how much was seen. An unknown figure has a part of 0, and so counts as rare.
        if other in figures and figures[other].part < 0.5:
            figures[name] = figures[other].complement()
    return {name: figures[name] for name in MEASURES if name in figures}


def never_failing(ever: Figure) -> str:
    chance = f"below {number(outward(ever.high, up=True), 2)}" if ever.is_bound else short(ever.value, 4)
    about = "about " if ever.simulated and not ever.is_bound else ""
    return f"The system may never fail, so its mean life is infinite. The chance that it ever fails is {about}{chance}."


def life_quantile(lives: LifeHistogram, known_until: float, share: float) -> Figure:
    """The time by which this share has failed. All failures before `known_until` were seen."""
    time, error = lives.quantile(share)
    if time + 2 * error <= known_until:
        return Figure.estimated(time, error, lives.quantile_interval(share))
    return Figure.at_least(min(lives.quantile_interval(share)[0], known_until))


def has_heavy_tail(plan: Plan, runs: int) -> bool:
    return any(outweighs_sample(each, runs) for each in distributions(plan.scenario.parameters))


def outweighs_sample(distribution: Family, runs: int) -> bool:
    """Whether the largest of that many draws would be a sizeable share of their sum."""
    largest, mean, median = distribution.time_at(math.log(runs)), distribution.mean_time(), distribution.time_at(0.7)
    return bool(largest > max(0.03 * runs, 30) * mean or mean > 1000 * median)


def _proportion(count: Floats, runs: int) -> Estimate:
    return Estimate(count / runs, proportion_error(count / runs, runs), *proportion_interval(count / runs, runs))


def _chance(curve: Estimate, at: int) -> Figure:
    value, error = float(curve.value[at]), float(curve.error[at])
    figure = Figure.estimated(value, error, (float(curve.low[at]), float(curve.high[at])))
    if figure.is_known and curve.is_bound[at]:
        figure = replace(figure, is_bound=True)
    return figure


def _average(name: str, value: float, error: float) -> Figure:
    """A total or a long-run figure. All but profit are sums of positive contributions, which may be few."""
    if name == "profit_rate":
        return Figure.estimated(value, error)
    if not (error > 0 and value**2 >= _LEAST_EVENTS * error**2):
        return Figure.unknown(simulated=True)
    return Figure.estimated(value, error, positive_interval(value, error))


def _mean_life(tally: Tally, heavy_tail: bool) -> Figure:
    value, error = tally.ratios["mttf"].estimate()
    if math.isfinite(value + error) and error > 0 and not heavy_tail:
        return Figure.estimated(value, error, positive_interval(value, error))
    lives, known_until = tally.followed or (tally.lives, tally.known_until)
    return Figure.at_least(*lives.mean_until(min(known_until, lives.quantile_interval(_TRIMMED_AT)[0])))


def _spread_of_life(tally: Tally) -> Figure:
    lower, upper = (life_quantile(tally.lives, tally.known_until, share) for share in (0.25, 0.75))
    # Sample quartiles have a correlation of 1/3, whatever the distribution.
    error = math.sqrt(lower.error**2 + upper.error**2 - 2 / 3 * lower.error * upper.error)
    return Figure.estimated(upper.value - lower.value, error)
