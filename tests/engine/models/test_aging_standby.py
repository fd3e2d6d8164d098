import tracemalloc
from itertools import pairwise

import mpmath as mp
import numpy as np
import pytest
from scipy import integrate, stats

import engine
from engine.models.aging_standby import two_clock
from engine.models.aging_standby.histories import first_histories, one_of_each_ending
from engine.papers.aging_standby import ENDS, PUBLISHED, TABULATED, cut_short
from engine.presentation.aging_standby import in_words
from engine.solving import monte_carlo
from tests import oracles
from tests.support import (
    assert_simulation_agrees,
    close,
    exponential,
    fixed,
    gamma,
    lognormal,
    mixture,
    normal,
    varied,
    weibull,
)

PERFECT = {"switch_failure": 0, "back_switch_failure": 0}


@pytest.mark.parametrize(
    "rates",
    [
        (5e-4, 8e-4, 2.5e-4, 8e-3, 0.12, 0.03),
        (1e-3, 1e-3, 0, 0, 0, 0),  # all three roots coincide
        (1e-3, 1e-3 * (1 + 1e-9), 1e-14, 1e-13, 0, 0),
        (1e-3, 5e-4, 5e-4, 1e-3, 1, 0),
        (1e-9, 1e-9, 0, 10, 0, 0),
    ],
    ids=str,
)
def test_the_closed_form_against_a_matrix_exponential(rates):
    lives = [exponential(rate) if rate else None for rate in rates[:4]]
    names = ("primary", "backup_active", "backup_standby", "repair", "switch_failure", "back_switch_failure")
    times = [1e-3, 700, 30_000]
    result = engine.solve(varied("aging-1", **dict(zip(names, [*lives, *rates[4:]], strict=True))), times)
    with mp.workdps(60):
        l1, l2, l3, l4, p_f, p_r = map(mp.mpf, rates)
        chain = mp.zeros(7)
        chain[0, :] = mp.matrix([[-l1 - l3, (1 - p_f) * l1, l3, p_f * l1, 0, 0, 0]])
        chain[1, :] = mp.matrix([[(1 - p_r) * l4, -l4 - l2, 0, 0, p_r * l4, l2, 0]])
        chain[2, 2], chain[2, 6] = -l1, l1
        expected = [mp.expm(chain * t)[0, :].tolist()[0] for t in times]
        mean = sum(((-chain[:3, :3]) ** -1)[0, :])
    close(np.transpose(list(result.states.values())), expected, 1e-10)
    close(result.measures["mttf"], mean, 1e-12)


@pytest.mark.parametrize("name", ["aging-1", "aging-2", "aging-3"])
def test_all_deterministic_methods_agree_under_full_aging(name):
    case = varied(name, aging="full")
    best, *others = (engine.solve(case, [0.01, 1000, 5000], method) for method in engine.methods(case)[:-1])
    for other in others:
        close(list(other.measures.values()), list(best.measures.values()), 1e-5)
        close(other.curves["unreliability"], best.curves["unreliability"], 1e-4)


@pytest.mark.slow
@pytest.mark.parametrize("aging", ["none", "partial"])
@pytest.mark.parametrize("shape", [0.5, 3])
def test_two_clocks_without_repair_against_mpmath(aging, shape):
    primary, backup, dormancy = weibull(1200, 1.5), weibull(900, shape), 0.3
    standby = weibull(900 * dormancy ** (-1 / shape), shape)
    case = varied(
        "aging-2", primary=primary, backup_active=backup, backup_standby=standby, repair=None, aging=aging, **PERFECT
    )
    times = [0.05, 300, 2500]
    with mp.workdps(25):
        failed = [
            1 - oracles.survival(primary, t) - oracles.weibull_takeover(primary, backup, dormancy, aging, t)
            for t in times
        ]
    close(engine.solve(case, times).curves["unreliability"], failed, 1e-4)


@pytest.mark.parametrize("aging", ["none", "partial"])
def test_a_thousand_repairs_each_a_thousandth_of_a_life(aging):
    # The backup fails after working for a time u. That takes 1 + Poisson(μu) lives of the primary.
    case = varied(
        "aging-2", primary=exponential(1e-3), repair=exponential(1), backup_standby=None, aging=aging, **PERFECT
    )
    work = stats.truncnorm(-1000 / 900, np.inf, 1000, 900)

    def failed_by(t):
        def integrand(u):
            return work.pdf(u) * stats.skellam.sf(0, 1e-3 * (t - u), u)

        return integrate.quad(integrand, 0, t / 500, points=[0.9e-3 * t, 1.1e-3 * t])[0]

    result = engine.solve(case, [3e5, 1e6, 3e6])
    close(result.curves["reliability"], [1 - failed_by(t) for t in result.times], 1e-4)
    close(result.measures["mttf"], 1000 + 1001 * work.mean(), 1e-5)
    assert not result.warnings


@pytest.mark.slow
@pytest.mark.parametrize("aging", ["none", "partial"])
@pytest.mark.parametrize(
    "changes",
    [
        {"repair": lognormal(1, 0.8)},
        {"primary": weibull(1500, 0.6), "backup_active": weibull(1000, 0.3), "repair": exponential(1)},
        {"backup_active": mixture([0.2, 0.8], weibull(20, 4), gamma(3, 900)), "backup_standby": gamma(0.5, 9000)},
        {"backup_active": normal(3000, 60), "repair": None},
    ],
    ids=["fast repair", "infant mortality", "mixture", "narrow"],
)
def test_simulation_agrees_in_hard_cases(aging, changes):
    assert_simulation_agrees(varied("aging-2", aging=aging, **changes))


def test_a_shortfall_in_accuracy_is_reported(monkeypatch):
    monkeypatch.setattr(two_clock, "_LEVELS", two_clock._LEVELS[:2])
    result = engine.solve(varied("aging-2", aging="none", repair=None, backup_active=normal(3000, 100)), [3100, 5000])
    assert any("did not reach a relative error of 1e-4" in warning for warning in result.warnings)


@pytest.mark.slow
def test_what_the_solver_cannot_follow_is_simulated_and_says_so():
    case = varied("aging-2", aging="none", repair=None, backup_active=normal(3000, 1))
    result = engine.solve(case, [3100, 5000])
    assert result.method == "simulation"
    assert any("simulated, because" in warning for warning in result.warnings)


@pytest.mark.slow
@pytest.mark.parametrize(("case", "mode"), PUBLISHED)
def test_simulation_matches_the_papers_tables(case, mode):
    scenario, times = varied(f"aging-{case}", aging=mode), np.linspace(0, ENDS[case], 401)
    ours = engine.solve(scenario, times, "simulation", 1_000_000)
    their_errors = engine.solve(scenario, times, "simulation", 100_000).standard_errors
    for index, (name, printed, value) in enumerate(zip(TABULATED, PUBLISHED[case, mode], cut_short(ours), strict=True)):
        error = their_errors[name] if index < 5 else max(np.sqrt(value * (100 - value) / 100_000), 0.005)
        assert abs(value - printed) < 4 * error * np.sqrt(1.1), name


@pytest.mark.parametrize("name", ["aging-1", "aging-2", "aging-3", "aging-overhaul"])
def test_histories_have_the_papers_properties(name):
    end = 6000
    for whole in first_histories(engine.example(name).parameters, 2000, 1):
        assert whole[-1][1] >= 3
        times, states = zip(*((t, state + 1) for t, state in whole if t < end), strict=True)  # p4: its cut
        assert (times[0], states[0]) == (0, 1)  # p1, p3, p5
        assert all(a < b for a, b in pairwise(times))  # p2
        assert all(state <= 3 for state in states[:-1])  # p6
        assert 3 not in states or states[states.index(3) + 1 :] in ((), (7,))  # p7
        assert all(states.count(state) <= 1 for state in range(3, 8))  # p8
        h = sum(state <= 2 for state in states)
        assert states[:h] == ((1, 2) * h)[:h]  # p9
        assert h <= len(states) <= h + 2  # p10
        assert all(state >= 3 for state in states[h:])  # p11
        assert all(n % 2 and states[n - 1] == 1 for n, state in enumerate(states) if state in (2, 3))  # p12, p13


def test_histories_in_words():
    shown = one_of_each_ending(first_histories(engine.example("aging-1").parameters, 200, 0))
    assert [in_words(chain, "h")[-7:] for chain in shown] == [f"type {kind}." for kind in "abcd"]


def test_perfect_fresh_repairs_make_a_renewal_process():
    # A cold exponential backup survives each fixed repair with one chance, so the cycles are geometric.
    case = varied(
        "aging-2",
        backup_standby=None,
        backup_active=exponential(1e-3),
        repair=fixed(200),
        repair_clock="restart",
        repair_effect=0,
        **PERFECT,
    )
    result = engine.solve(case, [1000])
    expected = 1600 * np.sqrt(np.pi / 2) / -np.expm1(-0.2) + 1000
    assert result.method == "simulation"
    close(result.measures["mttf"], expected, 0, 4 * result.standard_errors["mttf"])


def test_a_partial_repair_against_a_plain_loop():
    rng, lives = np.random.default_rng(0), []
    for _ in range(20_000):
        t = age = 0
        while True:
            failing_age = np.hypot(age, 1600 * np.sqrt(2 * rng.exponential()))
            t += failing_age - age
            if rng.random() < 0.25:
                break
            t, age = t + 300, 0.4 * (failing_age + 300)
        lives.append(t)
    never = {"backup_standby": None, "backup_active": exponential(1e-20), "back_switch_failure": 0}
    case = varied("aging-2", repair=fixed(300), repair_clock="restart", repair_effect=0.4, switch_failure=0.25, **never)
    close(engine.solve(case, [1], runs=400_000).measures["mttf"], np.mean(lives), 0, 4 * stats.sem(lives))


def test_a_fixed_repair_needs_a_restarting_clock():
    with pytest.raises(engine.InputError, match=r"parameters\.repair: .* restart"):
        varied("aging-2", repair=fixed(90))


def test_a_standby_that_is_worse_than_work_is_flagged():
    assert not engine.solve(engine.example("aging-2"), [1]).warnings
    assert "outruns full aging" in engine.solve(varied("aging-2", backup_standby=weibull(500, 2)), [1]).warnings[0]


def test_the_result_does_not_depend_on_the_chunks(monkeypatch):
    def simulate():
        return engine.solve(engine.example("aging-2"), [500, 3000], "simulation", 30_000, 7)

    whole = simulate()
    monkeypatch.setattr(monte_carlo, "_BATCH", 777)
    chunked = simulate()
    assert chunked.to_mapping()["states"] == whole.to_mapping()["states"]
    close(list(chunked.measures.values()), list(whole.measures.values()), 1e-13)


@pytest.mark.slow
def test_memory_does_not_grow_with_the_runs():
    def peak(runs):
        tracemalloc.start()
        engine.solve(engine.example("aging-2"), [1000], "simulation", runs)
        most = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        return most

    assert peak(2_000_000) < 1.1 * peak(200_000)


@pytest.mark.slow
def test_endless_cycling_is_stopped_by_the_budget():
    case = varied("aging-1", repair=exponential(1e9), backup_standby=None, **PERFECT)
    with pytest.raises(engine.LimitError, match="budget"):
        engine.solve(case, method="simulation", runs=1000)
    early = engine.solve(case, [5000], "simulation", 1000)
    assert early.measures["mttf"] is None
    assert any("budget" in warning for warning in early.warnings)
