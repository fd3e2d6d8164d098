"""Full aging: every hazard is read at system time, so three ordinary differential equations do."""

import numpy as np

from ...numerics.arrays import TINY, Floats, weighted
from ...numerics.lazy import lazy
from ...numerics.lifetime import Life
from ...numerics.ode.forward import FASTEST, FLOOR, START_MARGIN, ForwardEquations, Network
from ...numerics.repairable_chain import SCAN_SPENT
from .parameters import AgingStandby
from .solution import AgingSolution

_STAGES = 9  # three states make a high order cheap
_STEP_TOLERANCE = 3e-7  # keeps the error within `Ode.error`


def clock_hazards(p: AgingStandby, times: Floats) -> Floats:
    """λ₁, λ₃ and λ₄ at system time, (3, n)."""
    lives = (p.primary, p.backup_standby, p.repair)
    hazards = np.array([life.hazard(times) if life else np.zeros_like(times) for life in lives])
    return np.asarray(np.minimum(hazards, FASTEST / times))


def start_and_marks(p: AgingStandby, floor: float) -> tuple[float, Floats]:
    start = min(float(life.time_at(START_MARGIN * floor)) for life in (p.primary, p.backup_standby) if life)
    lives = (p.primary, p.backup_active, p.backup_standby, p.repair)
    return start, np.vstack([life.landmarks() for life in lives if life])


def life_and_states(equations: ForwardEquations, times: Floats) -> tuple[Life, Floats]:
    life = equations.life(times)
    # The solver gives the totals more exactly than their parts, so the parts are scaled to them.
    up, failed = (
        parts.T / (parts.sum(axis=1) + TINY) for parts in (equations.given_survival(times), equations.lost(times))
    )
    return life, np.vstack([up * life.reliability, failed * life.unreliability])


class Ode(AgingSolution):
    method = "ode"
    error, floor = 1e-7, FLOOR

    def life(self, times: Floats) -> Life:
        return self._equations.life(times)

    def scanned_life(self, times: Floats) -> Life:
        return self._equations.life(times, SCAN_SPENT)

    def states(self, times: Floats) -> tuple[Life, Floats]:
        return life_and_states(self._equations, times)

    def final_failures(self) -> Floats:
        return np.asarray(self._equations.lost(np.array([self.end_of_time]), SCAN_SPENT)[0])

    @lazy
    def _equations(self) -> ForwardEquations:
        p = self.parameters
        p_f, p_r = p.switch_failure, p.back_switch_failure

        def rates(times: Floats) -> tuple[Floats, Floats]:
            primary, waiting, repair = clock_hazards(p, times)
            exits = np.zeros((len(times), 4, 3))
            exits[:, 0, 0], exits[:, 1, 1] = weighted(p_f, primary), p_r * repair
            exits[:, 2, 1], exits[:, 3, 2] = p.backup_active.hazard(times), primary
            return np.stack([(1 - p_f) * primary, waiting, (1 - p_r) * repair], axis=1), exits

        start, marks = start_and_marks(p, FLOOR)
        network = Network(
            size=3, sources=np.array([0, 0, 1]), targets=np.array([1, 2, 0]), rates=rates, start=start, marks=marks
        )
        return ForwardEquations(network, stages=_STAGES, tolerance=_STEP_TOLERANCE)
