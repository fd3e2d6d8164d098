import mpmath as mp
import numpy as np
import pytest
from pydantic import TypeAdapter

import engine
from engine.distributions import TYPICAL, Distribution, with_mean
from engine.distributions.tabulated import tabulated
from tests import oracles
from tests.support import close, competing, exponential, fixed, gamma, lognormal, mixture, normal, rayleigh, weibull

parse = TypeAdapter(Distribution).validate_python
CASES = [
    exponential(3e-9),
    weibull(100, 0.3),
    weibull(1e6, 12),
    rayleigh(1600),
    gamma(0.4, 2),
    gamma(4, 1e-3),
    gamma(900, 1),
    lognormal(537, 1.3),
    lognormal(1, 0.05),
    normal(1000, 900),
    normal(1000, 120),
    normal(-50, 10),
    normal(-5000, 10),
    competing(weibull(1e4, 0.5), exponential(1e-4), normal(3000, 300)),
    mixture([0.01, 0.99], weibull(5, 3), lognormal(1e4, 0.4)),
    mixture([0.5, 0.5], competing(gamma(2, 1), exponential(1)), exponential(1e-3)),
]
LEVELS = np.array([1e-25, 1e-16, 1e-6, 0.005, 0.5, 3, 40, 800, 1e5])


@pytest.mark.parametrize("data", CASES, ids=str)
def test_hazards_and_inverse_hold_in_both_tails(data):
    distribution = parse(data)
    times = distribution.time_at(LEVELS)
    with mp.workdps(80):
        cumulative = [-mp.log(oracles.survival(data, t)) for t in times]
        hazard = [oracles.density(data, t) / oracles.survival(data, t) for t in times]
    close(LEVELS, cumulative, 1e-9)
    close(distribution.cumulative_hazard(times), cumulative, 1e-9)
    close(distribution.hazard(times), hazard, 1e-9)


@pytest.mark.parametrize("data", CASES, ids=str)
def test_mean(data):
    edges = [0, *parse(data).time_at([1e-6, 0.005, 0.02, 0.5, 2, 8, 30, 100])]
    close(parse(data).mean_time(), mp.quad(lambda t: oracles.survival(data, t), edges), 1e-7)


@pytest.mark.parametrize("data", CASES, ids=str)
def test_ends_and_shapes(data):
    distribution = parse(data)
    assert distribution.survival([[0, np.inf]]).tolist() == [[1, 0]]
    assert distribution.time_at([np.inf])[0] == np.inf
    assert distribution.time_at(0) == 0


@pytest.mark.parametrize("family", TYPICAL)
def test_any_family_can_take_a_given_mean(family):
    close(with_mean(family, 2500).mean_time(), 2500, 1e-9)


def test_a_mixture_of_fixed_times_is_drawn_exactly():
    distribution = parse(mixture([0.75, 0.25], fixed(2), fixed(24)))
    assert distribution.time_at(-np.log([0.9, 0.26, 0.24, 0.01])).tolist() == [2, 2, 24, 24]


@pytest.mark.parametrize("data", CASES, ids=str)
def test_a_table_gives_what_the_distribution_does(data):
    exact = engine.example("shared-spare").with_parameters(a=data).parameters
    levels = np.append(LEVELS, np.geomspace(1e-7, 100, 5000))
    with np.errstate(all="ignore"):
        fast, times = tabulated(exact).a, exact.a.time_at(levels)
    close(fast.time_at(levels), times, 1e-9)
    close(fast.cumulative_hazard(times), levels, 1e-9)
