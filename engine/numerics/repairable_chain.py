"""A Markov chain whose every rate is a multiple of one of a few hazards, read at system time.

It answers the two questions of a repairable system: where is it at time t, and when is it first down?
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Protocol

import numpy as np
from scipy import sparse

from .arrays import Bools, Floats, Ints
from .lazy import lazy
from .lifetime import Life
from .markov import constant_rates as markov
from .ode.forward import FASTEST, FLOOR, ForwardEquations, Network

_ALWAYS_DENSE, _DENSE_IF_STIFF = 300, 1100
_USUAL = 1e-5
SCAN_SPENT = 40.0  # a cumulative hazard past which no mean or quantile can tell R from 0


class Hazard(Protocol):
    def hazard(self, t: Floats) -> Floats: ...
    def time_at(self, cumulative: Floats) -> Floats: ...
    def landmarks(self) -> Floats: ...
    def constant_rate(self) -> float | None: ...


@dataclass(frozen=True)
class Links:
    """Link l leads from `sources[l]` to `targets[l]` at the rate Σ_k weights[k, l]·hazard_k(t)."""

    sources: Ints
    targets: Ints
    weights: Floats

    @classmethod
    def merged(cls, sources: Ints, targets: Ints, weights: Floats) -> "Links":
        """One link for each pair of different states that has a rate."""
        real = weights.any(axis=0) & (sources != targets)
        ends, link = np.unique(np.stack([sources[real], targets[real]]), axis=1, return_inverse=True)
        total = np.array([np.bincount(link.ravel(), row[real], ends.shape[1]) for row in weights], dtype=float)
        return cls(ends[0], ends[1], total)


class RepairableChain:
    """Starts in state 0, which is up. With `hazards` left out, the one row of weights holds the rates."""

    def __init__(self, up: Bools, links: Links, hazards: Sequence[Hazard] = ()) -> None:
        self.up, self._links, self._hazards = up, links, hazards
        self._active: list[int] = np.flatnonzero(links.weights.any(axis=1)).tolist()
        rates = [hazards[k].constant_rate() if hazards else 1.0 for k in self._active]
        self.constant = None not in rates
        self._rates = np.array(rates, dtype=float) @ links.weights[self._active] if self.constant else np.zeros(0)

    @lazy
    def marched(self) -> bool:
        """Dense squaring is exact at any stiffness. Marching is sparse, and takes changing rates."""
        if not self.constant or len(self.up) > _DENSE_IF_STIFF:
            return True
        return len(self.up) > _ALWAYS_DENSE and self.mean_life * self._rates.max() < 1e8

    @property
    def accuracy(self) -> tuple[float, float]:
        """The relative error, and the chance below which the error is absolute."""
        return (1e-7, FLOOR) if self.marched else (1e-10, 1e-280)

    def matrix(self) -> Floats:
        """The constant rates, dense."""
        return np.asarray(self._graph(self._rates).toarray())

    def probabilities(self, times: Floats) -> Floats:
        """Shape (times, states)."""
        return self._free_march.given_survival(times) if self.marched else self._free(times)

    def life(self, times: Floats, spent: float = 700.0) -> Life:
        """Of the time until the first down state. Past a cumulative hazard of `spent`, R may be given as 0."""
        if self.marched:
            return self._stopped_march.life(times, spent)
        chances = self._stopped(times)
        alive = chances[:, :-1]
        return Life.from_density(alive.sum(axis=1), chances[:, -1], alive @ self._up_rates[1])

    def quick_life(self, times: Floats) -> Life:
        """The same, for a sweep: half of a march goes on tiny chances, which are rarely asked for."""
        if self.marched:
            life = self._march(self.up, None, _USUAL).life(times)
            if (life.unreliability[times > 0] > _USUAL).all():
                return life
        return self.life(times)

    @lazy
    def mean_life(self) -> float:
        """For constant rates."""
        rates, exits = self._up_rates
        if markov.long_run(self._with_sink)[:-1].any():
            return math.inf
        return float(markov.time_in_states(rates, exits).sum())

    @lazy
    def long_run(self) -> Floats:
        """For constant rates."""
        return markov.long_run(self.matrix())

    def _graph(self, values: Floats) -> sparse.csr_array:
        return sparse.csr_array((values, (self._links.sources, self._links.targets)), shape=(len(self.up),) * 2)

    @lazy
    def _up_rates(self) -> tuple[Floats, Floats]:
        rates = self.matrix()[self.up]
        return rates[:, self.up], rates[:, ~self.up].sum(axis=1)

    @property
    def _with_sink(self) -> Floats:
        return np.pad(np.column_stack(self._up_rates), ((0, 1), (0, 0)))

    @lazy
    def _free(self) -> markov.Transient:
        return markov.Transient(self.matrix())

    @lazy
    def _stopped(self) -> markov.Transient:
        rates = self._with_sink
        return markov.Transient(rates, np.arange(len(rates)) == len(rates) - 1)

    @lazy
    def _free_march(self) -> ForwardEquations:
        return self._march(np.ones_like(self.up), (~self.up).astype(float))

    @lazy
    def _stopped_march(self) -> ForwardEquations:
        return self._march(self.up, None)

    def _march(self, kept: Bools, watched: Floats | None, floor: float = FLOOR) -> ForwardEquations:
        sources, targets, weights = self._links.sources, self._links.targets, self._links.weights[self._active]
        inner, outward = kept[sources] & kept[targets], kept[sources] & ~kept[targets]
        number, size = np.cumsum(kept) - 1, int(kept.sum())
        inner_weights = weights[:, inner]
        exit_weights = np.array([np.bincount(number[sources[outward]], row[outward], size) for row in weights])
        first = weights[:, sources == 0].sum(axis=1)
        hazards = [self._hazards[k] for k in self._active] if self._hazards else []

        def rates(times: Floats) -> tuple[Floats, Floats]:
            values = np.array([hazard.hazard(times) for hazard in hazards] or [np.ones_like(times)]).T
            capped = np.minimum(values, np.minimum(FASTEST / times, 1e300)[:, None])
            exits = capped @ exit_weights
            exits[exits > 1e299] = np.inf
            return capped @ inner_weights, exits[:, None]

        # Until then, the chance of having left state 0 is far below the floor.
        levels = {k: 1e-8 * floor / multiple for k, multiple in enumerate(first) if multiple}
        starts = [float(hazards[k].time_at(np.array(level))) if hazards else level for k, level in levels.items()]
        marks = np.vstack([hazard.landmarks() for hazard in hazards]) if hazards else np.zeros((0, 2))
        network = Network(
            size, number[sources[inner]], number[targets[inner]], rates, min(starts), marks, None, watched
        )
        return ForwardEquations(network, 9 if size <= 40 else 7, 3e-7, floor)
