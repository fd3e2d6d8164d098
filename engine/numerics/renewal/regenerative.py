"""A process with exponential transitions and timed repairs, and its long-run behaviour.

A repair starts afresh on entering its state, except along a link on which it runs on. Each fresh
entry is a regeneration point: the future does not depend on the past.

If the chain of those points has the steady state v, the share of time in state j is
Σᵢ vᵢ·stays[i, j] / Σᵢₖ vᵢ·stays[i, k] (Çinlar, Introduction to Stochastic Processes, 1975, chapter 10).
scipy has nothing for such processes.
"""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from ..arrays import Bools, Floats
from ..lazy import lazy
from ..markov import constant_rates as markov
from .courses import Course, Duration, course_of


@dataclass(frozen=True)
class Process:
    """`repairs` gives some states' repair times, and `after_repair[i, j]` the chance that the end of i's leads to j.
    `runs_on[i, j]` says that a transition from i to j leaves the repair running. State 0 has no repair."""

    rates: Floats
    repairs: Mapping[int, Duration]
    after_repair: Floats
    runs_on: Bools

    def markov_rates(self) -> tuple[Floats, Floats] | None:
        """The chain's rates and each state's repair rate, if all repair times are exponential."""
        ending = np.zeros(len(self.rates))
        for state, duration in self.repairs.items():
            if (rate := duration.constant_rate()) is None:
                return None
            ending[state] = rate
        return self.rates + ending[:, None] * self.after_repair, ending

    @lazy
    def fresh(self) -> Floats:
        """The rates that lead to a regeneration."""
        return np.where(self.runs_on, 0.0, self.rates)

    def courses(self, within: Bools) -> list[Course]:
        """One for each repair time, for as long as the process stays `within` these states."""
        carried = np.where(self.runs_on & within, self.rates, 0.0)
        states: dict[Duration, list[int]] = {}
        for state, duration in sorted(self.repairs.items()):
            if within[state]:
                states.setdefault(duration, []).append(state)
        return [course_of(duration, own, carried, self.rates.sum(axis=1)) for duration, own in states.items()]


@dataclass(frozen=True)
class Embedded:
    """From a fresh entry to state i until the next regeneration: `jumps[i, j]` is the chance that it
    is to j, `stays[i, j]` the mean time spent in j, and `ends[i, j]` the chance that a repair ends in j."""

    jumps: Floats
    stays: Floats
    ends: Floats

    def long_run(self) -> tuple[Floats, Floats]:
        """The share of time in each state, and the repairs that end in it per unit of time."""
        lengths = self.stays.sum(axis=1)
        # As a Markov chain with the same mean stays. A state that is never left has any.
        visits = markov.long_run(self.jumps / lengths[:, None]) / lengths
        return visits @ self.stays, visits @ self.ends


def embedded(process: Process) -> Embedded:
    leaving = process.rates.sum(axis=1)
    stays, ends = np.diag(1 / np.where(leaving > 0, leaving, 1)), np.zeros_like(process.rates)
    for course in process.courses(np.ones(len(leaving), dtype=bool)):
        stays[course.states], ends[course.states] = (np.tensordot(each, course.weights, 1) for each in course.means())
    return Embedded(stays @ process.fresh + ends @ process.after_repair, stays, ends)


def mean_time_up(process: Process, chain: Embedded, up: Bools) -> float:
    """The mean time until the first down state. Repairs must run on into down states only."""
    stays = np.diag(chain.stays)
    jumps = process.rates * stays[:, None] + np.diag(chain.ends)[:, None] * process.after_repair
    visits_over_chance = markov.time_in_states(jumps[np.ix_(up, up)], jumps[np.ix_(up, ~up)].sum(axis=1))
    return float(visits_over_chance @ stays[up])
