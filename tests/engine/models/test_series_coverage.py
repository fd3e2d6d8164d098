import mpmath as mp
import numpy as np
import pytest
from scipy.linalg import expm

import engine
from tests.support import assert_simulation_agrees, close, scenario


def series(*pairs):
    keys = ("active_rate", "standby_rate", "active_coverage", "standby_coverage")
    return scenario("series_coverage", 10, subsystems=[dict(zip(keys, pair, strict=True)) for pair in pairs])


def test_one_pair_matches_its_markov_chain():
    lam, mu, c1, c2 = 0.02, 0.05, 0.9, 0.6
    rates = np.zeros((4, 4))
    rates[0, 1:3], rates[1, 3] = (lam * c1 + mu * c2, lam * (1 - c1) + mu * (1 - c2)), lam
    expected = expm(30 * (rates - np.diag(rates.sum(axis=1))))[0]
    result = engine.solve(series((lam, mu, c1, c2)), [30])
    close(np.ravel(list(result.states.values())), expected, 1e-10)
    close(np.ravel(list(result.parts["Pair 1"].values())), expected, 1e-10)
    close(result.measures["mttf"], (1 + rates[0, 1] / lam) / (lam + mu), 1e-9)


@pytest.mark.parametrize("mu", [1e-20, 1e-9, 1e-3])
def test_tiny_unreliability(mu):
    with mp.workdps(80):
        lam, m = mp.mpf(1e-9), mp.mpf(mu)
        expected = 1 - mp.exp(-(lam + m) * 10) - (lam + m) * mp.exp(-lam * 10) * -mp.expm1(-m * 10) / m
    close(engine.solve(series((1e-9, mu, 1, 1)), [10]).curves["unreliability"], [expected], 1e-12)


def test_the_hazard_holds_where_reliability_underflows():
    result = engine.solve(series((1, 0.5, 0.9, 0.9), (2, 1, 0, 0)), [1e5])
    assert result.curves["reliability"][0] == 0
    close(result.curves["hazard"], [1 + 3], 1e-12)


def test_simulation_agrees_for_ten_pairs():
    assert_simulation_agrees(series(*[(0.01 * n, 0.004 * (n - 1), 1 - 0.02 * n, 0.8) for n in range(1, 11)]))
