import numpy as np
from scipy.special import expit

from engine.numerics.integration.chebyshev import approximate
from tests.support import close


def fitted(function, low, high):
    return approximate(function, np.array([low, high], float), lambda _, widths: np.full_like(widths, 1e-12))


def test_values_and_integrals_of_two_functions_at_once():
    pieces = fitted(lambda x: np.array([np.sin(x), 1 / (1 + x**2)]), 0, 20)
    x = np.linspace(0, 20, 101)
    close(pieces(x), [np.sin(x), 1 / (1 + x**2)], 0, 1e-11)
    close(pieces.integral(), [1 - np.cos(20), np.arctan(20)], 1e-12)
    assert pieces.excess <= 1


def test_a_steep_drop_beside_an_edge_is_found():
    pieces = fitted(lambda x: expit((1e-3 - x) / 1e-5)[None], 0, 1)
    close(pieces.integral(), [1e-3], 1e-9)


def test_points_outside_take_the_nearer_end():
    close(fitted(lambda x: np.exp(x)[None], 0, 1)(np.array([-5.0, 5])), [[1, np.e]], 1e-12)


def test_a_jump_is_reported_as_unresolved():
    assert fitted(lambda x: np.sign(x - 0.3)[None], 0, 1).excess > 1
