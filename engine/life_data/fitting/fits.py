"""Maximum-likelihood fits, their errors, and their ranking."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np

from ...distributions import TYPICAL, Family
from ...errors import InputError, quoted, suggestion
from ...numerics.arrays import Floats, limits_allowed
from ...result import finite
from ...schema.digits import number
from ...schema.parameters import Number, numbers
from ..records import Demands, LifeData
from .bounds import LifeBound, StartChance
from .intervals import ratio_interval
from .likelihood import Evidence, log_likelihood, loss_around, maximise

FAMILIES = ("exponential", "weibull", "gamma", "lognormal", "normal", "rayleigh")
_ONE_PARAMETER = ("exponential", "rayleigh")
_FEW, _SCANT = 10, 20  # failures: for a warning; and for the data to choose a family
_CLEARLY = 2.0  # a gain in log-likelihood over the Weibull, which is a likelihood seven times as high
_FLAT = 1e4  # a variance of a logarithm past which the maximum is none
_SEARCH_BOUND = 200  # on the parameters' logarithms, so that nothing overflows
_FAR_TAIL = 30  # standard deviations; so far out, a normal cannot be told from an exponential


@dataclass(frozen=True, eq=False)
class Fit:
    """`covariance` is of the parameters' logarithms, but for a normal's mean, which may be negative."""

    family: str
    distribution: Family
    log_likelihood: float
    covariance: Floats
    failures: int
    suspensions: int
    intervals: dict[str, tuple[float, float]]  # of 95%, by the likelihood ratio
    cautions: tuple[str, ...] = ()  # about the data

    @property
    def parameters(self) -> list[Number]:
        return list(numbers(self.distribution))

    @property
    def aicc(self) -> float:
        """Infinite where there are too few units for the correction."""
        k, units = len(self.covariance), self.failures + self.suspensions
        return 2 * k - 2 * self.log_likelihood + (2 * k * (k + 1) / (units - k - 1) if units > k + 1 else math.inf)

    @property
    def correlation(self) -> float | None:
        covariance = self.covariance
        return float(covariance[0, 1] / np.sqrt(np.diag(covariance).prod())) if len(covariance) > 1 else None

    def warnings(self) -> list[str]:
        if self.failures >= _FEW:
            return list(self.cautions)
        count = "is only one failure" if self.failures == 1 else f"are only {self.failures} failures"
        return [*self.cautions, f"There {count}. The fit is rough, and its intervals may be too narrow."]

    def to_mapping(self) -> dict[str, Any]:
        return {
            "distribution": self.distribution.model_dump(mode="json"),
            "log_likelihood": self.log_likelihood,
            "aicc": finite(self.aicc),
            "failures": self.failures,
            "suspensions": self.suspensions,
            "intervals": {name: list(map(finite, ends)) for name, ends in self.intervals.items()},
            "correlation": self.correlation,
            "warnings": self.warnings(),
        }


@dataclass(frozen=True)
class Ranking:
    """The fits, the lowest AICc first, and why each other family has none."""

    fits: list[Fit]
    not_fitted: dict[str, str]

    @property
    def is_scant(self) -> bool:
        return self.fits[0].failures < _SCANT

    @property
    def recommended(self) -> Fit:
        """A few failures suit a fixed shape by luck, and it then hides how little is known of the shape."""
        weibull = next((each for each in self.fits if each.family == "weibull"), None)
        if weibull is None or not self.is_scant:
            return self.fits[0]
        return next((each for each in self.fits if each.log_likelihood > weibull.log_likelihood + _CLEARLY), weibull)


def fitted(data: LifeData | Demands, family: str | None = None) -> Ranking | LifeBound | StartChance:
    """Whatever these records can give. With a `family`, the ranking has that one alone."""
    if isinstance(data, Demands):
        if family is not None:
            raise InputError("these are counts of demands, which give a chance of failing to start, not a life")
        return StartChance.of(data)
    if not data.failures and family in (None, "exponential"):
        return LifeBound.of(data)
    if data.are_totals:
        if family not in (None, "exponential"):
            raise InputError("total running times give only a constant rate, so only the exponential can be fitted")
        family = "exponential"
    return rank(data) if family is None else Ranking([fit(data, family)], {})


def rank(data: LifeData) -> Ranking:
    fits, problems = [], {}
    for family in FAMILIES:
        try:
            fits.append(fit(data, family))
        except InputError as error:
            problems[family] = str(error)
    if not fits:
        raise InputError(problems["weibull"])
    if "weibull" in problems and len(fits) > 1 and all(len(each.covariance) == 1 for each in fits):
        problems["rayleigh"] = "these data cannot show a shape, so a rising hazard would be a guess"
        fits = [each for each in fits if each.family != "rayleigh"]
    return Ranking(sorted(fits, key=lambda each: (each.aicc, len(each.covariance), -each.log_likelihood)), problems)


@limits_allowed
def fit(data: LifeData, family: str) -> Fit:
    """Raises InputError, with an explanation, where the data cannot fix this family's parameters."""
    if family not in FAMILIES:
        raise InputError(f"unknown family {quoted(family)}; {suggestion(family, FAMILIES)}")
    _check(data, family)
    unit = float(np.average(data.times[data.failed], weights=data.counts[data.failed]))
    evidence = Evidence.of(data, unit)
    typical = TYPICAL[family]
    names, in_logs = [str(each.path[0]) for each in numbers(typical)], np.array(logged(typical))

    def candidate(x: Floats) -> Family:
        return typical.model_copy(update=dict(zip(names, np.where(in_logs, np.exp(x), x), strict=True)))

    def objective(x: Floats, seen: Evidence) -> float:
        if np.abs(x).max() < _SEARCH_BOUND:
            return log_likelihood(family, candidate(x), seen)
        return -math.inf

    def is_far_tail(x: Floats) -> bool:
        mean, log_sd = x
        return bool(mean < -_FAR_TAIL * math.exp(log_sd))

    found = maximise(objective, _start(family, evidence), evidence)
    if family == "normal" and (found is None or is_far_tail(found[0])):
        raise InputError("no normal fits best: the likelihood keeps rising as its mean falls, towards an exponential")
    if found is None or np.diag(found[1]).max() > _FLAT * max(1, np.abs(found[0]).max()):
        raise InputError(f"the {family} fit did not converge: these data do not pin its parameters down")
    point, covariance = found
    try:
        distribution = candidate(point).rescaled(unit)
    except ValueError:
        raise InputError(f"the best {family} has a parameter outside the range that the models accept") from None
    scales = np.where(in_logs, 1.0, unit)
    height = objective(point, evidence) - evidence.failures.counts.sum() * math.log(unit)
    loss, intervals = loss_around(objective, point, covariance, evidence), {}
    for index, (name, own) in enumerate(zip(names, numbers(typical), strict=True)):
        ends = np.array(ratio_interval(loss, point, covariance, index))
        low, high = (np.exp(ends) if in_logs[index] else ends) * unit**own.quantity.kind.time_power
        intervals[name] = float(low), float(high)
    covariance = covariance * np.outer(scales, scales)
    return Fit(family, distribution, height, covariance, data.failures, data.suspensions, intervals, data.warnings)


def logged(distribution: Family) -> tuple[bool, ...]:
    """Which of its parameters have their errors on a logarithmic scale."""
    return tuple(each.quantity.low > 0 for each in numbers(distribution))


def _check(data: LifeData, family: str) -> None:
    failing = data.failed & (data.counts > 0)
    times = data.times[failing]
    if not len(times):
        bound = f"if the failure rate is constant, the mean life is above {number(LifeBound.of(data).mean, 5)}"
        raise InputError(f"there are no failures, so no {family} can be fitted; {bound}, with 95% confidence")
    if times.min() == 0 and (family not in ("exponential", "normal") or times.max() == 0):
        row = data.rows[int(np.argmax(failing & (data.times == 0)))]
        raise InputError(
            f"row {row} is a failure at time zero, which a {family} life cannot explain; "
            "give its true time, or leave it out as dead on arrival"
        )
    if not data.counts @ (data.last_good - data.watched_from) > 0:
        raise InputError("no unit was seen to work for any time, so the lives could be as short as you like")
    if data.inexact.any() and data.last_good[data.counts > 0].max() <= times.min() and family not in _ONE_PARAMETER:
        raise InputError(f"all units could have failed at one age, which cannot show a spread; a {family} needs that")
    if times.min() == times.max() and family not in _ONE_PARAMETER:
        cause = "there is only one failure" if data.failures == 1 else "all failure times are equal"
        raise InputError(f"{cause}, which cannot show a spread; a {family} needs two different failure times")


def _start(family: str, evidence: Evidence) -> Floats:
    """From the closed forms of the one-parameter families."""

    def mean(power: int) -> float:
        failed, survived, entered = (
            each.counts @ each.times**power for each in (evidence.failures, evidence.survived, evidence.entries)
        )
        lower, upper, counts = evidence.intervals
        exposure = failed + survived - entered + counts @ (upper**power - lower**power) / 2
        return float(max(exposure, 1e-12 * entered) / evidence.failure_count)

    first, second = mean(1), mean(2)
    starts = {
        "exponential": [-math.log(first)],
        "rayleigh": [math.log(second / 2) / 2],
        "weibull": [math.log(first), 0],
        "gamma": [0, math.log(first)],
        "lognormal": [math.log(first), 0],
        "normal": [1, math.log(second) / 2],
    }
    return np.array(starts[family], dtype=float)
