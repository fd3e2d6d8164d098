import math

import numpy as np
import pytest
from scipy import stats

from engine.numerics.arrays import limits_allowed
from engine.numerics.lifetime import Life, LifeScan, in_series
from tests.support import close


def weibull(scale, shape):
    return lambda t: Life.from_hazards((t / scale) ** shape, shape / scale * (t / scale) ** (shape - 1))


def test_the_smaller_chance_sets_the_other():
    life = Life.from_density(np.array([0.999, 1e-30]), np.array([1e-30, 0.999]), np.array([2e-30, 3e-30]))
    close(life.reliability, [1, 1e-30], 1e-15)
    close(life.unreliability, [1e-30, 1], 1e-15)
    close(life.hazard, [2e-30, 3], 1e-15)


@limits_allowed
def test_rates_add_in_series():
    times = np.array([1e-20, 1, 100])
    life = in_series([weibull(1, 1)(times), weibull(0.5, 1)(times)])
    expected = stats.expon(scale=1 / 3)
    close(life.reliability, expected.sf(times), 1e-12)
    close(life.unreliability, expected.cdf(times), 1e-12)
    close(life.density, expected.pdf(times), 1e-12)


@pytest.mark.parametrize("scale", [1e-12, 1, 1e15])
@pytest.mark.parametrize("shape", [0.2, 1, 50])
@limits_allowed
def test_mean_and_quantiles_far_from_the_first_guess(scale, shape):
    scan = LifeScan(weibull(scale, shape), typical=1, reach=1)
    mean, error = scan.mean()
    close(mean, scale * math.gamma(1 + 1 / shape), 1e-9)
    assert error <= 1e-9
    levels = np.array([1e-12, 0.1, 5])
    close(scan.time_at(levels), scale * levels ** (1 / shape), 1e-9)


@limits_allowed
def test_a_life_that_may_never_end():
    scan = LifeScan(lambda t: Life.from_hazards(-np.expm1(-t), np.exp(-t)), typical=1, reach=40)
    assert scan.mean()[0] == math.inf
    close(scan.time_at(np.array([0.5, 2])), [math.log(2), math.inf], 1e-9)
