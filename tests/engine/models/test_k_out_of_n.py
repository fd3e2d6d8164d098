import mpmath as mp
import numpy as np
import pytest
from scipy import sparse, stats
from scipy.integrate import solve_ivp

import engine
from tests.support import assert_simulation_agrees, close, exponential, lognormal, mixture, normal, varied, weibull

SLOTS = [f"type{kind}_{mode}" for kind in (1, 2) for mode in ("active", "standby", "repair")]


def system(lives, mission_time=10, **parameters):
    return varied("k-out-of-n", mission_time, **dict(zip(SLOTS, lives, strict=True)), **parameters)


def test_a_repaired_pair_has_its_textbook_figures_at_an_unavailability_of_1e_16():
    lam, mu = 1e-7, 10
    case = system([exponential(lam), None, exponential(mu)] * 2, k=1, m=2, s=0, crews=1, common_cause_rate=0)
    measures, rho = engine.solve(case).measures, lam / mu
    close(measures["steady_unavailability"], rho**2 / (1 + rho + rho**2), 1e-12)
    close(measures["mttf"], (2 * lam + mu) / lam**2, 1e-12)
    with mp.workdps(60):
        chain = mp.matrix([[-lam, lam, 0], [mu, -mp.mpf(mu) - lam, lam], [0, 0, 0]])
        times = [1e-4, 87_600, 3e15]
        expected = [mp.expm(chain * t)[0, 2] for t in times]
    close(engine.solve(case, times).curves["unreliability"], expected, 1e-10)


@pytest.mark.parametrize(
    "shape",
    [
        {"k": 1, "m": 1, "s": 1},
        {"k": 3, "m": 4, "s": 2},
        {"k": 2, "m": 4, "s": 2, "type2_repair": None},
        {"k": 2, "m": 2, "s": 2, "crews": 0},
    ],
    ids=str,
)
def test_marching_matches_the_exact_chain_when_very_stiff(shape):
    def solved(family):
        lives = dict(zip(SLOTS, [family(1e-7), family(5e-8), family(10), family(3e-7), None, family(5)], strict=True))
        return engine.solve(varied("k-out-of-n", **(lives | shape), common_cause_rate=0), [1e-3, 87_600, 1e14])

    exact, marched = solved(exponential), solved(lambda rate: mixture([1], exponential(rate)))
    assert (exact.method, marched.method) == ("markov_chain", "ode")
    for name in ("mttf", "b1", "median"):
        close(marched.measures[name], exact.measures[name], 1e-7)
    for name in {"unreliability", "unavailability"} & set(exact.curves):
        close(marched.curves[name], exact.curves[name], 1e-7, 1e-27)


@pytest.mark.parametrize("shape", [0.2, 0.5, 3])
def test_one_weibull_shape_throughout_is_a_change_of_clock(shape):
    scales, times = [100, 900, 2, 50, 400, 3], np.array([1e-9, 1, 60, 200])
    timed = engine.solve(system([weibull(scale, shape) for scale in scales], common_cause_rate=0), times)
    constant = engine.solve(system([exponential(scale**-shape) for scale in scales], common_cause_rate=0), times**shape)
    for name in ("reliability", "unreliability", "unavailability"):
        close(timed.curves[name], constant.curves[name], 1e-7, 1e-27)


def test_a_large_chain_matches_a_general_purpose_integrator():
    k, m, s, crews, cause = 14, 20, 18, 2, 0.25
    entries = []
    for i, j in np.ndindex(m + 1, s + 1):
        a = min(k, m - i)
        moves = [(2, min(i, crews), i - 1, j), (2, min(j, max(crews - i, 0)), i, j - 1)]
        if m - i + s - j >= k:
            moves += [(0, a, i + 1, j), (1, m - i - a, i + 1, j), (3, k - a, i, j + 1), (4, s - j - k + a, i, j + 1)]
            moves += [(5, m - i > 1, m, j), (5, s - j > 1, i, s)]
        entries += [(kind, n, i * (s + 1) + j, i2 * (s + 1) + j2) for kind, n, i2, j2 in moves if n]
    kinds, multiples, sources, targets = np.array(entries).T
    size = (m + 1) * (s + 1)
    net = sparse.csr_array((np.ones(len(kinds)), (targets, np.arange(len(kinds)))), (size, len(kinds)))
    net -= sparse.csr_array((np.ones(len(kinds)), (sources, np.arange(len(kinds)))), (size, len(kinds)))

    def slope(t, p):
        h = stats.gamma.pdf(t, [4, 5, 2, 3]) / stats.gamma.sf(t, [4, 5, 2, 3])
        return net @ (np.array([h[0], h[1], 1.2 * t**0.2, h[2], h[3], cause])[kinds] * multiples * p[sources])

    expected = solve_ivp(slope, (0, 5), np.eye(size)[0], "DOP853", [2, 5], rtol=1e-10, atol=1e-12).y
    result = engine.solve(varied("k-out-of-n", k=k, m=m, s=s), [2, 5])
    close([result.states.get(f"({i}, {j})", [0, 0]) for i, j in np.ndindex(m + 1, s + 1)], expected, 0, 1e-8)


def test_a_system_that_may_never_fail_has_no_mean_life():
    result = engine.solve(system([exponential(0.01), None, weibull(1, 3)] * 2, common_cause_rate=0))
    assert result.measures["mttf"] is None
    assert result.measures["median"] is None
    assert "infinite" in result.warnings[0]


def test_the_long_run_of_a_chain_that_can_end_in_two_ways():
    # Type 1 is never repaired and then holds the only crew, so the system ends down for certain.
    lives = [exponential(1), None, None, exponential(1), exponential(1), exponential(3)]
    assert engine.solve(system(lives, k=1, m=1, s=2, crews=1)).measures["steady_availability"] == 0
    # With a second crew, type 2 carries on alone: a birth-and-death chain with shares 9 : 6 : 2.
    result = engine.solve(system(lives, k=1, m=1, s=2, crews=2, common_cause_rate=0))
    close(result.measures["steady_unavailability"], 2 / 17, 1e-12)


@pytest.mark.parametrize("scope", ["per_type", "system"])
def test_simulation_agrees_for_other_families(scope):
    lives = [weibull(6, 0.6), lognormal(20, 1), weibull(1, 0.8), normal(4, 2), None, lognormal(1, 0.7)]
    assert_simulation_agrees(system(lives, 3, common_cause_scope=scope, common_cause_rate=0.1), 40_000)


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"k": 7}, r"parameters\.k: .* M \+ S = 6"),
        ({"k": 2.5}, "whole number"),
        ({"m": 900, "s": 900}, "limit of 2,601"),
        ({"variant": "printed_example", "m": 5}, "only for k = 3"),
    ],
)
def test_refusals(changes, message):
    with pytest.raises(engine.InputError, match=message):
        varied("k-out-of-n", **changes)
