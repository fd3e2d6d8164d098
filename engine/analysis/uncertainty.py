"""How sure the answer is, when the inputs are not: propagation over a scrambled Sobol' sequence."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy.special import expit, logit, ndtr, ndtri

from .. import monte_carlo
from ..errors import InputError, Path, quoted
from ..evaluation import measure_of, solution_of
from ..exhibits import BarChart, Bars, Line
from ..formatting import number as figure
from ..formatting import short
from ..numerics.arrays import Floats, limits_allowed
from ..parameters import Kind, Number
from ..scenario import Scenario
from .gauge import Gauge, Reading, simulated_reading
from .inputs import check_range

MOST_INPUTS = 20
_RUNS = 4000
_Z95 = float(ndtri(0.95))


@dataclass(frozen=True)
class _OneInput:
    number: Number

    @property
    def numbers(self) -> tuple[Number, ...]:
        return (self.number,)

    @property
    def label(self) -> str:
        return self.number.label


@dataclass(frozen=True)
class Range(_OneInput):
    """Every value from `low` to `high` is as likely as any other."""

    low: float | None
    high: float | None

    def values(self, scores: Floats) -> Floats:
        """From standard normal scores, (samples, numbers)."""
        low, high = check_range(self.number, self.low, self.high)
        if self.number.quantity.kind is Kind.COUNT:
            return np.asarray(np.floor(low + (high + 1 - low) * ndtr(scores)))
        return np.asarray(low + (high - low) * ndtr(scores))


@dataclass(frozen=True)
class ErrorFactor(_OneInput):
    """Lognormal about the present value, with the 95th percentile `factor` times as large.
    For a probability it is the odds that are lognormal, so that it stays between 0 and 1."""

    factor: float | None

    def values(self, scores: Floats) -> Floats:
        value, kind = self.number.value, self.number.quantity.kind
        if self.factor is None or not 1 < self.factor <= 1000:
            raise InputError(
                f"{self.label}: an error factor must be above 1 and at most 1000, not {quoted(self.factor)}"
            )
        if not scalable(self.number):
            raise InputError(
                f"{self.label}: an error factor cannot move a count or a value of {short(value)}; give a range"
            )
        shifts = scores * math.log(self.factor) / _Z95
        return np.asarray(expit(logit(value) + shifts) if kind is Kind.PROBABILITY else value * np.exp(shifts))


@dataclass(frozen=True)
class Correlated:
    """Jointly normal about the present values, on a log scale for those that are `logged`: a fit's errors."""

    label: str
    numbers: tuple[Number, ...]
    covariance: tuple[tuple[float, ...], ...]
    logged: tuple[bool, ...]

    def values(self, scores: Floats) -> Floats:
        shifts = scores @ np.linalg.cholesky(np.array(self.covariance)).T
        centre = np.array([number.value for number in self.numbers])
        return np.asarray(np.where(self.logged, centre * np.exp(shifts), centre + shifts))


Doubt = Range | ErrorFactor | Correlated


def scalable(number: Number) -> bool:
    kind = number.quantity.kind
    return kind is not Kind.COUNT and number.value > 0 and not (kind is Kind.PROBABILITY and number.value == 1)


@dataclass(frozen=True)
class Spread:
    """`curves` is reliability, (samples, times). `shares` is each doubt's share of the variance in rank."""

    gauge: Gauge
    times: Floats
    curves: Floats
    values: Floats
    shares: dict[str, float]
    clipped: int

    def band(self) -> Line:
        low, middle, high = np.quantile(self.curves, [0.05, 0.5, 0.95], axis=0)
        return Line("Median and 5–95% band", self.times, middle, "reliability", band=(low, high))

    def chance_of(self, target: float) -> float:
        return float(np.mean(self.gauge.sense * (self.values - target) >= 0))

    def drivers(self) -> BarChart:
        rows = sorted(self.shares, key=lambda name: -self.shares[name])
        ends = np.array([self.shares[row] for row in rows])
        bars = Bars("Share", rows, np.zeros_like(ends), ends, 0)
        return BarChart("What drives the spread", "Share of the variance, by rank", rows, [bars])

    def finding(self, target: float | None) -> str:
        ends = np.quantile(self.values, [0.05, 0.95], method="inverted_cdf")
        low, high = (self.gauge.text(Reading(float(value))) for value in ends)
        text = f"{self.gauge.label} lies between {low} and {high} with a chance of 90%"
        if target is not None:
            met, count = self.chance_of(target), len(self.values)
            odds = (
                f"in {'all' if met else 'none'} of {count} samples"
                if met in (0, 1)
                else f"with a chance of {figure(100 * met, 2)}%"
            )
            text += f", and meets the target of {short(target)} {odds}"
        driver = max(self.shares, key=self.shares.__getitem__)
        return f"{text}; “{driver}” drives the spread most." if len(self.shares) > 1 and low != high else f"{text}."


@limits_allowed
def propagate(gauge: Gauge, doubts: Sequence[Doubt], times: Floats, samples: int = 256) -> Spread:
    """`samples` is a power of two."""
    from scipy.stats import qmc, rankdata  # slow to import, and needed only here

    numbers = [number for doubt in doubts for number in doubt.numbers]
    if not 0 < len(numbers) <= MOST_INPUTS or len({number.path for number in numbers}) < len(numbers):
        raise InputError(f"give 1 to {MOST_INPUTS} inputs an uncertainty, each of them once")
    scores = ndtri(np.clip(qmc.Sobol(len(numbers), rng=0).random(samples), 1e-9, 1 - 1e-9))
    own_scores = np.split(scores, np.cumsum([len(doubt.numbers) for doubt in doubts])[:-1], axis=1)
    drawn = np.hstack([doubt.values(own) for doubt, own in zip(doubts, own_scores, strict=True)])
    lowest = [min(number.quantity.low, 0 if number.quantity.or_zero else math.inf) for number in numbers]
    valid = np.clip(drawn, lowest, [number.quantity.high for number in numbers])
    results = []
    for row in gauge.counted(valid.tolist()):
        change: dict[Path, float] = {number.path: value for number, value in zip(numbers, row, strict=True)}
        try:
            results.append(_sample(gauge.scenario.changed(change), gauge.measure, times))
        except InputError as error:
            raise InputError(f"narrow the ranges: one sample from them fails, as {error}") from None
    curves, values = (np.array(column) for column in zip(*results, strict=True))
    if np.isnan(values).any():
        raise InputError(f"some samples have no figure for “{gauge.label}”; pick another measure or narrow the ranges")
    ranks = rankdata(values)
    shares = {doubt.label: _explained(ranks, own) for doubt, own in zip(doubts, own_scores, strict=True)}
    return Spread(gauge, times, curves, values, shares, int((valid != drawn).any(axis=1).sum()))


def _sample(scenario: Scenario, measure: str, times: Floats) -> tuple[Floats, float]:
    if solution := solution_of(scenario, measure):
        return solution.life(times).reliability, measure_of(solution, measure, scenario.mission_time)
    outcome = monte_carlo.one_batch(scenario, _RUNS, measure, times)
    curve = (outcome.lives > times[:, None]).mean(axis=1)
    return curve, simulated_reading(outcome, measure, scenario.mission_time).value


def _explained(ranks: Floats, scores: Floats) -> float:
    """The share of the variance that a cubic in these scores explains: a first-order Sobol' index."""
    if not ranks.var():
        return 0.0
    even = ndtr(scores) - 0.5
    terms = np.column_stack([np.ones(len(ranks)), even, even**2, even**3, even.prod(axis=1)])
    return float((terms @ np.linalg.lstsq(terms, ranks)[0]).var() / ranks.var())
