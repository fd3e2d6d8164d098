import numpy as np
import pytest

from engine.numerics.arrays import limits_allowed
from engine.numerics.roots import invert_hazard
from tests.support import close

GRID = np.geomspace(1e-20, 1e20, 9)
TARGETS = np.array([1e-9, 0.01, 1, 700])


@limits_allowed
def inverse(hazards, targets):
    return invert_hazard(hazards, targets, GRID, hazards(GRID)[0], rtol=1e-9)


@pytest.mark.parametrize("shape", [0.5, 1, 200])
def test_weibull(shape):
    close(inverse(lambda t: (t**shape, shape * t ** (shape - 1)), TARGETS), TARGETS ** (1 / shape), 1e-13)


def test_gompertz_whose_bracket_overflows():
    close(inverse(lambda t: (np.expm1(t), np.exp(t)), TARGETS), np.log1p(TARGETS), 1e-13)


def test_a_level_within_a_jump_gives_the_time_of_the_jump():
    def hazards(t):
        return np.where(t < 2, t, t + 5), np.ones_like(t)

    close(inverse(hazards, np.array([1.0, 4, 8])), [1, 2, 3], 1e-13)
