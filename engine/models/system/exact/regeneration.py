"""A part with exponential lives in which one general repair runs at a time: a Markov-regenerative process."""

from collections.abc import Hashable

import numpy as np

from ....errors import LimitError
from ....numerics.arrays import Floats
from ....numerics.lazy import lazy
from ....numerics.renewal.equations import FLOOR, Renewal
from ....numerics.renewal.regenerative import Process, embedded
from ..structure.layout import Layout
from .chain import ChainPart
from .part import Chances, Move
from .phases import QUIET
from .rules import Rules

_MOST_STATES = 30  # the equations have nine unknowns for each, at every step
_MOST_LOAD = 0.5  # failures in a mean repair; with more, fixed repair times keep the curves oscillating
_ECHOES = np.arange(1, 5)  # multiples of a fixed repair time, at which the curves bend


def may_regenerate(layout: Layout) -> bool:
    rates = [unit.as_spare().constant_rates() for unit in layout.units]
    longest = max((unit.repair.mean_time() for unit in layout.units if unit.repair), default=0)
    if layout.tested or layout.has_endless_units:
        return False
    return all(rates) and sum(each[0] for each in rates if each) * longest <= _MOST_LOAD


class RegenerativePart(ChainPart):
    """`known` lets parts that differ only in their names share their equations.
    Raises LimitError if two general repairs can be under way at once, or if it is too large."""

    method, error, floor = "renewal_equations", 1e-7, FLOOR

    def __init__(
        self, layout: Layout, rules: Rules, known: dict[Hashable, Renewal], *, first_failure: bool, named: bool = False
    ) -> None:
        super().__init__(layout, rules, first_failure=first_failure, named=named, most_states=_MOST_STATES)
        rates, self._endings = self._rates[QUIET], self.space.endings()
        self._up = self.outcome_of[QUIET] < len(self.patterns)
        if first_failure and self._endings[:, ~self._up].any():
            raise LimitError("the end of a repair can take it down")
        repairs = {state: layout.units[unit].repair for state, unit in self.space.timed.items()}
        timed = np.isin(np.arange(len(rates)), list(repairs))
        self._process = Process(rates, repairs, self._endings, np.outer(timed, timed))  # type: ignore[arg-type]
        key = first_failure, tuple(repairs.items()), *(each.tobytes() for each in (rates, self._endings, self._up))
        if key not in known:
            known[key] = Renewal(self._process, self._up, stopped=first_failure, kinds=self._indicators(QUIET))
        self._renewal = known[key]

    def with_names(self) -> ChainPart:
        return RegenerativePart(self.layout, Rules(self.layout), {}, first_failure=False, named=True)

    @property
    def marks(self) -> Floats:
        repairs = {unit.repair for unit in self.layout.units if unit.repair}
        return np.concatenate(
            [[*each.landmarks().ravel(), *np.outer(each.fixed_times(), _ECHOES).ravel()] for each in repairs]
        )

    @lazy
    def moves(self) -> list[Move]:  # type: ignore[override]
        return self._moves_along([(QUIET, QUIET, self._rates[QUIET] + self._endings)])

    def between_tests(self, starts: Floats, offsets: Floats, settled: bool) -> Chances:
        if settled:
            return self.long_run().repeated(len(starts))
        times = starts + offsets
        return self._with_repairs(self._probabilities(times), self._renewal.repairs_ending(times))

    def long_run(self) -> Chances:
        shares, ending = embedded(self._process).long_run()
        return self._with_repairs(shares[None], ending[None])

    def _probabilities(self, times: Floats) -> Floats:
        if self._first_failure:
            life = self._renewal.life(times)
            chances = self._renewal.shares_of_survivors(times) * life.reliability[:, None]
            chances[:, ~self._up] = life.unreliability[:, None]
        else:
            chances = self._renewal.probabilities(times)
        self.error = self._renewal.error
        return chances

    def _with_repairs(self, chances: Floats, ending: Floats) -> Chances:
        means = chances @ self._values[QUIET]
        if not self._first_failure:  # where they only lead from one way of being up to another
            means[:, len(self.patterns) + 2 :] += ending @ self._ending_moves
        return self._chances(means)

    @lazy
    def _ending_moves(self) -> Floats:
        return self._by_move(self._endings, QUIET, QUIET, self.moves)
