import numpy as np
import pytest
from scipy import integrate, special, stats

from engine.distributions import Deterministic, Gamma
from engine.numerics.arrays import limits_allowed
from engine.numerics.renewal.repair_kernel import RepairKernel
from tests.support import close, one_crew

RATE, END = 0.4, 3.0


@limits_allowed
def moments(repair, edges, terms):
    """At the time END, summed over the pieces; shape (4 kernels, terms)."""
    (course,) = one_crew([1, RATE], repair).courses(np.array([True, True, False]))
    _, _, pieces = RepairKernel(course).moments(np.array([END]), np.array(edges), terms)
    return pieces.sum(axis=0).transpose(1, 0, 2).reshape(4, terms)


@pytest.mark.parametrize("shape", [0.5, 1, 4])
def test_moments_match_plain_quadrature(shape):
    repair = stats.gamma(shape)

    def integrand(root):  # in √u, where the density is finite
        u = root**2
        kernels = np.outer([np.exp(-RATE * u), -np.expm1(-RATE * u)], [repair.sf(u), repair.pdf(u)])
        return 2 * root * np.outer(kernels, special.eval_legendre(np.arange(3), 1 - 2 * u / END))

    expected, _ = integrate.quad_vec(integrand, 0, np.sqrt(END))
    close(moments(Gamma(shape=shape, scale=1), [0, END], terms=3), expected, 0, 1e-9)


@pytest.mark.parametrize("edges", [[0, END], [0, 1.5, 2.9, END]])
def test_a_fixed_time_is_a_point_mass(edges):
    calm = np.exp(-RATE * 2)
    stay = (1 - calm) / RATE
    close(moments(Deterministic(value=2), edges, terms=1)[:, 0], [stay, calm, 2 - stay, 1 - calm], 1e-12)
