import numpy as np
import pytest

from engine.numerics.ode.radau import PiecewisePolynomial, radau, step_factor
from tests.support import close


def test_two_and_three_stages_are_the_published_methods():
    close(radau(2).integral, [[5 / 12, -1 / 12], [3 / 4, 1 / 4]], 1e-13)
    root = np.sqrt(6)
    close(radau(3).stages, [(4 - root) / 10, (4 + root) / 10, 1], 1e-13)
    close(radau(3).integral[-1], [(16 - root) / 36, (16 + root) / 36, 1 / 9], 1e-13)


@pytest.mark.parametrize("count", [3, 5, 9])
def test_polynomials_are_differentiated_and_integrated_exactly(count):
    rule, powers = radau(count), np.arange(2 * count - 1)
    close(rule.derivative @ rule.stages**count, count * rule.stages ** (count - 1), 0, 1e-11)
    close(rule.integral[-1] @ rule.stages[:, None] ** powers, 1 / (powers + 1), 1e-12)
    close(rule.roughness @ rule.points ** (count - 1), 0, 0, 1e-13)


def test_a_piecewise_polynomial_can_be_read_as_it_grows():
    rule = radau(3)
    cube = PiecewisePolynomial(rule, 0.0)
    for start, end in [(0, 1), (1, 3.5)]:
        cube.append(end, (start + (end - start) * rule.points[:, None]) ** 3)
        x = np.linspace(0.1, end, 7)
        close(cube(x)[:, 0], x**3, 1e-12)
        close(cube.integral(x)[:, 0], x**4 / 4, 1e-12)


def test_a_step_changes_within_its_limits():
    exact, borderline, hopeless = (step_factor(misfit, 5, least=0.2, most=3) for misfit in (0, 1, 1e30))
    assert (exact, hopeless) == (3, 0.2)
    assert 0.2 < borderline < 1
