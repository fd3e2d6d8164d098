"""Constant rates: the paper's equations (9) and (10), corrected and rearranged.

With a = λ₁ + λ₃, b = λ₂ + λ₄ and r₁ ≤ r₂ the decay rates of states 1 and 2, the transform of P₁ is

    (s + b) / ((s + r₁)(s + r₂)) = 1/(s + r₂) + (b − r₁) / ((s + r₁)(s + r₂)).

Every probability is then a positive sum of convolved exponentials, whether or not roots coincide.
"""

import math

import numpy as np

from ...distributions import Family
from ...numerics.arrays import Floats
from ...numerics.integration.exponentials import decay_through
from ...numerics.lifetime import Life
from .parameters import AgingStandby
from .solution import AgingSolution

_FAILS_FROM = [0, 1, 1, 2]  # the up state that each type of failure leaves


class ClosedForm(AgingSolution):
    method = "closed_form"

    def __init__(self, parameters: AgingStandby) -> None:
        super().__init__(parameters)
        p = parameters
        lives = (p.primary, p.backup_active, p.backup_standby, p.repair)
        primary, working, waiting, repair = (_rate(life) for life in lives)
        p_f, p_r = p.switch_failure, p.back_switch_failure
        a, b, loop = primary + waiting, working + repair, (1 - p_f) * (1 - p_r) * primary * repair
        root = math.sqrt((a - b) ** 2 + 4 * loop)
        product = primary * working + waiting * b + primary * repair * (p_f + p_r * (1 - p_f))
        self._fast = (a + b + root) / 2
        self._slow = product / self._fast
        self._lag = (b - a + root) / 2 if b >= a else 2 * loop / (a - b + root)
        self._primary, self._waiting, self._call = primary, waiting, (1 - p_f) * primary
        self._exits = np.array([p_f * primary, p_r * repair, working, primary])
        self._stays = np.array([b, self._call, waiting * b / primary]) / product
        self.time_scales = self.mttf() / 4, self.mttf() * 50

    def mttf(self) -> float:
        return float(self._stays.sum())

    def final_failures(self) -> Floats:
        return np.asarray(self._exits * self._stays[_FAILS_FROM])

    def life(self, times: Floats) -> Life:
        return self.states(times)[0]

    def states(self, times: Floats) -> tuple[Life, Floats]:
        up = self._up(times)
        failed = self._exits[:, None] * self._up(times, integrated=True)[_FAILS_FROM]
        life = Life.from_density(up.sum(axis=0), failed.sum(axis=0), self._exits @ up[_FAILS_FROM])
        return life, np.vstack([up, failed])

    def _up(self, times: Floats, *, integrated: bool = False) -> Floats:
        """P₁, P₂ and P₃, or their integrals from 0."""

        def through(*rates: float) -> Floats:
            if integrated:  # integrating is convolving with a rate of 0
                return decay_through((*rates, 0.0), times)
            if len(rates) == 1:
                return np.exp(-rates[0] * times)
            return decay_through(rates, times)

        fast, slow, primary = self._fast, self._slow, self._primary
        both = through(slow, fast)
        lost = through(fast, primary) + self._lag * through(slow, fast, primary)
        return np.array([through(fast) + self._lag * both, self._call * both, self._waiting * lost])


def _rate(life: Family | None) -> float:
    if life is None:
        return 0.0
    return life.constant_rate() or 0.0
