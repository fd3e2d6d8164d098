"""What the three deterministic methods share."""

from abc import abstractmethod
from collections.abc import Callable, Mapping
from functools import partial

import numpy as np

from ...numerics.arrays import Floats
from ...numerics.integration.quadrature import running_integral
from ...numerics.lazy import lazy
from ...numerics.lifetime import Life
from ..base.solution import Snapshot, Solution, time_scales
from .parameters import KINDS, STATES, AgingStandby

# For the integral over the primary's cumulative hazard.
_CALL_MARKS = (1e-9, 1e-6, 1e-3, 1, 8)  # first cuts, on every scale
_LAST_CALL = 50  # e⁻⁵⁰ is below rounding
_CALL_FLOOR = 1e-12  # smaller pieces are not refined


class AgingSolution(Solution):
    def __init__(self, parameters: AgingStandby) -> None:
        self.parameters = parameters
        typical, _ = time_scales([parameters.primary])
        _, reach = time_scales([parameters.primary, parameters.backup_active])
        super().__init__(typical, reach)

    @abstractmethod
    def states(self, times: Floats) -> tuple[Life, Floats]:
        """The life, and the seven state probabilities, (7, n)."""

    @abstractmethod
    def final_failures(self) -> Floats:
        """The chance of ever failing in each of the four ways."""

    def snapshot(self, times: Floats) -> Snapshot:
        life, states = self.states(times)
        entered = {"entered_state_2": self._called(times), "entered_state_3": np.minimum(states[2] + states[6], 1)}
        return Snapshot(life, dict(zip(STATES, states, strict=True)), entered)

    def own_measures(self) -> Mapping[str, Callable[[], float]]:
        return {
            "ever_state_2": lambda: float(self._called(np.array([np.inf]))[0]),
            "ever_state_3": lambda: self._share(3) * self._ever_fails(),  # each of those ends as type d
            "ever_state_4": self._ever_fails,
            **{f"failure_share_{kind}": partial(self._share, n) for n, kind in enumerate(KINDS)},
        }

    @lazy
    def _final(self) -> Floats:
        return self.final_failures()

    def _ever_fails(self) -> float:
        return float(self.scanned_life(np.array([self.end_of_time])).unreliability[0])

    def _share(self, kind: int) -> float:
        return float(self._final[kind] / self._final.sum())

    def _called(self, times: Floats) -> Floats:
        """(1 − p_f)·∫ f₁·R₃ dt, over the primary's cumulative hazard, in which nothing is infinite."""
        p, backup = self.parameters, self.parameters.backup()

        def first_call(level: Floats) -> list[Floats]:
            return [np.exp(-level - backup.wear(p.primary.time_at(level)))]

        marks = np.append(p.primary.cumulative_hazard(backup.waiting.landmarks()), _CALL_MARKS)
        levels = np.minimum(p.primary.cumulative_hazard(times), _LAST_CALL)
        (called,) = running_integral(first_call, levels, marks, floor=_CALL_FLOOR)
        return np.asarray(np.minimum((1 - p.switch_failure) * called, 1))
