"""What is known of one number: a value with its error, a bound, or nothing.

Every solver, simulation and what-if tool hands on a `Figure`, never a bare float, so that no step
can turn "no failure was seen" into "the chance is 0".
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

from .numerics.sampling.statistics import Z95

# A tool makes many comparisons for one sentence, so it concludes only what holds over this many
# times the 95% interval: about three standard errors.
SURE = 1.6


@dataclass(frozen=True)
class Figure:
    """The best guess is `offset + part`; a chance near 1 has an offset of 1, so that it keeps its digits.

    The truth lies at most `below` under that guess and `above` over it: by the solver's stated error, or
    with 95% confidence if it is `simulated`. `error` is then its standard error. If it `is_bound`,
    the guess means nothing, and only the ends of the interval may be shown.
    """

    part: float
    offset: float = 0.0
    below: float = 0.0
    above: float = 0.0
    error: float = 0.0
    simulated: bool = False
    is_bound: bool = False

    @classmethod
    def solved(cls, value: float, relative_error: float, floor: float = 0.0) -> "Figure":
        """A chance under `floor` is known only to be that small."""
        if math.isnan(value):
            return cls.unknown()
        if math.isinf(value):
            return cls(value)
        if 0 <= value < floor:
            return cls(value, below=value, above=floor - value, is_bound=True)
        return cls(value, below=relative_error * abs(value), above=relative_error * abs(value))

    @classmethod
    def estimated(cls, value: float, error: float, interval: Sequence[float] | None = None) -> "Figure":
        if not math.isfinite(value + error):
            return cls.unknown(simulated=True)
        if interval is None:
            return cls(value, 0.0, Z95 * error, Z95 * error, error, simulated=True)
        return cls(value, 0.0, value - interval[0], interval[1] - value, error, simulated=True)

    @classmethod
    def at_least(cls, value: float, error: float = 0.0) -> "Figure":
        """A simulated figure that is known to exceed `value`, which has this standard error."""
        if not (math.isfinite(value) and value > Z95 * error):
            return cls.unknown(simulated=True)
        return cls(value, 0.0, Z95 * error, math.inf, simulated=True, is_bound=True)

    @classmethod
    def unknown(cls, simulated: bool = False) -> "Figure":
        return cls(0.0, 0.0, math.inf, math.inf, simulated=simulated, is_bound=True)

    @property
    def is_known(self) -> bool:
        """As a value or as a bound."""
        return math.isfinite(self.below) or math.isfinite(self.above)

    @property
    def value(self) -> float:
        """NaN for a bound."""
        return math.nan if self.is_bound else self.offset + self.part

    @property
    def low(self) -> float:
        return self.offset + (self.part - self.below)

    @property
    def high(self) -> float:
        return self.offset + (self.part + self.above)

    @property
    def sign(self) -> int:
        """+1 or −1 where the evidence is sure of it, and otherwise 0."""
        guess = self.offset + self.part
        if guess > SURE * self.below:
            return 1
        if guess < -SURE * self.above:
            return -1
        return 0

    def complement(self) -> "Figure":
        return replace(self.times(-1), offset=1 - self.offset)

    def plus(self, amount: float) -> "Figure":
        return replace(self, offset=self.offset + amount)

    def times(self, factor: float) -> "Figure":
        if factor == 0:
            return Figure(0.0)
        size = abs(factor)
        below, above = (self.below, self.above) if factor > 0 else (self.above, self.below)
        return replace(
            self,
            part=factor * self.part,
            offset=factor * self.offset,
            below=size * below,
            above=size * above,
            error=size * self.error,
        )

    def minus(self, other: "Figure") -> "Figure":
        return total([self, other.times(-1)])

    def meets(self, target: float, sense: int) -> bool | None:
        """Whether it is above the target, or with a `sense` of −1 below. None where the evidence cannot tell."""
        sign = self.plus(-target).sign
        return sign == sense if sign else None


def total(figures: Sequence[Figure]) -> Figure:
    """The sum of figures whose errors are independent. Each side of the interval is combined by itself, which
    keeps a lopsided one honest (Zou and Donner's method of variance estimates recovery)."""
    value = math.fsum(figure.offset for figure in figures) + sum(figure.part for figure in figures)
    below = math.hypot(*(figure.below for figure in figures))
    above = math.hypot(*(figure.above for figure in figures))
    error = math.hypot(*(figure.error for figure in figures))
    simulated = any(figure.simulated for figure in figures)
    if math.isnan(value):
        return Figure.unknown(simulated)
    lost_in_error = abs(value) < (error if simulated else max(below, above))
    return Figure(value, 0.0, below, above, error, simulated, lost_in_error or math.isinf(below + above))
