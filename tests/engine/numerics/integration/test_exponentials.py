import math

import mpmath as mp
import numpy as np
import pytest
from scipy import stats

from engine.numerics.integration.exponentials import both_phases_over, decay_between, decay_through
from tests.support import close

TIMES = np.array([1e-12, 1e-3, 0.4, 1, 30])


def partial_fractions(rates):
    """The textbook form, with enough digits to survive its cancellation."""
    with mp.workdps(120):
        rates = [mp.mpf(rate) for rate in rates]
        weights = [1 / mp.fprod(other - rate for other in rates if other != rate) for rate in rates]
        return [mp.fdot(weights, [mp.exp(-rate * t) for rate in rates]) for t in TIMES]


@pytest.mark.parametrize("rates", [(1, 3), (1, 1 + 1e-12), (1e-9, 1e3)])
def test_two_phases(rates):
    close(decay_between(*rates, TIMES), partial_fractions(rates), 1e-13)
    close(both_phases_over(*rates, TIMES) / math.prod(rates), partial_fractions((0, *rates)), 1e-13)


@pytest.mark.parametrize("rates", [(3, 1, 2), (0, 1, 1 + 1e-9, 5), (1e-6, 1, 1e3)])
def test_more_phases(rates):
    close(decay_through(rates, TIMES), partial_fractions(rates), 1e-12)


def test_equal_rates_give_erlang():
    close(2**4 * decay_through([2.0] * 4, TIMES), stats.erlang.pdf(TIMES, 4, scale=0.5), 1e-13)
    close(both_phases_over(2, 2, TIMES), stats.erlang.cdf(TIMES, 2, scale=0.5), 1e-13)
