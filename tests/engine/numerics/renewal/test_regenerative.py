"""A cold standby pair with one crew, whose state is the number of failed units.

Its closed forms need only g = E[exp(−λ·repair)], the chance that a repair ends before the other unit fails.
"""

import math

import numpy as np
import pytest

from engine.distributions import Deterministic, Exponential, Gamma
from engine.numerics.arrays import limits_allowed
from engine.numerics.renewal.regenerative import embedded, mean_time_up
from tests.support import close, one_crew

FAILURE, MEAN_REPAIR = 0.3, 2.0
LOAD = FAILURE * MEAN_REPAIR
each_repair = pytest.mark.parametrize(
    ("repair", "g"),
    [
        (Exponential(rate=1 / MEAN_REPAIR), 1 / (1 + LOAD)),
        (Deterministic(value=MEAN_REPAIR), math.exp(-LOAD)),
        (Gamma(shape=0.5, scale=2 * MEAN_REPAIR), (1 + 2 * LOAD) ** -0.5),
    ],
)


def pair(repair):
    return one_crew([FAILURE, FAILURE], repair)


@each_repair
@limits_allowed
def test_mean_time_to_failure(repair, g):
    process = pair(repair)
    mean = mean_time_up(process, embedded(process), up=np.array([True, True, False]))
    close(mean, (2 - g) / (FAILURE * (1 - g)), 1e-9)


@each_repair
@limits_allowed
def test_long_run(repair, g):
    shares, repairs = embedded(pair(repair)).long_run()
    close(shares, np.array([g, 1 - g, g + LOAD - 1]) / (g + LOAD), 1e-9)
    close(repairs.sum(), FAILURE / (g + LOAD), 1e-9)


def test_only_exponential_repairs_make_a_markov_chain():
    rates, ending = pair(Exponential(rate=5)).markov_rates()
    close(rates, [[0, FAILURE, 0], [5, 0, FAILURE], [0, 5, 0]], 0)
    close(ending, [0, 5, 5], 0)
    assert pair(Deterministic(value=1)).markov_rates() is None
