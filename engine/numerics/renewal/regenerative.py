"""A process with exponential transitions and timed repairs, and its long-run behaviour.

A repair starts afresh on entering its state, except along a link on which it runs on. Each fresh
entry is a regeneration point: the future does not depend on the past.

If the chain of those points has the steady state v, the share of time in state j is
Σᵢ vᵢ·stays[i, j] / Σᵢₖ vᵢ·stays[i, k] (Çinlar, Introduction to Stochastic Processes, 1975, chapter 10).
scipy has nothing for such processes.
"""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Protocol

import numpy as np
from numpy.typing import ArrayLike

from ..arrays import EARLIEST, Bools, Floats
from ..integration.quadrature import integrate
from ..lifetime import MEDIAN_MARK
from ..markov import constant_rates as markov

_SPENT = 300.0  # a cumulative hazard that even a heavy tail adds nothing after
# In ln t: e⁻³⁶ of the shortest scale is below rounding, and an exponential time never lasts e⁷ of its mean.
_LEAD_IN, _RUN_OUT = 36, 7
_PANEL_WIDTH = 3


class Duration(Protocol):
    def hazards(self, t: ArrayLike) -> tuple[Floats, Floats]: ...
    def cumulative_hazard(self, t: ArrayLike) -> Floats: ...
    def time_at(self, cumulative: ArrayLike) -> Floats: ...
    def landmarks(self) -> Floats: ...
    def fixed_times(self) -> list[float]: ...
    def constant_rate(self) -> float | None: ...


@dataclass(frozen=True)
class Process:
    """`repairs` gives a state's repair time and the state that follows it. `runs_on` maps a state to
    the one into which its repair carries on; that one has no exponential exits. State 0 has no repair."""

    rates: Floats
    repairs: Mapping[int, tuple[Duration, int]]
    runs_on: Mapping[int, int]

    def markov_rates(self) -> tuple[Floats, Floats] | None:
        """The chain's rates and each state's repair rate, if all repair times are exponential."""
        rates, ending = self.rates.copy(), np.zeros(len(self.rates))
        for state, (duration, target) in self.repairs.items():
            if (rate := duration.constant_rate()) is None:
                return None
            rates[state, target] += rate
            ending[state] = rate
        return rates, ending


@dataclass(frozen=True)
class Embedded:
    """From a fresh entry to state i until the next regeneration: `jumps[i, j]` is the chance that it
    is to j, `stays[i, j]` the mean time spent in j, and `ends[i, j]` the chance that a repair ends in j."""

    jumps: Floats
    stays: Floats
    ends: Floats

    def long_run(self) -> tuple[Floats, Floats]:
        """The share of time in each state, and the repairs that end in it per unit of time."""
        visits = markov.long_run(self.jumps)
        cycle = visits @ self.stays.sum(axis=1)
        return visits @ self.stays / cycle, visits @ self.ends / cycle


def embedded(process: Process) -> Embedded:
    jumps, stays, ends = np.zeros((3, *process.rates.shape))
    for state, rates in enumerate(process.rates):
        if state not in process.repairs:
            stays[state, state] = 1 / rates.sum()
            jumps[state] = rates / rates.sum()
            continue
        duration, target = process.repairs[state]
        stay, overrun, in_time = _race(duration, rates.sum())
        stays[state, state], ends[state, state] = stay, in_time
        jumps[state] = rates * stay
        jumps[state, target] += in_time
        if (later := process.runs_on.get(state)) is not None:
            carried, jumps[state, later] = jumps[state, later], 0
            stays[state, later], ends[state, later] = rates[later] / rates.sum() * overrun, carried
            jumps[state, process.repairs[later][1]] += carried
    return Embedded(jumps, stays, ends)


def mean_time_up(process: Process, chain: Embedded, up: Bools) -> float:
    """The mean time until the first down state. Repairs must run on into down states only."""
    stays = np.diag(chain.stays)
    jumps = process.rates * stays[:, None]
    for state, (_, target) in process.repairs.items():
        jumps[state, target] += chain.ends[state, state]
    visits_over_chance = markov.time_in_states(jumps[np.ix_(up, up)], jumps[np.ix_(up, ~up)].sum(axis=1))
    return float(visits_over_chance @ stays[up])


def _race(duration: Duration, rate: float) -> tuple[float, float, float]:
    """A repair against an exponential time: the mean of the shorter, the mean time for which the
    repair outlasts the other, and the chance that the repair is first."""
    if (own := duration.constant_rate()) is not None:
        return 1 / (own + rate), rate / (own + rate) / own, own / (own + rate)
    marks = np.log(np.maximum([*duration.landmarks().ravel(), float(duration.time_at(_SPENT))], EARLIEST))
    scales = [np.log(duration.landmarks()[:, MEDIAN_MARK].min())]
    if rate:
        scales.append(-np.log(rate))
    low, high = min(scales) - _LEAD_IN, max(marks.max(), max(scales) + _RUN_OUT)
    edges = np.unique(np.clip([*marks, *np.arange(low, high + _PANEL_WIDTH, _PANEL_WIDTH)], low, high))

    def integrand(_: object, log_time: Floats) -> list[Floats]:
        time = np.exp(log_time)
        used, calm = duration.cumulative_hazard(time), np.exp(-rate * time)
        lasting = time * np.exp(-used)
        return [lasting * calm, lasting * -np.expm1(-rate * time), rate * time * calm * -np.expm1(-used)]

    stay, overrun, in_time = integrate(integrand, edges[None])[0][:, 0]
    if not rate:  # nothing races the repair
        in_time = 1.0
    return stay, overrun, in_time
