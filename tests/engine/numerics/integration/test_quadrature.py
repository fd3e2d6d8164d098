import numpy as np
import pytest

from engine.numerics.integration.quadrature import gauss, integrate, running_integral
from engine.numerics.interruption import interruptible
from tests.support import close


@pytest.mark.parametrize("points", [1, 3, 10])
def test_gauss_is_exact_up_to_its_degree(points):
    nodes, weights = gauss(points)
    powers = np.arange(2 * points)
    close(weights @ nodes[:, None] ** powers, 1 / (powers + 1), 1e-13)


def test_a_tiny_integral_is_as_exact_as_its_large_neighbour():
    sizes, rates = np.array([1, 1e-200]), np.array([1, 300])
    (values,), _ = integrate(lambda rows, x: [sizes[rows] * np.exp(-rates[rows] * x)], np.array([[0.0, 1], [0, 1]]))
    close(values, sizes * -np.expm1(-rates) / rates, 1e-11)


def test_the_error_bound_holds_where_the_slope_is_infinite():
    values, errors = integrate(lambda _, x: [np.sqrt(x), x**0.1], np.array([[0.0, 1]]))
    assert (np.abs(values[:, 0] - [2 / 3, 1 / 1.1]) <= errors[:, 0]).all()
    assert errors.max() < 1e-6


def test_an_empty_range_gives_zero():
    values, _ = integrate(lambda _, x: [np.exp(x)], np.array([[2.0, 2]]))
    close(values, [[0]], 0)


def test_a_running_integral_takes_times_in_any_order():
    times = np.array([3, 0, 1e-9, 3, 0.5])
    values = running_integral(lambda t: [np.exp(-t), np.cos(t)], times, marks=np.array([1.0, 100]))
    close(values, [-np.expm1(-times), np.sin(times)], 1e-12)


def test_the_caller_can_stop_it():
    def stop():
        raise TimeoutError

    with interruptible(stop), pytest.raises(TimeoutError):
        integrate(lambda _, x: [x], np.array([[0.0, 1]]))
