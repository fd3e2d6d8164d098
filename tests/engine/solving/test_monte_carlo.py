import re

import numpy as np
import pytest
from scipy import stats

import engine
from engine.numerics.sampling.streams import history_keys, uniform
from engine.presentation.formatting import measure_text
from tests.support import assert_simulation_agrees, close, exponential, fixed, scenario, varied, weibull


def simulate(case, runs=2000, seed=0, **more):
    return engine.solve(case, [800], "simulation", runs, seed, **more)


def test_a_seed_fixes_the_result():
    case = engine.example("shared-spare")
    assert simulate(case, seed=3).to_mapping() == simulate(case, seed=3).to_mapping()
    assert simulate(case, seed=3).measures != simulate(case, seed=4).measures


@pytest.mark.slow
def test_standard_errors_match_the_scatter_between_seeds():
    results = [simulate(engine.example("shared-spare"), seed=seed) for seed in range(300)]
    for name in results[0].measures:
        scatter = np.std([result.measures[name] for result in results], ddof=1)
        close(np.mean([result.standard_errors[name] for result in results]), scatter, 0.15)


def test_simulated_hazard_agrees():
    case = engine.example("shared-spare-weibull")
    simulated = simulate(case, 100_000)
    gap = simulated.curves["hazard"] - engine.solve(case, [800]).curves["hazard"]
    assert abs(gap[0]) < 4 * simulated.standard_errors["hazard"][0]


def test_no_failures_give_a_bound_not_zero():
    pair = {"active_rate": 1e-9, "standby_rate": 0, "active_coverage": 1, "standby_coverage": 1}
    result = simulate(scenario("series_coverage", 800, subsystems=[pair]), 10_000)
    close(result.intervals["mission_unreliability"][1], 1 - 0.025 ** (1 / 10_000), 1e-9)
    assert measure_text(result, "mission_unreliability") == "< 0.00037"
    assert result.standard_errors["reliability"][0] > 0
    assert "upper bound" in result.warnings[0]


def test_progress_can_stop_the_work():
    seen = []

    def stop_half_way(share):
        seen.append(share)
        if share > 0.5:
            raise TimeoutError

    with pytest.raises(TimeoutError):
        simulate(engine.example("shared-spare"), 2_000_000, progress=stop_half_way)
    assert seen == sorted(seen)
    assert seen[-1] < 0.6


def test_streams_are_uniform_and_independent():
    keys = history_keys(5, 0, 200_000)
    draws = np.array([uniform(keys, n) for n in range(4)] + [uniform(history_keys(6, 0, 200_000), 0)])
    assert stats.kstest(draws.ravel(), "uniform").pvalue > 0.001
    assert np.abs(np.corrcoef(np.vstack([draws, np.roll(draws[0], 1)])) - np.eye(6)).max() < 0.01


def test_a_unit_whose_cumulative_hazard_has_overflowed_fails_at_once():
    worn_out = {"primary": exponential(1), "backup_active": weibull(1e-3, 200), "backup_standby": None, "repair": None}
    assert_simulation_agrees(varied("aging-1", 1, **worn_out), 20_000)
    assert_simulation_agrees(varied("shared-spare", s=weibull(1, 200), dormancy=0), 20_000)


def test_a_tail_too_heavy_to_sample_is_flagged():
    assert not simulate(engine.example("aging-3")).warnings
    assert "tail too long" in simulate(varied("aging-3", backup_active=weibull(500, 0.1))).warnings[-1]


@pytest.mark.usefixtures("plain_only")
def test_a_bound_is_no_value_in_json():
    units = [{"name": f"U{n}", "life": exponential(1e-6), "repair": fixed(24)} for n in range(4)]
    case = scenario("system", 8760, units=units, structure={"needs": 2, "of": [unit["name"] for unit in units]})
    result = engine.solve(case, [0, 8760], runs=500)
    data, truth = result.to_mapping(), 12 * 1e-18 * 24**2 * 8760
    assert data["measures"]["mission_unreliability"] is data["measures"]["mission_reliability"] is None
    assert data["measures"]["mttf"] is data["standard_errors"]["mttf"] is None
    low, high = data["bounds"]["mission_unreliability"]
    assert low < truth < high < 0.01
    assert data["bounds"]["unreliability"] == [[None, low], [None, high]]
    assert 8760 < data["bounds"]["mttf"][0] < 8760 / truth
    assert data["bounds"]["mttf"][1] is None
    assert "steady_unavailability" not in data["bounds"] | data["standard_errors"]


@pytest.mark.slow
def test_an_unavailability_never_stands_in_for_the_failure_chance(command):
    units = [
        {"name": f"U{n}", "life": exponential(1e-6 * (1 + n / 100)), "repair": exponential(1 / 24)} for n in range(20)
    ]
    case = scenario("system", 8760, units=units, structure={"needs": 17, "of": [unit["name"] for unit in units]})
    summary = command("run", "-", "--method=simulation", "--runs=2000", "--times=8760", stdin=case.to_json())[1]
    assert re.search(r"Mission failure chance +< 0.0019\n", summary)
    assert re.search(r"8760 +> 0.9981 +< 0.0019 ", summary)


def test_a_long_run_from_a_few_outages_is_unknown():
    case = varied("k-out-of-n-diesels", common_cause_rate=0)
    result = simulate(case, 200)
    assert result.measures["steady_unavailability"] is result.measures["steady_availability"] is None
    assert any("too little down time" in warning for warning in result.warnings)


def test_a_life_at_a_level_that_the_runs_cannot_resolve_is_unknown():
    result = simulate(engine.example("shared-spare"))
    assert result.life_at(1 - 1e-6) is None
    close(result.life_at(0.5), result.measures["median"], 1e-12)
