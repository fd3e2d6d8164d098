"""Distributions made of others, and the union of all families."""

from abc import abstractmethod
from collections.abc import Iterator
from typing import Annotated, ClassVar, Literal, Self

import numpy as np
from pydantic import Field, model_validator

from ..errors import InputError
from ..numerics.arrays import HUGE, TINY, Floats, limits_allowed, weighted
from ..numerics.integration.quadrature import integrate
from ..numerics.roots import invert_hazard
from ..schema.parameters import WEIGHT, Items
from .base import Family
from .families import Deterministic, Exponential, Gamma, Lognormal, Normal, Rayleigh, Weibull

MOST_LEAVES = 12
_LEAST_FLOAT, _MOST_FLOAT = 1e-320, 1e308  # stand in for cumulative hazards of 0 and infinity

_BRACKETS = 48  # from each leaf: enough for Newton's method to start close
_INVERSE_TOLERANCE = 1e-9  # on its last step; the error is about the square
_AT_FIXED_TIME = 1e-13  # relative: where bisection ends at a jump

_SPENT = 300  # a cumulative hazard that even a heavy tail adds nothing to the mean after
_LEAD_IN, _PANEL_WIDTH = 30, 4  # in ln t: e⁻³⁰ of the first landmark adds nothing either


class Combined(Family):
    @abstractmethod
    def members(self) -> tuple[Family, ...]: ...

    @model_validator(mode="after")
    def _few_leaves(self) -> Self:
        if len(list(self.leaves())) > MOST_LEAVES:
            raise InputError(f"a distribution can combine at most {MOST_LEAVES} others")
        return self

    def leaves(self) -> Iterator[Family]:
        for member in self.members():
            yield from member.leaves()

    def fixed_times(self) -> list[float]:
        return sorted({time for member in self.members() for time in member.fixed_times()})

    def _inverse(self, cumulative: Floats) -> Floats:
        times = np.where(cumulative > 0, np.inf, 0.0)
        inner = (cumulative > 0) & np.isfinite(cumulative)
        if inner.any():
            wanted = cumulative[inner]
            # The whole reaches a level between the times at which its leaves reach these two.
            levels = np.geomspace(max(wanted.min() / MOST_LEAVES, _LEAST_FLOAT), wanted.max() * 1.01, _BRACKETS)
            grid = np.concatenate([leaf.time_at(levels) for leaf in self.leaves()])
            grid = np.unique(np.clip([*grid, grid.min() / 2, grid.max() * 2], TINY, HUGE))
            on_grid = self.cumulative_hazard(grid)
            times[inner] = invert_hazard(self.hazards, wanted, grid, on_grid, rtol=_INVERSE_TOLERANCE)
        for fixed in self.fixed_times():
            times[np.abs(times - fixed) < _AT_FIXED_TIME * fixed] = fixed
        return times

    @limits_allowed
    def mean_time(self) -> float:
        marks = np.log([*self.landmarks().ravel(), float(self.time_at(_SPENT))])
        edges = np.union1d(marks, np.arange(marks.min() - _LEAD_IN, marks.max(), _PANEL_WIDTH))
        total, _ = integrate(lambda _, s: [np.exp(s - self.cumulative_hazard(np.exp(s)))], edges[None])
        return float(total[0, 0])


class Competing(Combined):
    title: ClassVar[str] = "Competing modes"
    family: Literal["competing"] = "competing"
    modes: Annotated[
        tuple["Distribution", ...],
        Items("Mode", "Failure modes that act at once; the first to strike counts.", 1, MOST_LEAVES),
    ]

    def members(self) -> tuple[Family, ...]:
        return self.modes

    def _cumulative_hazard(self, t: Floats) -> Floats:
        return sum((mode.cumulative_hazard(t) for mode in self.modes), np.zeros_like(t))

    def _hazard(self, t: Floats, cumulative: Floats) -> Floats:
        return sum((mode.hazard(t) for mode in self.modes), np.zeros_like(t))

    def constant_rate(self) -> float | None:
        rates = [mode.constant_rate() for mode in self.modes]
        return None if None in rates else sum(rate or 0 for rate in rates)


class Mixture(Combined):
    title: ClassVar[str] = "Mixture"
    family: Literal["mixture"] = "mixture"
    parts: Annotated[
        tuple["Distribution", ...],
        Items("Part", "Sub-populations; each item belongs to one of them.", 1, MOST_LEAVES),
    ]
    weights: Annotated[tuple[Annotated[float, WEIGHT], ...], Items("Part", WEIGHT.help, 1, MOST_LEAVES)]

    @model_validator(mode="after")
    def _weights_add_up(self) -> Self:
        if len(self.weights) != len(self.parts):
            raise InputError(f"{len(self.parts)} parts need as many weights, not {len(self.weights)}", ("weights",))
        if abs(sum(self.weights) - 1) > 1e-6:
            raise InputError(f"the weights must add up to 1, not {sum(self.weights):.8g}", ("weights",))
        return self

    def members(self) -> tuple[Family, ...]:
        return tuple(part for part, weight in zip(self.parts, self.weights, strict=True) if weight)

    def _shares(self) -> Floats:
        return np.asarray(np.array([weight for weight in self.weights if weight]) / sum(self.weights))

    def _cumulative_hazard(self, t: Floats) -> Floats:
        levels = np.array([part.cumulative_hazard(t) for part in self.members()])
        least = np.minimum(levels.min(axis=0), _MOST_FLOAT)
        failed = self._shares() @ -np.expm1(-levels)
        return np.where(failed < 0.5, -np.log1p(-failed), least - np.log(self._shares() @ np.exp(least - levels)))

    def _hazard(self, t: Floats, cumulative: Floats) -> Floats:
        levels, hazards = np.stack([part.hazards(t) for part in self.members()], axis=1)
        levels = np.minimum(levels, _MOST_FLOAT)
        alive = self._shares()[:, None] * np.exp(levels.min(axis=0) - levels)
        hazard: Floats = weighted(alive, hazards).sum(axis=0) / alive.sum(axis=0)
        return hazard

    def mean_time(self) -> float:
        return float(self._shares() @ [part.mean_time() for part in self.members()])


Distribution = Annotated[
    Exponential | Weibull | Gamma | Lognormal | Normal | Rayleigh | Deterministic | Competing | Mixture,
    Field(discriminator="family"),
]
Competing.model_rebuild()
Mixture.model_rebuild()
