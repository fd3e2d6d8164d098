"""The plain families."""

import math
from typing import Annotated, ClassVar, Literal, Self

import numpy as np
import scipy
from pydantic import model_validator

from ..errors import InputError
from ..numerics.arrays import HUGE, Floats
from ..numerics.integration.quadrature import gauss
from ..schema.parameters import LARGEST, Kind, Quantity, duration, rate
from .base import Family

MOST_DEVIATIONS = 1e5

_NEAR_MEDIAN = 0.7  # a cumulative hazard: F has the more digits before it, and R after
_FRACTION_TERMS = 12  # enough in the gamma's far tail, the only place where its continued fraction is used
_GAMMA_NEWTON_STEPS, _NORMAL_NEWTON_STEPS = 12, 5
# Standard deviations by which a normal's centre lies below 0, past which a closed form cancels.
_INVERSE_CANCELS, _MEAN_CANCELS = 3, 100


def _normal_hazard(z: Floats) -> Floats:
    hazard: Floats = math.sqrt(2 / math.pi) / scipy.special.erfcx(z / math.sqrt(2))
    return hazard


class Exponential(Family):
    title: ClassVar[str] = "Exponential"
    family: Literal["exponential"] = "exponential"
    rate: Annotated[float, rate("Rate", "λ", "Events per unit of time; the mean time is 1 / rate.")]

    def _cumulative_hazard(self, t: Floats) -> Floats:
        return self.rate * t

    def _hazard(self, t: Floats, cumulative: Floats) -> Floats:
        return np.full_like(t, self.rate)

    def _inverse(self, cumulative: Floats) -> Floats:
        return cumulative / self.rate

    def mean_time(self) -> float:
        return 1 / self.rate

    def constant_rate(self) -> float:
        return self.rate


class Weibull(Family):
    title: ClassVar[str] = "Weibull"
    family: Literal["weibull"] = "weibull"
    scale: Annotated[float, duration("Scale", "η", "The time by which 63.2% have ended.")]
    shape: Annotated[
        float,
        Quantity("Shape", "Below 1 the hazard falls, above 1 it rises.", "β", Kind.SHAPE, 0.1, 200, (0.3, 10)),
    ]

    def _cumulative_hazard(self, t: Floats) -> Floats:
        return (t / self.scale) ** self.shape

    def _hazard(self, t: Floats, cumulative: Floats) -> Floats:
        return self.shape / self.scale * (t / self.scale) ** (self.shape - 1)

    def _inverse(self, cumulative: Floats) -> Floats:
        return self.scale * cumulative ** (1 / self.shape)

    def mean_time(self) -> float:
        return self.scale * math.gamma(1 + 1 / self.shape)

    def constant_rate(self) -> float | None:
        return 1 / self.scale if self.shape == 1 else None


class Rayleigh(Family):
    title: ClassVar[str] = "Rayleigh"
    family: Literal["rayleigh"] = "rayleigh"
    scale: Annotated[float, duration("Scale", "b", "The most likely time. The hazard is t / b².")]

    def _cumulative_hazard(self, t: Floats) -> Floats:
        return (t / self.scale) ** 2 / 2

    def _hazard(self, t: Floats, cumulative: Floats) -> Floats:
        return t / self.scale**2

    def _inverse(self, cumulative: Floats) -> Floats:
        return self.scale * np.sqrt(2 * cumulative)

    def mean_time(self) -> float:
        return self.scale * math.sqrt(math.pi / 2)


class Gamma(Family):
    title: ClassVar[str] = "Gamma"
    family: Literal["gamma"] = "gamma"
    shape: Annotated[
        float,
        Quantity("Shape", "The number of exponential stages; 1 is exponential.", "k", Kind.SHAPE, 0.1, 1e4, (0.3, 30)),
    ]
    scale: Annotated[float, duration("Scale", "θ", "The mean of one stage; the mean is shape × scale.")]

    _FAR: ClassVar[float] = 200.0  # a cumulative hazard well short of where scipy's survival underflows

    def _cumulative_hazard(self, t: Floats) -> Floats:
        x = t / self.scale
        early = x < self.shape
        cumulative = np.empty_like(x)
        cumulative[early] = -np.log1p(-scipy.special.gammainc(self.shape, x[early]))
        cumulative[~early] = -np.log(scipy.special.gammaincc(self.shape, x[~early]))
        far = (cumulative > self._FAR) & np.isfinite(x)
        if far.any():
            cumulative[far] = np.log(self._far_hazard(x[far])) - self._log_density(x[far])
        return cumulative

    def _hazard(self, t: Floats, cumulative: Floats) -> Floats:
        x = t / self.scale
        hazard = np.exp(self._log_density(x) + cumulative)
        far = cumulative > self._FAR
        if far.any():
            hazard[far] = self._far_hazard(np.minimum(x[far], HUGE))
        return hazard / self.scale

    def _log_density(self, x: Floats) -> Floats:
        value: Floats = scipy.special.xlogy(self.shape - 1, x) - x - math.lgamma(self.shape)
        return value

    def _far_hazard(self, x: Floats) -> Floats:
        """Legendre's continued fraction for the incomplete gamma function (DLMF 8.9)."""
        tail = np.zeros_like(x)
        for n in range(_FRACTION_TERMS, 0, -1):
            tail = n * (self.shape - n) / (x + 2 * n + 1 - self.shape + tail)
        return (x + 1 - self.shape + tail) / x

    def _inverse(self, cumulative: Floats) -> Floats:
        early = cumulative < _NEAR_MEDIAN
        x = np.empty_like(cumulative)
        x[early] = scipy.special.gammaincinv(self.shape, -np.expm1(-cumulative[early]))
        x[~early] = scipy.special.gammainccinv(self.shape, np.exp(-np.minimum(cumulative[~early], self._FAR)))
        t = np.where(np.isinf(cumulative), np.inf, x * self.scale)
        far = (cumulative > self._FAR) & np.isfinite(cumulative)
        if far.any():
            for _ in range(_GAMMA_NEWTON_STEPS):
                level, hazard = self.hazards(t[far])
                t[far] += (cumulative[far] - level) / hazard
        return t

    def mean_time(self) -> float:
        return self.shape * self.scale

    def constant_rate(self) -> float | None:
        return 1 / self.scale if self.shape == 1 else None


class Lognormal(Family):
    title: ClassVar[str] = "Lognormal"
    family: Literal["lognormal"] = "lognormal"
    median: Annotated[float, duration("Median", "m", "Half of the times are shorter than this.")]
    sigma: Annotated[
        float,
        Quantity("Spread", "The standard deviation of the time's logarithm.", "σ", Kind.SHAPE, 1e-3, 10, (0.1, 3)),
    ]

    def _cumulative_hazard(self, t: Floats) -> Floats:
        # Subtracted from 0, not negated, so that H(0) is not −0.
        value: Floats = 0.0 - scipy.special.log_ndtr(-np.log(t / self.median) / self.sigma)
        return value

    def _hazard(self, t: Floats, cumulative: Floats) -> Floats:
        hazard = _normal_hazard(np.log(t / self.median) / self.sigma) / (self.sigma * t)
        return np.where((t > 0) & np.isfinite(t), hazard, 0.0)

    def _inverse(self, cumulative: Floats) -> Floats:
        value: Floats = self.median * np.exp(-self.sigma * scipy.special.ndtri_exp(-cumulative))
        return value

    def mean_time(self) -> float:
        return self.median * math.exp(self.sigma**2 / 2)


class Normal(Family):
    """Conditioned on t ≥ 0, so the mean time is above `mean` where much of the bell is cut off."""

    title: ClassVar[str] = "Normal"
    family: Literal["normal"] = "normal"
    mean: Annotated[
        float,
        Quantity(
            "Mean", "The centre of the bell, before times below 0 are cut off.", "μ", Kind.TIME, -LARGEST, LARGEST
        ),
    ]
    sd: Annotated[float, duration("Standard deviation", "σ", "The width of the bell.")]

    @model_validator(mode="after")
    def _wide_enough(self) -> Self:
        if abs(self.mean) > MOST_DEVIATIONS * self.sd:
            least = f"{abs(self.mean) / MOST_DEVIATIONS:g}"
            raise InputError(f"Standard deviation must be at least {least}, 1e-5 of the mean", ("sd",))
        return self

    @property
    def _start(self) -> float:
        return -self.mean / self.sd

    @property
    def _short(self) -> float:
        """Below this time, a difference of two logarithms would lose digits."""
        return 0.01 * self.sd / max(1, abs(self._start))

    def _cumulative_hazard(self, t: Floats) -> Floats:
        start, width = self._start, t / self.sd
        cumulative: Floats
        if start > 0:
            growth = _normal_hazard(start + np.minimum(width, HUGE)) / _normal_hazard(np.array(start))
            cumulative = width * (start + width / 2) + np.log(growth)
        else:
            cumulative = scipy.special.log_ndtr(-start) - scipy.special.log_ndtr((self.mean - t) / self.sd)
        short = np.flatnonzero(t < self._short)
        if len(short):
            nodes, weights = gauss(3)
            cumulative[short] = _normal_hazard(start + width[short, None] * nodes) @ weights * width[short]
        return cumulative

    def _hazard(self, t: Floats, cumulative: Floats) -> Floats:
        return _normal_hazard((t - self.mean) / self.sd) / self.sd

    def _inverse(self, cumulative: Floats) -> Floats:
        t: Floats = self.mean - self.sd * scipy.special.ndtri_exp(scipy.special.log_ndtr(-self._start) - cumulative)
        rough_until = self._short
        if self._start > _INVERSE_CANCELS:
            rough_until = self.sd * self._start
        rough = np.flatnonzero(t < rough_until)
        first_hazard = float(self.hazard(0.0)) if len(rough) else 0.0
        if first_hazard > 0:
            wanted = cumulative[rough]
            guess = wanted / first_hazard
            for _ in range(_NORMAL_NEWTON_STEPS):
                level, hazard = self.hazards(guess)
                guess += (wanted - level) / hazard
            t[rough] = guess
        return np.maximum(t, 0)

    def mean_time(self) -> float:
        if self._start > _MEAN_CANCELS:  # Laplace's continued fraction for the Mills ratio
            return self.sd / (self._start + 2 / (self._start + 3 / (self._start + 4 / self._start)))
        return self.mean + self.sd**2 * float(self.hazard(0.0))


class Deterministic(Family):
    title: ClassVar[str] = "Fixed time"
    family: Literal["deterministic"] = "deterministic"
    value: Annotated[float, duration("Time", "d", "Every repair takes exactly this long.")]

    def _cumulative_hazard(self, t: Floats) -> Floats:
        return np.where(t < self.value, 0.0, np.inf)

    def _hazard(self, t: Floats, cumulative: Floats) -> Floats:
        """Zero: the jump at `value` is in `fixed_times`, not in a density."""
        return np.zeros_like(t)

    def _inverse(self, cumulative: Floats) -> Floats:
        return np.full_like(cumulative, self.value)

    def mean_time(self) -> float:
        return self.value

    def fixed_times(self) -> list[float]:
        return [self.value]
