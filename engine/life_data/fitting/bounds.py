"""What needs no fitted curve: a life with no failure at all, and the chance of failing to start."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy.special import betaincinv, chdtrc

from ...distributions import Exponential, Family
from ...errors import InputError
from ...schema.digits import number
from ...schema.parameters import LARGEST, SMALLEST
from ..records import Demands, LifeData

_RISK = 0.05
_LEAST_EXPECTED = 1.0  # failures in a row, on average, for the chi-squared test to mean something
_UNLIKE = 0.01  # its p-value


@dataclass(frozen=True)
class LifeBound:
    """With no failure in this `exposure`, the mean of an exponential life is at least `mean` with 95% confidence."""

    exposure: float
    suspensions: int
    oldest: float

    @classmethod
    def of(cls, data: LifeData) -> "LifeBound":
        exposure = float(data.counts @ (data.times - data.watched_from))
        if not 10 * SMALLEST < exposure < LARGEST:
            raise InputError(f"there are no failures, and a running time of {exposure:g} in all gives no bound")
        return cls(exposure, data.suspensions, float(data.times[data.counts > 0].max()))

    @property
    def mean(self) -> float:
        return self.exposure / -math.log(_RISK)

    @property
    def distribution(self) -> Family:
        return Exponential(rate=1 / self.mean)

    def warnings(self) -> list[str]:
        return [
            "This is a bound, not an estimate. It assumes a constant failure rate, and says nothing of wear-out past "
            f"the oldest unit's age of {number(self.oldest)}."
        ]

    def to_mapping(self) -> dict[str, Any]:
        return {
            "distribution": self.distribution.model_dump(mode="json"),
            "is_bound": True,
            "mean_at_least": self.mean,
            "log_likelihood": None,
            "aicc": None,
            "failures": 0,
            "suspensions": self.suspensions,
            "intervals": {"rate": [0.0, 1 / self.mean]},
            "correlation": None,
            "warnings": self.warnings(),
        }


@dataclass(frozen=True)
class StartChance:
    """With no failure its `value` is the one-sided 95% bound, since 0 would claim too much."""

    failures: int
    demands: int
    rows_differ: bool = False

    @classmethod
    def of(cls, data: Demands) -> "StartChance":
        share, used = data.failures / data.demands, data.asked > 0
        expected, rows = share * data.asked[used], int(used.sum())
        if not (0 < share < 1 and rows > 1 and data.failures >= _LEAST_EXPECTED * rows):
            return cls(data.failures, data.demands)
        misfit = (np.square(data.failed[used] - expected) / (expected * (1 - share))).sum()
        return cls(data.failures, data.demands, bool(chdtrc(rows - 1, misfit) < _UNLIKE))

    @property
    def value(self) -> float:
        return self.failures / self.demands if self.failures else self.interval[1]

    @property
    def interval(self) -> tuple[float, float]:
        """Clopper and Pearson's."""
        failed, started = self.failures, self.demands - self.failures
        if not failed:
            return 0.0, -math.expm1(math.log(_RISK) / started)
        high = betaincinv(failed + 1, started, 1 - _RISK / 2) if started else 1.0
        return float(betaincinv(failed, started + 1, _RISK / 2)), float(high)

    def warnings(self) -> list[str]:
        if self.rows_differ:
            return ["The rows differ by more than chance, so one figure does not describe them all. Fit each apart."]
        return [] if self.failures else ["This is a bound, not an estimate."]

    def to_mapping(self) -> dict[str, Any]:
        return {
            "start_failure": self.value,
            "is_bound": not self.failures,
            "failures": self.failures,
            "demands": self.demands,
            "intervals": {"start_failure": list(self.interval)},
            "warnings": self.warnings(),
        }
