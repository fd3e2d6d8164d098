"""Long-run figures from the regeneration points, and the failure rate at which profit is nil."""

import math

import numpy as np
import scipy

from ...numerics.renewal.regenerative import Embedded, embedded
from ...schema.parameters import LARGEST, SMALLEST
from .parameters import SWITCH_REPAIRS, UNIT_REPAIRS, UP, SwitchReboot

# Where to look for a change of sign, from the present rate. The last spans all valid rates.
_LOG_DISTANCES = (1, 2, 4, 8, 16, 32, 64, 140)
_RATE_TOLERANCE = 1e-10  # relative, since the search is in the logarithm


def long_run_measures(p: SwitchReboot, chain: Embedded) -> dict[str, float]:
    shares, repairs = chain.long_run()
    up, busy = min(shares[UP].sum(), 1), min(shares[1:].sum(), 1)
    money = {
        "revenue": p.revenue_rate * up,
        "busy_cost": p.busy_cost_rate * busy,
        "repairs_cost": p.repair_cost * repairs.sum(),
    }
    return money | {
        "busy_fraction": busy,
        "unit_repair_frequency": repairs[UNIT_REPAIRS].sum(),
        "switch_repair_frequency": repairs[SWITCH_REPAIRS].sum(),
        "profit_rate": money["revenue"] - money["busy_cost"] - money["repairs_cost"],
    }


def break_even_rate(p: SwitchReboot) -> float:
    """The unit failure rate at which a profit ends (a higher one) or a loss does (a lower one); else NaN."""

    def profit(log_rate: float) -> float:
        trial = p.model_copy(update={"unit_rate": math.exp(log_rate)})
        return long_run_measures(trial, embedded(trial.process()))["profit_rate"]

    near = math.log(p.unit_rate)
    sign = np.sign(profit(near))
    if sign == 0:
        return math.nan
    for distance in _LOG_DISTANCES:
        far = float(np.clip(math.log(p.unit_rate) + sign * distance, math.log(SMALLEST), math.log(LARGEST)))
        if np.sign(profit(far)) == -sign:
            return math.exp(scipy.optimize.brentq(profit, near, far, xtol=_RATE_TOLERANCE))
        near = far
    return math.nan
