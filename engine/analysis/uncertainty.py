"""How sure the answer is, when the inputs are not: propagation over a scrambled Sobol' sequence."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import ClassVar

import numpy as np
from scipy.special import betaincinv, expit, logit, ndtr, ndtri

from ..errors import InputError, Path, quoted
from ..figure import Figure
from ..numerics.arrays import Floats, limits_allowed
from ..numerics.sampling.statistics import proportion_error, proportion_interval
from ..schema.digits import short
from ..schema.parameters import Kind, Number
from .evaluator import Evaluator
from .inputs import check_range

MOST_INPUTS = 20
RUNS = 4000  # for each sample that is simulated
# The order of the samples says which input drives them only if they spread over this many of their own errors.
_CLEAR_SPREAD = 6
_Z95 = float(ndtri(0.95))

Copies = tuple[tuple[Path, ...], ...]  # further sets of inputs that take the same values as a doubt's own


@dataclass(frozen=True)
class _OneInput:
    number: Number
    copies: ClassVar[Copies] = ()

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
    copies: Copies = ()

    def values(self, scores: Floats) -> Floats:
        shifts = scores @ np.linalg.cholesky(np.array(self.covariance)).T
        centre = np.array([number.value for number in self.numbers])
        return np.asarray(np.where(self.logged, centre * np.exp(shifts), centre + shifts))


@dataclass(frozen=True)
class Counted:
    """A chance that rests on so many failures in so many demands: Jeffreys' beta distribution."""

    label: str
    numbers: tuple[Number, ...]
    failures: int
    demands: int
    copies: Copies = ()

    def values(self, scores: Floats) -> Floats:
        return np.asarray(betaincinv(self.failures + 0.5, self.demands - self.failures + 0.5, ndtr(scores)))


Doubt = Range | ErrorFactor | Correlated | Counted


def scalable(number: Number) -> bool:
    kind = number.quantity.kind
    return kind is not Kind.COUNT and number.value > 0 and not (kind is Kind.PROBABILITY and number.value == 1)


@dataclass(frozen=True)
class Spread:
    """`figures` has the measure for each sample. `band` is the 5th percentile, the median and the 95th of the
    reliability at `times`, widened by the error of any simulation. `shares` is each doubt's share of the
    variance in rank; it is empty where the figures are too rough to be ranked."""

    figures: list[Figure]
    times: Floats
    band: tuple[Floats, Floats, Floats]
    shares: dict[str, float]
    clipped: int
    varied: list[str]

    def ends(self) -> tuple[Figure, Figure]:
        """The figures whose low and high ends hold at least 90% of the samples between them."""
        outside = _outside(len(self.figures))
        low = sorted(self.figures, key=lambda each: (each.low, each.part))[outside]
        return low, sorted(self.figures, key=lambda each: (each.high, each.part))[-1 - outside]

    def verdicts(self, target: float, sense: int) -> list[bool | None]:
        return [figure.meets(target, sense) for figure in self.figures]

    def chance_of(self, target: float, sense: int) -> Figure:
        """Of meeting the target. Its error is that of random samples, which a Sobol' sequence betters."""
        verdicts, count = self.verdicts(target, sense), len(self.figures)
        shares = np.array([verdicts.count(True), count - verdicts.count(False)]) / count
        (low, _), (_, high) = proportion_interval(shares, count)
        figure = Figure.estimated(float(shares[0]), float(proportion_error(shares, count)[0]), (low, high))
        return replace(figure, is_bound=None in verdicts or len(set(verdicts)) == 1)


@limits_allowed
def propagate(
    evaluator: Evaluator, doubts: Sequence[Doubt], times: Floats, samples: int = 256, seed: int = 0
) -> Spread:
    """`samples` is a power of two."""
    from scipy.stats import qmc, rankdata  # slow to import, and needed only here

    numbers = [number for doubt in doubts for number in doubt.numbers]
    paths = [[own.path, *(each[n] for each in d.copies)] for d in doubts for n, own in enumerate(d.numbers)]
    paths = [[*own, *evaluator.followers.get(own[0], ())] for own in paths]
    if not 0 < len(numbers) <= MOST_INPUTS or len({path for own in paths for path in own}) < sum(map(len, paths)):
        raise InputError(f"give 1 to {MOST_INPUTS} inputs an uncertainty, each of them once")
    scores = ndtri(np.clip(qmc.Sobol(len(numbers), rng=seed).random(samples), 1e-9, 1 - 1e-9))
    own_scores = np.split(scores, np.cumsum([len(doubt.numbers) for doubt in doubts])[:-1], axis=1)
    drawn = np.hstack([doubt.values(own) for doubt, own in zip(doubts, own_scores, strict=True)])
    lowest = [min(number.quantity.low, 0 if number.quantity.or_zero else math.inf) for number in numbers]
    valid = np.clip(drawn, lowest, [number.quantity.high for number in numbers])
    figures, curves = [], []
    for row in evaluator.counted(valid.tolist()):
        change: dict[Path, float] = {path: value for own, value in zip(paths, row, strict=True) for path in own}
        try:
            scenario = evaluator.changed(change)
        except InputError as error:
            raise InputError(f"narrow the ranges: one sample from them fails, as {error.reason}") from None
        figure, curve = evaluator.with_reliability(scenario, times)
        figures.append(figure)
        curves.append(curve)
    mostly_bounds = (np.mean([curve.is_bound for curve in curves], axis=0) >= 0.5) & (times > 0)
    band = (
        np.sort([curve.low for curve in curves], axis=0)[_outside(samples)],
        np.where(mostly_bounds, np.nan, np.median([curve.value for curve in curves], axis=0)),
        np.sort([curve.high for curve in curves], axis=0)[-1 - _outside(samples)],
    )
    shares = {}
    if (values := _rankable(figures)) is not None:
        ranks = rankdata(values)
        shares = {doubt.label: _explained(ranks, own) for doubt, own in zip(doubts, own_scores, strict=True)}
    return Spread(
        figures, times, band, shares, int((valid != drawn).any(axis=1).sum()), [doubt.label for doubt in doubts]
    )


def _outside(samples: int) -> int:
    """How many lie beyond each end of the 90% range."""
    return math.ceil(0.05 * samples) - 1


def _rankable(figures: Sequence[Figure]) -> Floats | None:
    """The values less a common offset, unless their order would be that of their errors."""
    offset = max(figure.offset for figure in figures)
    values = np.array([figure.offset - offset + figure.part for figure in figures])
    if not all(figure.is_known for figure in figures) or np.mean([figure.is_bound for figure in figures]) > 0.1:
        return None
    low, high = np.quantile(values, [0.05, 0.95])
    error = np.median([figure.error or figure.above for figure in figures])
    return values if high - low > _CLEAR_SPREAD * error else None


def _explained(ranks: Floats, scores: Floats) -> float:
    """The share of the variance that a cubic in these scores explains: a first-order Sobol' index."""
    even = ndtr(scores) - 0.5
    terms = np.column_stack([np.ones(len(ranks)), even, even**2, even**3, even.prod(axis=1)])
    return float((terms @ np.linalg.lstsq(terms, ranks)[0]).var() / ranks.var())
