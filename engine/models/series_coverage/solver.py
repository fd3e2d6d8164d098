"""A pair leaves "both good" at rate λ + μ: to "one left" at the covered rate κ = λc₁ + μc₂, and
otherwise to failure. The odds of "one left" against "both good" are κ·(e^(μt) − 1)/μ, which gives
the hazard where R itself has underflowed. The pairs' cumulative hazards add.
"""

import numpy as np

from ...numerics.arrays import Floats
from ...numerics.integration.exponentials import both_phases_over, decay_between, exprel
from ...numerics.integration.quadrature import running_integral
from ...numerics.lifetime import Life, in_series
from ..base.solution import Snapshot, Solution
from .parameters import PAIR_STATES, STATES, Pair, SeriesCoverage

_MEAN_LIVES = 50  # of the active units in series, by which the system has ended
_MARKS = 120  # over the whole life, so that the quadrature misses no pair's scale of time


class _PairAt:
    """One pair's state probabilities, and its hazard by kind of failure, at some times."""

    def __init__(self, pair: Pair, times: Floats) -> None:
        active, standby = pair.active_rate, pair.standby_rate
        either = active + standby
        covered = active * pair.active_coverage + standby * pair.standby_coverage
        uncovered = active * (1 - pair.active_coverage) + standby * (1 - pair.standby_coverage)
        self._rates, self._times = (active, either, covered, uncovered), times
        self.odds: Floats = covered * times * exprel(standby * times) if covered else np.zeros_like(times)
        self.uncovered_hazard = uncovered / (1 + self.odds)
        self.exhausted_hazard = active / (1 + 1 / self.odds)
        self.both_good = np.exp(-either * times)
        self.one_left = covered * decay_between(either, active, times)

    def states(self) -> list[Floats]:
        active, either, covered, uncovered = self._rates
        stopped = uncovered / either * -np.expm1(-either * self._times)
        exhausted = covered / either * both_phases_over(either, active, self._times)
        return [self.both_good, self.one_left, stopped, exhausted]

    def life(self) -> Life:
        good, one_left, stopped, exhausted = self.states()
        return Life(good + one_left, stopped + exhausted, self.uncovered_hazard + self.exhausted_hazard)


class SeriesSolution(Solution):
    method = "closed_form"

    def __init__(self, parameters: SeriesCoverage) -> None:
        self._pairs = parameters.subsystems
        fastest = sum(pair.active_rate + pair.standby_rate for pair in self._pairs)
        super().__init__(1 / fastest, _MEAN_LIVES / sum(pair.active_rate for pair in self._pairs))

    def life(self, times: Floats) -> Life:
        return in_series(_PairAt(pair, times).life() for pair in self._pairs)

    def snapshot(self, times: Floats) -> Snapshot:
        pairs = [_PairAt(pair, times) for pair in self._pairs]
        life = in_series(pair.life() for pair in pairs)
        log_odds = np.sum([np.log1p(pair.odds) for pair in pairs], axis=0)
        up = [life.reliability * np.exp(-log_odds), life.reliability * -np.expm1(-log_odds)]
        down = running_integral(self._failure_densities, times, np.geomspace(*self.time_scales, _MARKS))
        parts = {
            f"Pair {number}": dict(zip(PAIR_STATES, pair.states(), strict=True)) for number, pair in enumerate(pairs, 1)
        }
        return Snapshot(life, dict(zip(STATES, [*up, *down], strict=True)), parts=parts)

    def _failure_densities(self, times: Floats) -> list[Floats]:
        pairs = [_PairAt(pair, times) for pair in self._pairs]
        reliability = np.prod([pair.both_good + pair.one_left for pair in pairs], axis=0)
        return [
            reliability * sum(pair.uncovered_hazard for pair in pairs),
            reliability * sum(pair.exhausted_hazard for pair in pairs),
        ]
