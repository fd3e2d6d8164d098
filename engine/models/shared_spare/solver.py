"""R = R_X · R_C · (1 − F_D·F_E), with the block X of A, B and the spare:

    R_X = R_A·R_B + c_a·R_B·J_A + c_b·R_A·J_B
    F_X = F_A·F_B + R_B·G_A + R_A·G_B,   G_U = (1 − c_u)·F_U + c_u·L_U

J_U is the chance that U has failed and the spare would be working in its place, and L_U that U has
failed and the spare is lost. Every term is positive, so a tiny F_X keeps its digits.
"""

import numpy as np

from ...numerics.arrays import Floats, weighted
from ...numerics.lifetime import Life, in_series
from ..base.solution import Snapshot, Solution, time_scales
from ..base.standby import takeovers
from .parameters import STATES, SharedSpare

_LEAST_ERROR = 1e-9  # claimed unless the integrals' own check finds more


def method_for(parameters: SharedSpare) -> str:
    constant = all(life.constant_rate() for life in (parameters.a, parameters.b, parameters.s))
    return "closed_form" if constant else "quadrature"


class SharedSpareSolution(Solution):
    def __init__(self, parameters: SharedSpare) -> None:
        p = self._parameters = parameters
        super().__init__(*time_scales([p.a, p.b, p.s, p.c, p.d, p.e]))
        self.method = method_for(p)
        self.error = _LEAST_ERROR

    def life(self, times: Floats) -> Life:
        return self.snapshot(times).life

    def snapshot(self, times: Floats) -> Snapshot:
        p = self._parameters
        c, d, e = (Life.from_hazards(*unit.hazards(times)) for unit in (p.c, p.d, p.e))
        pair = Life.from_density(
            d.reliability + d.unreliability * e.reliability,
            d.unreliability * e.unreliability,
            d.density * e.unreliability + e.density * d.unreliability,
        )
        block, states = self._block(times)
        return Snapshot(in_series([block, c, pair]), dict(zip(STATES, states, strict=True)))

    def _block(self, times: Floats) -> tuple[Life, list[Floats]]:
        p, spare = self._parameters, self._parameters.spare()
        a, b = (Life.from_hazards(*unit.hazards(times)) for unit in (p.a, p.b))
        wear = spare.wear(times)
        ready, spent = np.exp(-wear), -np.expm1(-wear)
        whole = a.reliability * b.reliability
        failed, density = a.unreliability * b.unreliability, np.zeros_like(times)
        replaced = []
        calls = takeovers((p.a, p.b), spare, times)
        for called, own, other, covered in zip(calls, (a, b), (b, a), p.coverage.chances(), strict=True):
            self.note_error(called.error)
            replaced.append(covered * other.reliability * called.working)
            failed += other.reliability * ((1 - covered) * own.unreliability + covered * called.lost)
            density += own.density * other.reliability * (1 - covered + covered * spent)
            density += weighted(covered, other.density * called.working + other.reliability * called.failing)
        life = Life.from_density(whole + replaced[0] + replaced[1], failed, density)
        return life, [whole * ready, whole * spent, *replaced, life.unreliability]
