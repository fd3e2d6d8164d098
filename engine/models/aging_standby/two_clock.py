"""Any aging mode, by the two-clock equations. Each answer is computed at two resolutions, and
both are refined until they agree."""

from collections.abc import Callable
from functools import partial
from typing import TypeVar

import numpy as np

from ...errors import LimitError
from ...numerics.arrays import Floats
from ...numerics.lifetime import Life, LifeScan
from ...numerics.ode.forward import FLOOR, ForwardEquations
from .cells import Resolution
from .mesh import network
from .ode import life_and_states
from .parameters import AgingStandby
from .solution import AgingSolution

T = TypeVar("T")

# The mesh and the tolerance of a step, from coarse to fine.
_LEVELS = (
    (Resolution(nodes=3, ratio=4, middle=6, margin=0.03, ridge=2.5), 5e-4),
    (Resolution(nodes=4, ratio=4, middle=6, margin=0.01, ridge=2.5), 1.5e-4),
    (Resolution(nodes=4, ratio=2.5, middle=8, margin=2e-3, ridge=1.6), 3e-5),
    (Resolution(nodes=5, ratio=2, middle=16, margin=1e-4, ridge=1.2), 1e-5),
    (Resolution(nodes=5, ratio=1.4, middle=48, margin=1e-5, ridge=0.7), 1e-5),
)
_STAGES = 5  # the mesh limits the accuracy, so a higher order would be wasted
_TOLERANCE, _USELESS = 1e-4, 0.03  # the error aimed for, and the one past which no answer is given
_GAIN = 4  # the finer answer is taken to be this much closer than the coarser; tests measure more
_TAIL = 1e-3  # below this reliability, errors are measured in absolute terms
_LONG_TAIL = 10  # mean lives of the primary, after which that reliability falls as 1/t
_LEAST_TAIL = 1e-12  # and the least to which it falls
_SPENT = 30.0  # a cumulative hazard past which R is below that
_USUAL = 1e-6  # most questions ask for no smaller chance of failure


class TwoClock(AgingSolution):
    """Half of the steps would go on chances below `_USUAL`, so those get a solve of their own when asked for."""

    method = "two_clock"
    error, floor = 1e-5, FLOOR
    proviso = " and reliabilities above 0.001"

    def __init__(self, parameters: AgingStandby) -> None:
        super().__init__(parameters)
        self._usual, self._early = (_Refinement(parameters, floor, self.note_error) for floor in (_USUAL, FLOOR))

    def life(self, times: Floats) -> Life:
        return self.states(times)[0]

    def scanned_life(self, times: Floats) -> Life:
        return self._usual.life(times)

    def time_at(self, levels: Floats) -> Floats:
        if levels.min() < _USUAL:
            return LifeScan(self._early.life, *self.time_scales).time_at(levels)
        return super().time_at(levels)

    def states(self, times: Floats) -> tuple[Life, Floats]:
        life, states = self._usual.states(times)
        early = (life.unreliability < _USUAL) & (times > 0)
        if early.any():
            closer, states[:, early] = self._early.states(times[early])
            for name in ("reliability", "unreliability", "hazard"):
                getattr(life, name)[early] = getattr(closer, name)
        return life, states

    def final_failures(self) -> Floats:
        return self._usual.final_failures(self.end_of_time)


class _Refinement:
    def __init__(self, parameters: AgingStandby, floor: float, note_error: Callable[[float], None]) -> None:
        self._parameters, self._floor, self._note_error = parameters, floor, note_error
        self._level, self._finest = 1, len(_LEVELS) - 1
        self._by_level: dict[int, ForwardEquations] = {}

    def life(self, times: Floats) -> Life:
        life: Life = self._refined(lambda equations: equations.life(times, _SPENT), partial(self._life_gap, times))
        return life

    def states(self, times: Floats) -> tuple[Life, Floats]:
        def gap(coarse: tuple[Life, Floats], fine: tuple[Life, Floats]) -> float:
            return max(self._life_gap(times, coarse[0], fine[0]), float(np.abs(coarse[1] - fine[1]).max()))

        return self._refined(lambda equations: life_and_states(equations, times), gap)

    def final_failures(self, end: float) -> Floats:
        def gap(coarse: Floats, fine: Floats) -> float:
            return float((np.abs(coarse - fine) / (fine + _TAIL * fine.sum())).max())

        return np.asarray(self._refined(lambda equations: equations.lost(np.array([end]), _SPENT)[0], gap))

    def _life_gap(self, times: Floats, coarse: Life, fine: Life) -> float:
        # A long tail weighs on the mean life, so it is held to more.
        tail = _TAIL * np.minimum(_LONG_TAIL * self._parameters.primary.mean_time() / times, 1) + _LEAST_TAIL
        size = np.minimum(fine.unreliability + self._floor, fine.reliability + tail)
        early = fine.unreliability < 0.5
        gap = np.where(early, coarse.unreliability - fine.unreliability, coarse.reliability - fine.reliability)
        return float((np.abs(gap) / size).max())

    def _equations(self, level: int) -> ForwardEquations:
        if level not in self._by_level:
            resolution, tolerance = _LEVELS[level]
            links = network(self._parameters, resolution, self._floor)
            self._by_level[level] = ForwardEquations(
                links, stages=_STAGES, tolerance=tolerance, floor=self._floor, tail=_TAIL / 10
            )
        return self._by_level[level]

    def _refined(self, question: Callable[[ForwardEquations], T], gap: Callable[[T, T], float]) -> T:
        coarse, fine = (question(self._equations(level)) for level in (self._level - 1, self._level))
        while not gap(coarse, fine) / _GAIN <= _TOLERANCE and self._level < self._finest:
            try:
                coarse, fine = fine, question(self._equations(self._level + 1))
                self._level += 1
            except LimitError:
                self._finest = self._level
        if not (error := gap(coarse, fine) / _GAIN) < _USELESS:
            raise LimitError("the two-clock equations do not converge for this system that far")
        self._note_error(error)
        return fine
