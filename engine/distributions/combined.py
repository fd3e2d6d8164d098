"""Distributions made of others, and the union of all families."""

from abc import abstractmethod
from collections.abc import Iterator
from typing import Annotated, ClassVar, Literal, Self

import numpy as np
from pydantic import Field, model_validator

from ..errors import InputError
from ..numerics.arrays import Floats, limits_allowed, weighted
from ..numerics.integration.quadrature import integrate
from ..numerics.roots import invert_hazard
from ..schema.parameters import WEIGHT, Items
from .base import Family
from .families import Deterministic, Exponential, Gamma, Lognormal, Normal, Rayleigh, Weibull

MOST_LEAVES = 12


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
            levels = np.geomspace(max(wanted.min() / MOST_LEAVES, 1e-320), wanted.max() * 1.01, 48)
            grid = np.concatenate([leaf.time_at(levels) for leaf in self.leaves()])
            grid = np.unique(np.clip([*grid, grid.min() / 2, grid.max() * 2], 1e-300, 1e300))
            times[inner] = invert_hazard(self.hazards, wanted, grid, self.cumulative_hazard(grid), 1e-9)
        for fixed in self.fixed_times():
            times[np.abs(times - fixed) < 1e-13 * fixed] = fixed
        return times

    @limits_allowed
    def mean_time(self) -> float:
        marks = np.log([*self.landmarks().ravel(), float(self.time_at(300))])
        edges = np.union1d(marks, np.arange(marks.min() - 30, marks.max(), 4))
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
        least = np.minimum(levels.min(axis=0), 1e308)
        failed = self._shares() @ -np.expm1(-levels)
        return np.where(failed < 0.5, -np.log1p(-failed), least - np.log(self._shares() @ np.exp(least - levels)))

    def _hazard(self, t: Floats, cumulative: Floats) -> Floats:
        levels, hazards = np.stack([part.hazards(t) for part in self.members()], axis=1)
        levels = np.minimum(levels, 1e308)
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
