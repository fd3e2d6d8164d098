"""Curves over time: a Markov chain for exponential repairs, the renewal equations for any."""

from abc import abstractmethod
from collections.abc import Callable, Mapping
from functools import partial

import numpy as np

from ...numerics.arrays import Floats
from ...numerics.integration.quadrature import running_integral
from ...numerics.lazy import lazy
from ...numerics.lifetime import Life
from ...numerics.renewal import equations as renewal
from ...numerics.renewal.regenerative import embedded, mean_time_up
from ...numerics.repairable_chain import Links, RepairableChain
from ..base.solution import LongRun, Snapshot, Solution, availability_curves, mission_totals, steady_measures
from .long_run import break_even_rate, long_run_measures
from .parameters import STATES, SWITCH_REPAIRS, UNIT_REPAIRS, UP, SwitchReboot

_MEAN_LIVES_TO_END = 50  # an exponential tail is then down to 2e-22
_PANEL_ENDS = 4.0 ** np.arange(250)  # in the fastest rate's mean times: a few panels for every time scale


def solvers(parameters: SwitchReboot) -> dict[str, Callable[[SwitchReboot], Solution]]:
    if parameters.process().markov_rates():
        return {ByChain.method: ByChain, ByRenewal.method: ByRenewal}
    return {ByRenewal.method: ByRenewal}


class SwitchRebootSolution(Solution):
    def __init__(self, parameters: SwitchReboot) -> None:
        self._parameters, self._process = parameters, parameters.process()
        self._embedded = embedded(self._process)
        self._mean_life = mean_time_up(self._process, self._embedded, UP)
        super().__init__(typical=self._mean_life / 4, reach=self._mean_life * _MEAN_LIVES_TO_END)

    @abstractmethod
    def _history(self, times: Floats) -> tuple[Life, Floats, Floats, Floats]:
        """The life, and for each state (times, states): its chance, the time in it, the repairs ended in it."""

    @abstractmethod
    def _stays(self, times: Floats) -> Floats:
        """The time in each state alone."""

    def mttf(self) -> float:
        return self._mean_life

    def snapshot(self, times: Floats) -> Snapshot:
        p = self._parameters
        life, chances, stays, repairs = self._history(times)
        up_time, busy_time = stays[:, UP].sum(axis=1), stays[:, 1:].sum(axis=1)
        curves = availability_curves(chances, UP) | {
            "busy": np.minimum(chances[:, 1:].sum(axis=1), 1),
            "up_time": up_time,
            "busy_time": busy_time,
            "unit_repairs": repairs[:, UNIT_REPAIRS].sum(axis=1),
            "switch_repairs": repairs[:, SWITCH_REPAIRS].sum(axis=1),
            "repairs": repairs.sum(axis=1),
            "profit": p.revenue_rate * up_time - p.busy_cost_rate * busy_time - p.repair_cost * repairs.sum(axis=1),
        }
        return Snapshot(life, dict(zip(STATES, chances.T, strict=True)), curves)

    def mission_measures(self, mission_time: float) -> Mapping[str, Callable[[], float]]:
        def totals() -> tuple[float, float]:
            stays = self._stays(np.array([mission_time]))[0]
            return float(stays[~UP].sum()), float(stays[UP] @ self._process.rates[np.ix_(UP, ~UP)].sum(axis=1))

        return mission_totals(totals, mission_time)

    def own_measures(self) -> Mapping[str, Callable[[], float]]:
        figures = long_run_measures(self._parameters, self._embedded)
        known = steady_measures(lambda: LongRun.of(self._embedded.long_run()[0], UP, self._process.rates))
        known |= {name: partial(float, value) for name, value in figures.items()}
        return {**known, "break_even_unit_rate": partial(break_even_rate, self._parameters)}


class ByChain(SwitchRebootSolution):
    method = "markov_chain"

    def __init__(self, parameters: SwitchReboot) -> None:
        super().__init__(parameters)
        rates = self._process.markov_rates()
        assert rates is not None  # `solvers` offers this method only then
        self._rates, self._ending = rates
        sources, targets = np.nonzero(self._rates)
        self._chain = RepairableChain(UP, Links(sources, targets, self._rates[None, sources, targets]))
        self.error = 1e-9

    def life(self, times: Floats) -> Life:
        return self._chain.life(times)

    def _history(self, times: Floats) -> tuple[Life, Floats, Floats, Floats]:
        stays = self._stays(times)
        return self.life(times), self._chain.probabilities(times), stays, stays * self._ending

    def _stays(self, times: Floats) -> Floats:
        def chances(points: Floats) -> list[Floats]:
            return list(self._chain.probabilities(points.ravel()).T.reshape(-1, *points.shape))

        return running_integral(chances, times, _PANEL_ENDS / self._rates.max()).T


class ByRenewal(SwitchRebootSolution):
    method = "renewal_equations"
    error, floor = 1e-7, renewal.FLOOR

    @lazy
    def _stopped(self) -> renewal.Renewal:
        return renewal.Renewal(self._process, UP, stopped=True)

    @lazy
    def _free(self) -> renewal.Renewal:
        return renewal.Renewal(self._process, UP, stopped=False)

    def life(self, times: Floats) -> Life:
        life = self._stopped.life(times)
        self.note_error(self._stopped.error)
        return life

    def _history(self, times: Floats) -> tuple[Life, Floats, Floats, Floats]:
        history = self._stopped.life(times), self._free.probabilities(times), *self._free.totals(times)
        self.note_error(max(self._stopped.error, self._free.error))
        return history

    def _stays(self, times: Floats) -> Floats:
        stays = self._free.totals(times)[0]
        self.note_error(self._free.error)
        return stays
