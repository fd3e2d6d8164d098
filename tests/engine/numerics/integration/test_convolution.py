import numpy as np
import pytest
from scipy import stats

from engine.numerics.arrays import limits_allowed
from engine.numerics.integration.convolution import Side, convolve
from tests.support import close


@limits_allowed
def density_of_sum(first, second, times):
    shares = [1e-14, 1e-4, 0.5, 1 - 1e-4, 1 - 1e-14]
    sides = [Side(least=1e-60 * times, marks=part.ppf(shares)[None]) for part in (first, second)]
    values, _ = convolve(lambda x, y: [first.pdf(x) * second.pdf(y)], times, *sides)
    return values[0]


@pytest.mark.parametrize(("first", "second"), [(1, 1), (0.3, 0.4), (0.5, 20)])
def test_gamma_shapes_add_even_where_the_densities_are_infinite(first, second):
    times = np.array([1e-8, 0.3, 5, 200])
    found = density_of_sum(stats.gamma(first), stats.gamma(second), times)
    close(found, stats.gamma(first + second).pdf(times), 1e-8)


def test_a_narrow_peak_is_found_from_its_marks():
    peak, times = stats.norm(10, 1e-3), np.array([10, 11, 40.0])
    expected = stats.exponnorm(1e3, 10, 1e-3).pdf(times)
    close(density_of_sum(peak, stats.expon(), times), expected, 1e-8)
    close(density_of_sum(stats.expon(), peak, times), expected, 1e-8)
