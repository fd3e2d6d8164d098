"""A Markov chain whose every rate is a multiple of one of a few hazards, read at system time.

It answers the two questions of a repairable system: where is it at time t, and when is it first down?
Both solve p′ = p·Q(t), the second with the down states made absorbing. This module only picks the method:
`markov.constant_rates` for a small constant Q, and otherwise `ode.forward`.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Protocol

import numpy as np
import scipy

from .arrays import EARLIEST, HUGE, Bools, Floats, Ints
from .integration.quadrature import integrate
from .lazy import lazy
from .lifetime import Life
from .markov import constant_rates as markov
from .ode.forward import FASTEST, FLOOR, SPENT, START_MARGIN, ForwardEquations, Network

_ALWAYS_DENSE, _DENSE_IF_STIFF = 300, 1100  # states; squaring costs their cube
_STIFF = 1e8  # the fastest rate times the mean life
_SQUARING_ACCURACY = (1e-10, 1e-280)
_ODE_ACCURACY = (1e-7, FLOOR)
_STEP_TOLERANCE = 3e-7  # keeps the error within _ODE_ACCURACY
# More stages allow longer steps, but a large chain pays more for each.
_SMALL_CHAIN, _STAGES_IF_SMALL, _STAGES_IF_LARGE = 40, 9, 7
_SWEEP_FLOOR = 1e-5  # most sweeps ask for no smaller chance of failure
SCAN_SPENT = 40.0  # a cumulative hazard past which no mean or quantile can tell R from 0
# Totals are integrated in ln t. They grow at least as the square of a cumulative hazard, so the start adds nothing.
_TOO_EARLY, _PANEL_WIDTH = 1e-6, 3
_TOTALS_TOLERANCE = 1000  # times the chances' own error; the quadrature's result is that much closer than it asks
_CHANCES_AT_ONCE = 2e6


class Hazard(Protocol):
    def hazard(self, t: Floats) -> Floats: ...
    def cumulative_hazard(self, t: Floats) -> Floats: ...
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
    def merged(cls, sources: Ints, targets: Ints, weights: Floats) -> Links:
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
        self._rates = np.zeros(0)
        if self.constant:
            self._rates = np.array(rates, dtype=float) @ links.weights[self._active]

    @lazy
    def _uses_ode(self) -> bool:
        """Dense squaring is exact at any stiffness. The ODE solver is sparse, and takes changing rates."""
        if not self.constant or len(self.up) > _DENSE_IF_STIFF:
            return True
        return len(self.up) > _ALWAYS_DENSE and self.mean_life * self._rates.max() < _STIFF

    @property
    def accuracy(self) -> tuple[float, float]:
        """The relative error, and the chance below which the error is absolute."""
        return _ODE_ACCURACY if self._uses_ode else _SQUARING_ACCURACY

    def matrix(self) -> Floats:
        """The constant rates, dense."""
        return np.asarray(self._graph(self._rates).toarray())

    def probabilities(self, times: Floats) -> Floats:
        """Shape (times, states)."""
        return self._free_equations.given_survival(times) if self._uses_ode else self._free(times)

    def life(self, times: Floats, spent: float = SPENT) -> Life:
        """Of the time until the first down state. Past a cumulative hazard of `spent`, R may be given as 0."""
        if self._uses_ode:
            return self._stopped_equations.life(times, spent)
        chances = self._stopped(times)
        alive = chances[:, :-1]
        return Life.from_density(alive.sum(axis=1), chances[:, -1], alive @ self._up_rates[1])

    def quick_life(self, times: Floats) -> Life:
        """The same, for a sweep: half of the ODE solver's steps go on tiny chances, which are rarely asked for."""
        if self._uses_ode:
            life = self._equations(self.up, floor=_SWEEP_FLOOR).life(times)
            if (life.unreliability[times > 0] > _SWEEP_FLOOR).all():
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

    def totals(self, end: float) -> tuple[float, float]:
        """The time down until `end`, and the expected outages: those that have ended, and one that may be going on.
        Their ends are counted because a down state's chance is known to more digits than a short-lived up state's."""
        sources, weights = self._links.sources, self._links.weights[self._active]
        back = ~self.up[sources] & self.up[self._links.targets]
        ways_up = np.array([np.bincount(sources[back], row[back], len(self.up)) for row in weights])
        hazards = [self._hazards[k] for k in self._active]

        def rates(_: Ints, log_times: Floats) -> list[Floats]:
            times, down, ending = np.exp(log_times.ravel()), [], []
            for some in np.array_split(times, math.ceil(len(times) * len(self.up) / _CHANCES_AT_ONCE)):
                chances = self.probabilities(some)
                each_hazard = np.minimum([hazard.hazard(some) for hazard in hazards], FASTEST / some)
                down.append(chances[:, ~self.up].sum(axis=1))
                ending.append((each_hazard * (ways_up @ chances.T)).sum(axis=0))
            return [(np.concatenate(each) * times).reshape(log_times.shape) for each in (down, ending)]

        levels = [_TOO_EARLY * min(float(hazard.cumulative_hazard(np.array(end))), 1) for hazard in hazards]
        starts = [float(each.time_at(np.array(level))) for each, level in zip(hazards, levels, strict=True) if level]
        first, last = math.log(max(min([_TOO_EARLY * end, *starts]), EARLIEST)), math.log(end)
        marks = [np.log(np.maximum(each.landmarks().ravel(), EARLIEST)) for each in hazards if not each.constant_rate()]
        edges = np.unique(np.clip(np.concatenate([np.arange(first, last, _PANEL_WIDTH), [last], *marks]), first, last))
        floor = self.accuracy[1] * min(end, 1)
        down, ended = integrate(rates, edges[None], floor, tolerance=_TOTALS_TOLERANCE * self.accuracy[0])[0][:, 0]
        return float(down), float(ended + self.probabilities(np.array([end]))[0, ~self.up].sum())

    def _graph(self, values: Floats) -> scipy.sparse.csr_array:
        return scipy.sparse.csr_array((values, (self._links.sources, self._links.targets)), shape=(len(self.up),) * 2)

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
        return markov.Transient(rates, absorbing=np.arange(len(rates)) == len(rates) - 1)

    @lazy
    def _free_equations(self) -> ForwardEquations:
        return self._equations(np.ones_like(self.up), watched=(~self.up).astype(float))

    @lazy
    def _stopped_equations(self) -> ForwardEquations:
        return self._equations(self.up)

    def _equations(self, kept: Bools, *, watched: Floats | None = None, floor: float = FLOOR) -> ForwardEquations:
        """Of the `kept` states. A link to any other state is an exit."""
        sources, targets, weights = self._links.sources, self._links.targets, self._links.weights[self._active]
        inner, outward = kept[sources] & kept[targets], kept[sources] & ~kept[targets]
        number, size = np.cumsum(kept) - 1, int(kept.sum())
        inner_weights = weights[:, inner]
        exit_weights = np.array([np.bincount(number[sources[outward]], row[outward], size) for row in weights])
        first = weights[:, sources == 0].sum(axis=1)
        hazards = [self._hazards[k] for k in self._active] if self._hazards else []

        def rates(times: Floats) -> tuple[Floats, Floats]:
            values = np.array([hazard.hazard(times) for hazard in hazards]).T if hazards else np.ones((len(times), 1))
            capped = np.minimum(values, np.minimum(FASTEST / times, HUGE)[:, None])
            exits = capped @ exit_weights
            exits[exits > HUGE / 10] = np.inf  # a hazard that is infinite at time 0 is reported so
            return capped @ inner_weights, exits[:, None]

        # Until the start, the chance of having left state 0 is far below the floor.
        levels = {k: START_MARGIN * floor / multiple for k, multiple in enumerate(first) if multiple}
        if hazards:
            start = min(float(hazards[k].time_at(np.array(level))) for k, level in levels.items())
            marks = np.vstack([hazard.landmarks() for hazard in hazards])
        else:
            start, marks = min(levels.values()), np.zeros((0, 2))
        network = Network(
            size=size,
            sources=number[sources[inner]],
            targets=number[targets[inner]],
            rates=rates,
            start=start,
            marks=marks,
            watched=watched,
        )
        stages = _STAGES_IF_SMALL if size <= _SMALL_CHAIN else _STAGES_IF_LARGE
        return ForwardEquations(network, stages=stages, tolerance=_STEP_TOLERANCE, floor=floor)
