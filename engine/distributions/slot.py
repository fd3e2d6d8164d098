"""A parameter that holds a distribution, and changing the family in it."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from types import MappingProxyType
from typing import Any

from pydantic import GetCoreSchemaHandler
from pydantic_core import CoreSchema, core_schema

from ..errors import InputError
from ..schema.parameters import Declaration, Declared
from .base import Family
from .combined import Competing, Mixture
from .families import Deterministic, Exponential, Gamma, Lognormal, Normal, Rayleigh, Weibull

FIXED_TIME_MISPLACED = "a deterministic time is allowed only for a repair that is drawn afresh"

# A typical shape of each family, to start from.
TYPICAL: Mapping[str, Family] = MappingProxyType(
    {
        typical.family: typical
        for typical in (
            Exponential(rate=1),
            Weibull(scale=1, shape=2),
            Gamma(shape=2, scale=1),
            Lognormal(median=1, sigma=0.8),
            Normal(mean=1, sd=0.25),
            Rayleigh(scale=1),
            Deterministic(value=1),
            Competing(modes=(Weibull(scale=20, shape=0.5), Exponential(rate=0.2), Weibull(scale=1.5, shape=5))),
            Mixture(parts=(Weibull(scale=0.1, shape=1.5), Weibull(scale=1, shape=3)), weights=(0.1, 0.9)),
        )
    }
)


@dataclass(frozen=True)
class Slot(Declaration):
    """Declares a distribution. `or_null` says what null means, where it is allowed."""

    or_null: str = ""
    is_repair: bool = False
    drawn_afresh: bool = False

    def families(self) -> list[str]:
        return [name for name in TYPICAL if self.drawn_afresh or name != "deterministic"]

    def check(self, value: Family | None) -> Family | None:
        if value is not None and value.fixed_times() and not self.drawn_afresh:
            raise InputError(FIXED_TIME_MISPLACED)
        return value

    def __get_pydantic_core_schema__(self, source: Any, handler: GetCoreSchemaHandler) -> CoreSchema:
        return core_schema.no_info_after_validator_function(self.check, handler(source))


def with_mean(family: str, mean_time: float) -> Family:
    """A typical member of the family with the given mean."""
    typical = TYPICAL[family]
    return typical.rescaled(mean_time / typical.mean_time())


def distributions(value: object) -> Iterator[Family]:
    """Every distribution in some parameters."""
    if isinstance(value, Family):
        yield value
    elif isinstance(value, Declared):
        yield from distributions(tuple(dict(value).values()))
    elif isinstance(value, tuple):
        for member in value:
            yield from distributions(member)
