import numpy as np
import pytest
from scipy.linalg import expm

import engine
from tests.support import (
    assert_simulation_agrees,
    close,
    exponential,
    fixed,
    gamma,
    lognormal,
    mixture,
    varied,
    weibull,
)


@pytest.mark.parametrize(
    "changes",
    [
        {},
        {"coverage": 1, "switch_rate": 0, "unit_rate": 1e-7},
        {"unit_reboot_rate": 1e6, "switch_reboot_rate": 1e-3},
        {"unit_rate": 100},
    ],
    ids=str,
)
def test_the_renewal_equations_match_the_markov_chain(changes):
    case, times = varied("switch-reboot", **changes), [1e-6, 0.01, 1, 10, 100, 1e4, 1e8]
    chain, renewal = (engine.solve(case, times, method) for method in ("markov_chain", "renewal_equations"))
    for name in chain.curves.keys() - {"hazard"}:
        close(renewal.curves[name], chain.curves[name], 1e-7, 1e-27)
    close(list(renewal.states.values()), list(chain.states.values()), 0, 1e-8)


def test_erlang_repairs_match_a_chain_of_their_stages():
    alpha, beta, c, stages = 0.1, 0.03, 0.7, 3
    exits = {
        0: {1: alpha * c, 2: alpha * (1 - c), 3: beta * c, 4: beta * (1 - c)},
        1: {9: alpha * c, 8: alpha * (1 - c), 7: beta * c, 10: beta * (1 - c)},
        3: {7: alpha * c, 6: alpha * (1 - c)},
        **{2: {1: 0.35}, 6: {7: 0.35}, 8: {9: 0.35}, 4: {5: 0.45}, 10: {7: 0.45}},
    }
    repairs = {1: (0.5, 0), 9: (0.5, 1), 3: (2, 0), 5: (2, 0), 7: (2, 1)}
    rates = np.zeros((11, stages, 11, stages))
    for state, stage in np.ndindex(11, stages):
        for target, rate in exits.get(state, {}).items():
            rates[state, stage, target, stage if (state, target) in ((1, 9), (3, 7)) else 0] += rate
        if state in repairs:
            rate, target = repairs[state]
            rates[(state, stage, *((state, stage + 1) if stage + 1 < stages else (target, 0)))] += rate
    rates = rates.reshape(33, 33)
    # The second block of this matrix accumulates the time in each state.
    both = np.block([[rates - np.diag(rates.sum(axis=1)), np.eye(33)], [np.zeros((33, 66))]])
    times = [2, 30, 20_000]
    chances, stays = np.array([expm(both * t)[0].reshape(2, 11, stages) for t in times]).transpose(1, 2, 3, 0)
    result = engine.solve(varied("switch-reboot", unit_repair=gamma(3, 2), switch_repair=gamma(3, 0.5)), times)
    close(list(result.states.values()), chances.sum(axis=1), 1e-7, 1e-9)
    close(result.curves["up_time"], stays[[0, 1, 3]].sum(axis=(0, 1)), 1e-7)
    close(result.curves["unit_repairs"], 0.5 * stays[[1, 9], -1].sum(axis=0), 1e-7)
    close(result.curves["switch_repairs"], 2 * stays[[3, 5, 7], -1].sum(axis=0), 1e-7)


def test_until_a_fixed_repair_can_end_it_is_as_if_there_were_none():
    times = [1, 4.999, 5]
    timed = engine.solve(varied("switch-reboot", unit_repair=fixed(5), switch_repair=fixed(7)), times)
    never = engine.solve(
        varied("switch-reboot", unit_repair=exponential(1e-25), switch_repair=exponential(1e-25)), times
    )
    close(list(timed.states.values()), list(never.states.values()), 0, 1e-9)
    close(timed.curves["repairs"], 0, 0, 1e-12)


REPAIRS = [
    (fixed(2.5), fixed(5.1)),
    (weibull(2, 0.4), lognormal(3, 1.2)),
    (mixture([0.8, 0.2], fixed(2), lognormal(24, 0.3)), gamma(0.5, 4)),
]


@pytest.mark.slow
@pytest.mark.parametrize(("unit", "switch"), REPAIRS)
def test_curves_reach_the_long_run_figures_after_thousands_of_repairs(unit, switch):
    result = engine.solve(varied("switch-reboot", unit_repair=unit, switch_repair=switch), [1e5, 1e6])
    close(result.curves["availability"], result.measures["steady_availability"], 1e-7)
    close(np.diff(result.curves["profit"]) / 9e5, result.measures["profit_rate"], 1e-7)
    close(result.measures["unit_repair_frequency"], 0.1 * result.measures["steady_availability"], 1e-10)


@pytest.mark.slow
@pytest.mark.parametrize(("unit", "switch"), REPAIRS)
def test_simulation_agrees_for_general_repair(unit, switch):
    case = varied("switch-reboot", unit_repair=unit, switch_repair=switch)
    assert assert_simulation_agrees(case, times=[2.5, 5.1, 12, 60]).measures["profit_rate"] is not None


@pytest.mark.parametrize("unit_rate", [0.01, 30])
def test_profit_is_nil_at_the_break_even_rate(unit_rate):
    rate = engine.solve(varied("switch-reboot", unit_rate=unit_rate)).measures["break_even_unit_rate"]
    close(engine.solve(varied("switch-reboot", unit_rate=rate)).measures["profit_rate"], 0, 0, 1e-6)


def test_there_is_no_break_even_without_costs():
    assert (
        engine.solve(varied("switch-reboot", busy_cost_rate=0, repair_cost=0)).measures["break_even_unit_rate"] is None
    )
