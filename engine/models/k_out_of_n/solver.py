"""A(t) sums the up states of the chain. R(t) does so with the down states absorbing."""

from collections.abc import Callable, Mapping

import numpy as np

from ...distributions import Exponential
from ...errors import LimitError
from ...numerics.arrays import Floats
from ...numerics.lifetime import Life
from ...numerics.ode.forward import FASTEST
from ...numerics.repairable_chain import SCAN_SPENT, Links, RepairableChain
from ..base.solution import (
    LongRun,
    Snapshot,
    Solution,
    availability_curves,
    mission_totals,
    steady_measures,
    time_scales,
)
from .parameters import KOutOfN, check_table
from .rules import Event, rules

_REPAIRS = (Event.REPAIR_1, Event.REPAIR_2)
_UNUSED = Exponential(rate=1)  # stands in for an event that cannot happen, whose weights are all 0


def method_for(parameters: KOutOfN) -> str:
    return "markov_chain" if rules(parameters).constant else "ode"


def cautions(parameters: KOutOfN) -> list[str]:
    if parameters.variant == "printed_example":
        return [
            "The printed matrix lacks some failures and repairs that the paper's rules have. Use it for study only."
        ]
    return []


class KOutOfNSolution(Solution):
    def __init__(self, parameters: KOutOfN) -> None:
        table = rules(parameters)
        hazards = table.hazards
        self._failures = [hazard for event, hazard in hazards.items() if event not in _REPAIRS]
        self._repairs = [hazard for event, hazard in hazards.items() if event in _REPAIRS]
        super().__init__(*time_scales(self._failures))
        states = np.arange(len(table.up))
        weights = np.repeat(np.eye(len(Event)), len(states), axis=1) * table.multiples.ravel()
        links = Links.merged(np.tile(states, len(Event)), table.targets.ravel(), weights)
        self._chain = RepairableChain(table.up, links, [hazards.get(event, _UNUSED) for event in Event])
        self._names, self._repaired = table.names, parameters.repaired()
        self.method = "markov_chain" if self._chain.constant else "ode"
        self.error, self.floor = self._chain.accuracy

    def life(self, times: Floats) -> Life:
        return self._chain.quick_life(times)

    def scanned_life(self, times: Floats) -> Life:
        return self._chain.life(times, SCAN_SPENT)

    def mttf(self) -> float:
        return self._chain.mean_life if self._chain.constant else super().mttf()

    def snapshot(self, times: Floats) -> Snapshot:
        last = times.max()
        check_table(len(self._names), len(times))
        if all(any(h.hazard(last) * last > FASTEST for h in side) for side in (self._failures, self._repairs)):
            raise LimitError(f"by time {last:.3g} failure and repair hazards are both too large to compare")
        chances = self._chain.probabilities(times)
        curves = availability_curves(chances, self._chain.up) if self._repaired else {}
        return Snapshot(self._chain.life(times), dict(zip(self._names, chances.T, strict=True)), curves)

    def mission_measures(self, mission_time: float) -> Mapping[str, Callable[[], float]]:
        return mission_totals(lambda: self._chain.totals(mission_time), mission_time) if self._repaired else {}

    def own_measures(self) -> Mapping[str, Callable[[], float]]:
        chain = self._chain
        if not (chain.constant and self._repaired):
            return {}
        return steady_measures(lambda: LongRun.of(chain.long_run, chain.up, chain.matrix()))
