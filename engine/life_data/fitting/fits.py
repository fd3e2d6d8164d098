"""Maximum-likelihood fits, their errors, and their ranking."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np

from ...distributions import TYPICAL, Family
from ...errors import InputError, quoted, suggestion
from ...numerics.arrays import Floats, limits_allowed
from ...result import finite
from ...schema.parameters import Number, numbers
from ..reading.columns import LifeData
from .likelihood import Sample, log_likelihood, maximise

FAMILIES = ("exponential", "weibull", "gamma", "lognormal", "normal", "rayleigh")
_Z = 1.959963984540054
_FEW = 10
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

    @property
    def parameters(self) -> list[Number]:
        return list(numbers(self.distribution))

    @property
    def logged(self) -> tuple[bool, ...]:
        return _logged(self.distribution)

    @property
    def aicc(self) -> float:
        """Infinite where there are too few units for the correction."""
        k, units = len(self.covariance), self.failures + self.suspensions
        return 2 * k - 2 * self.log_likelihood + (2 * k * (k + 1) / (units - k - 1) if units > k + 1 else math.inf)

    @property
    def correlation(self) -> float | None:
        covariance = self.covariance
        return float(covariance[0, 1] / np.sqrt(np.diag(covariance).prod())) if len(covariance) > 1 else None

    @limits_allowed
    def intervals(self) -> dict[str, tuple[float, float]]:
        """Wald's 95% intervals."""
        found = {}
        for number, logged, variance in zip(self.parameters, self.logged, np.diag(self.covariance), strict=True):
            reach = _Z * math.sqrt(variance) * np.array([-1, 1])
            low, high = number.value * np.exp(reach) if logged else number.value + reach
            found[str(number.path[0])] = float(low), float(high)
        return found

    def warnings(self) -> list[str]:
        if self.failures >= _FEW:
            return []
        count = "is only one failure" if self.failures == 1 else f"are only {self.failures} failures"
        return [f"There {count}. The fit is rough, and its intervals may be too narrow."]

    def to_mapping(self) -> dict[str, Any]:
        return {
            "distribution": self.distribution.model_dump(mode="json"),
            "log_likelihood": self.log_likelihood,
            "aicc": finite(self.aicc),
            "failures": self.failures,
            "suspensions": self.suspensions,
            "intervals": {name: list(map(finite, ends)) for name, ends in self.intervals().items()},
            "correlation": self.correlation,
            "warnings": self.warnings(),
        }


@dataclass(frozen=True)
class Ranking:
    """The fits, the best first, and why each other family has none."""

    fits: list[Fit]
    not_fitted: dict[str, str]


def rank(data: LifeData) -> Ranking:
    fits, problems = [], {}
    for family in FAMILIES:
        try:
            fits.append(fit(data, family))
        except InputError as error:
            problems[family] = str(error)
    if not fits:
        raise InputError(problems["weibull"])
    return Ranking(sorted(fits, key=lambda each: (each.aicc, len(each.covariance), -each.log_likelihood)), problems)


@limits_allowed
def fit(data: LifeData, family: str) -> Fit:
    """Raises InputError, with an explanation, where the data cannot fix this family's parameters."""
    if family not in FAMILIES:
        raise InputError(f"unknown family {quoted(family)}; {suggestion(family, FAMILIES)}")
    _check(data, family)
    unit = float(np.average(data.times[data.failed], weights=data.counts[data.failed]))
    failures, suspensions = (
        Sample.of(data.times[side] / unit, data.counts[side]) for side in (data.failed, ~data.failed)
    )
    typical = TYPICAL[family]
    names, logged = [str(number.path[0]) for number in numbers(typical)], np.array(_logged(typical))

    def candidate(x: Floats) -> Family:
        return typical.model_copy(update=dict(zip(names, np.where(logged, np.exp(x), x), strict=True)))

    def objective(x: Floats, failed: Sample, suspended: Sample) -> float:
        if np.abs(x).max() < _SEARCH_BOUND:
            return log_likelihood(family, candidate(x), failed, suspended)
        return -math.inf

    def is_far_tail(x: Floats) -> bool:
        mean, log_sd = x
        return bool(mean < -_FAR_TAIL * math.exp(log_sd))

    found = maximise(objective, _start(family, failures, suspensions), failures, suspensions)
    if family == "normal" and (found is None or is_far_tail(found[0])):
        raise InputError("no normal fits best: the likelihood keeps rising as its mean falls, towards an exponential")
    if found is None:
        raise InputError(f"the {family} fit did not converge: these data do not pin its parameters down")
    point, covariance = found
    try:
        distribution = candidate(point).rescaled(unit)
    except ValueError:
        raise InputError(f"the best {family} has a parameter outside the range that the models accept") from None
    scales = np.where(logged, 1.0, unit)
    height = objective(point, failures, suspensions) - data.failures * math.log(unit)
    return Fit(family, distribution, height, covariance * np.outer(scales, scales), data.failures, data.suspensions)


def _logged(distribution: Family) -> tuple[bool, ...]:
    return tuple(number.quantity.low > 0 for number in numbers(distribution))


def _check(data: LifeData, family: str) -> None:
    failing = data.failed & (data.counts > 0)
    times = data.times[failing]
    if not len(times):
        raise InputError("there are no failures, only survivors, which set a lower bound on the life but fit nothing")
    if times.min() == 0 and (family not in ("exponential", "normal") or times.max() == 0):
        row = data.rows[int(np.argmax(failing & (data.times == 0)))]
        raise InputError(
            f"row {row} is a failure at time zero, which a {family} life cannot explain; "
            "give its true time, or leave it out as dead on arrival"
        )
    if times.min() == times.max() and family not in ("exponential", "rayleigh"):
        cause = "there is only one failure" if data.failures == 1 else "all failure times are equal"
        raise InputError(f"{cause}, which cannot show a spread; a {family} needs two different failure times")


def _start(family: str, failures: Sample, suspensions: Sample) -> Floats:
    """From the closed forms of the one-parameter families."""
    first, second = (
        sum(sample.counts @ sample.times**power for sample in (failures, suspensions)) / failures.counts.sum()
        for power in (1, 2)
    )
    starts = {
        "exponential": [-math.log(first)],
        "rayleigh": [math.log(second / 2) / 2],
        "weibull": [math.log(first), 0],
        "gamma": [0, math.log(first)],
        "lognormal": [math.log(first), 0],
        "normal": [1, math.log(second) / 2],
    }
    return np.array(starts[family], dtype=float)
