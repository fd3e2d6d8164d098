"""Highly reliable systems: counted and cut chains, and rare-event simulation."""

import json
import math

import numpy as np
import pytest
from scipy import integrate, stats

import engine
from engine.analysis.evaluator import Evaluator
from engine.analysis.system_studies import spares_study
from engine.models.system.exact import cut_chain, state_space
from tests.random_plants import random_plant
from tests.support import (
    DATA,
    assert_simulation_agrees,
    close,
    exponential,
    fault,
    fixed,
    gamma,
    lognormal,
    mixture,
    scenario,
    thorough,
    weibull,
)

CASES = json.loads((DATA / "dependable.json").read_text())
SLOW_SEEDS = (2, 3, 4, 6, 20, 24, 26)


def bank(count, needs, mission_time=8760, crews=None, **unit):
    names = [f"U{n}" for n in range(count)]
    units = [{"name": name, **unit} for name in names]
    return scenario("system", mission_time, units=units, structure={"needs": needs, "of": names}, crews=crews)


def cold(count, **unit):
    names = [f"U{n}" for n in range(count)]
    positions = [{"name": "P", "units": names}]
    return scenario(
        "system", 8760, units=[{"name": name, **unit} for name in names], positions=positions, structure="P"
    )


def disguised(case, slower=1):
    """The same system with rarer failures, and again with lives or repairs that do not say they are exponential."""
    data = case.to_mapping()["parameters"]
    for unit in data["units"]:
        if unit["life"]["family"] == "exponential":
            unit["life"]["rate"] /= slower
    plain = case.with_parameters(**data)
    in_beta = {name for cause in data["common_causes"] if "beta" in cause for name in cause["units"]}
    for number, unit in enumerate(data["units"]):
        if unit["repair"]:
            unit["repair"] = mixture([1], unit["repair"])
        if unit["name"] not in in_beta and (number % 2 or not unit["repair"]):
            unit["life"] = mixture([1], unit["life"])
    return plain, case.with_parameters(**data)


@pytest.mark.slow
@pytest.mark.parametrize("case", CASES, ids=[case["name"] for case in CASES])
def test_a_dependable_system_gets_every_figure(case):
    result = engine.solve(engine.parse_scenario(case["scenario"]))
    assert not (case["exact"] and result.standard_errors)
    for name, value in result.measures.items():
        assert value is not None, name
        assert result.standard_errors.get(name, 0) <= 0.02 * value, name
    for name, expected in case["measures"].items():
        error = math.hypot(result.standard_errors.get(name, 0), case["standard_errors"].get(name, 0))
        close(result.measures[name], expected, case["rtol"], 4 * error)


@pytest.mark.slow
@pytest.mark.parametrize("seed", [*sorted(set(range(30)) - {10, 22, *SLOW_SEEDS}), *thorough(SLOW_SEEDS)])
@pytest.mark.usefixtures("no_regeneration")
def test_rare_events_agree_with_the_chain_on_a_random_plant(seed):
    plain, hidden = disguised(random_plant(seed), slower=20)
    times = [0.3, 1, 2.2, 2.7, 9]
    exact, rough = engine.solve(plain, times), engine.solve(hidden, times, runs=10_000)
    for name, value in rough.measures.items():
        if value is not None and name in rough.standard_errors and name not in ("b1", "b10", "median", "iqr"):
            close(value, exact.measures[name], 1e-9, 4.5 * rough.standard_errors[name])
    error = rough.standard_errors.get("unreliability", 0)
    assert (np.abs(rough.curves["unreliability"] - exact.curves["unreliability"]) <= 4.5 * error + 1e-6).all()


def wearing_pair():
    """Each life but the first ends the system if it is shorter than the other unit's repair (Wald's identity)."""
    life, repair = stats.weibull_min(1.8, scale=20_000), stats.lognorm(0.7, scale=48)
    fatal = integrate.quad(lambda u: life.cdf(repair.ppf(u)), 0, 1)[0]
    return cold(2, life=weibull(20_000, 1.8), repair=lognormal(48, 0.7)), "mttf", life.mean() * (1 + 1 / fatal)


def heavy_tailed_pair(rate=1e-5):
    fatal = integrate.quad(lambda z: stats.norm.pdf(z) * -math.expm1(-rate * 10 * math.exp(2 * z)), -9, 12, epsabs=0)[0]
    return bank(2, 1, life=exponential(rate), repair=lognormal(10, 2)), "mttf", (1 / 2 + fatal) / rate / fatal


def by_its_chain(example, measure):
    plain, hidden = disguised(engine.example(example))
    return hidden, measure, engine.solve(plain, [1]).measures[measure]


def struck_pair():
    pair = bank(2, 1, crews=1, life=exponential(1e-4), repair=exponential(0.05))
    plain, hidden = disguised(pair.with_parameters(common_causes=[{"rate": 2e-7, "units": ["U0", "U1"]}]))
    return hidden, "mean_unavailability", engine.solve(plain, [1]).measures["mean_unavailability"]


@pytest.mark.slow
@pytest.mark.parametrize(
    "known",
    [wearing_pair, heavy_tailed_pair, lambda: by_its_chain("system-trip", "mean_unavailability"), struck_pair],
    ids=["wear-out", "heavy-tailed repair", "tests", "common cause"],
)
@pytest.mark.usefixtures("no_regeneration")
def test_intervals_cover_the_exact_answer(known):
    case, measure, exact = known()
    figures = [Evaluator(case, measure, runs=5000, seed=seed).at().figure for seed in range(200)]
    covered = np.mean([figure.low <= exact <= figure.high for figure in figures])
    print(measure, covered, np.mean([figure.value for figure in figures]) / exact, figures[0].error / exact)
    assert 0.92 <= covered <= 0.98


@pytest.mark.usefixtures("no_regeneration")
def test_the_relative_error_stays_bounded_as_failures_get_rarer():
    errors = []
    for rate in (1e-4, 1e-7):
        result = engine.solve(bank(4, 2, crews=1, life=exponential(rate), repair=lognormal(20, 0.5)), [1], runs=20_000)
        errors.append([result.standard_errors[n] / result.measures[n] for n in ("mttf", "steady_unavailability")])
    assert np.max(errors) < 0.03
    assert (np.array(errors[1]) < 1.5 * np.array(errors[0])).all()


def test_a_slow_unit_does_not_hide_the_long_run():
    """The valve's 8 h, and then the pair's 1.48e-4 from the reference; they seldom wait for each other."""
    close(engine.solve(fault("long-run-missing-mixed-mtbf")).measures["steady_unavailability"], 1.58e-4, 0.04)


def test_more_runs_narrow_a_long_run_figure():
    case = cold(2, life=exponential(1e-4), repair=lognormal(8, 1))
    few, many = (engine.solve(case, [1], runs=n).standard_errors["steady_unavailability"] for n in (5000, 200_000))
    assert many < few / 3


def test_plain_simulation_stays_plain():
    result = engine.solve(cold(2, life=exponential(1e-7), repair=fixed(8)), [8760], "simulation", 1000)
    assert result.method == "simulation"
    assert result.measures["mission_unreliability"] is None


def test_an_unrepaired_shared_spare_early_in_its_life():
    units = [{"name": name, "life": exponential(1e-8), "dormancy": 0.2} for name in "ABS"]
    positions = [{"name": f"Job {name}", "units": [name, "S"]} for name in "AB"]
    structure = {"needs": 1, "of": ["Job A", "Job B"]}
    plain, hidden = disguised(scenario("system", 1000, units=units, positions=positions, structure=structure))
    exact, rough = engine.solve(plain), engine.solve(hidden)
    for name in ("mission_unreliability", "mttf", "b1"):
        assert rough.standard_errors[name] < 0.025 * rough.measures[name]
        close(rough.measures[name], exact.measures[name], 0, 4 * rough.standard_errors[name])


def test_how_many_spares_tells_tiny_chances_apart():
    case = cold(2, life=exponential(1e-4), repair=fixed(24))
    figures = spares_study(Evaluator(case, "steady_unavailability"), "P", 3).figures
    load = 24e-4
    # Erlang's loss formula, which holds for any repair time.
    exact = [load**n / math.factorial(n) / sum(load**k / math.factorial(k) for k in range(n + 1)) for n in (1, 2, 3, 4)]
    for figure, expected in zip(figures, exact, strict=True):
        assert figure.error < 0.04 * expected
        close(figure.value, expected, 1e-9, 4 * figure.error)


@pytest.mark.parametrize("order", ["priority", "first_come"])
def test_forty_four_of_forty_eight_is_a_birth_and_death_chain(order):
    case = bank(48, 44, life=exponential(1e-5), repair=exponential(0.1))
    team = {"name": "T", "units": [f"U{n}" for n in range(48)], "crews": 2, "order": order}
    result = engine.solve(case.with_parameters(teams=[team]))
    weights = np.cumprod([1, *((48 - n) * 1e-5 / (0.1 * min(n + 1, 2)) for n in range(48))])
    assert result.method == "markov_chain"
    close(result.measures["steady_unavailability"], weights[5:].sum() / weights.sum(), 1e-9)


@pytest.mark.parametrize("order", ["priority", "first_come"])
@pytest.mark.parametrize("resting", [False, True])
def test_a_cut_chain_is_within_its_stated_error_of_the_whole_one(order, resting, monkeypatch):
    units = [
        {"name": f"U{n}", "life": exponential(1e-3 * (1 + n)), "repair": exponential(1 / (1 + n % 3)), "coverage": c}
        for n, c in enumerate([1, 1, 0.999, 1, 1])
    ]
    structure = {"needs": "all", "of": [{"needs": 1, "of": ["U0", "U1"]}, {"needs": 2, "of": ["U2", "U3", "U4"]}]}
    team = {"name": "T", "units": ["U3", "U0", "U1", "U2"], "crews": 2, "order": order}
    case = scenario("system", 500, units=units, structure=structure, teams=[team], fail_while_down=not resting)
    whole = engine.solve(case, [0.1, 3, 500, 1e6])
    monkeypatch.setattr(state_space, "MOST_STATES", 4)
    monkeypatch.setattr(cut_chain, "_GOOD_ERROR", 1e-3)
    cut = engine.solve(case, whole.times)
    stated = float(cut.accuracy.split()[-1])
    assert cut.method == "markov_chain"
    assert 1e-7 < stated <= 1e-2
    close(list(cut.measures.values()), list(whole.measures.values()), stated)
    close(cut.curves["unavailability"], whole.curves["unavailability"], stated)
    close(cut.curves["unreliability"], whole.curves["unreliability"], stated)


@pytest.mark.parametrize(("crews", "order"), [(None, "priority"), (1, "priority"), (2, "first_come")])
def test_a_gamma_repair_with_a_whole_shape_is_solved_in_stages(crews, order):
    case = bank(4, 2, mission_time=3, life=exponential(0.5), repair=gamma(3, 0.2))
    case = case.with_parameters(
        teams=[{"name": "T", "units": ["U0", "U1", "U2", "U3"], "crews": crews, "order": order}]
    )
    assert engine.methods(case)[0] == "markov_chain"
    assert_simulation_agrees(case, 10_000, [0.5, 3])


@pytest.mark.slow
def test_two_cold_spares_that_wear_out_need_a_very_long_repair():
    """Two new units must fail in turn within the first one's repair R, which for a Weibull shape of 2 has the chance
    E[R⁴] / (6·η⁴) to first order. One crew takes the second repair only after the first."""
    case = cold(3, life=weibull(5e4, 2), repair=lognormal(20, 0.8))
    result = engine.solve(case.with_parameters(teams=[{"name": "T", "units": ["U0", "U1", "U2"], "crews": 1}]))
    expected = stats.lognorm(0.8, scale=20).moment(4) / (6 * 5e4**4) / stats.weibull_min(2, scale=5e4).mean()
    assert result.standard_errors["outage_frequency"] < 0.02 * expected
    close(result.measures["outage_frequency"], expected, 1e-3, 4 * result.standard_errors["outage_frequency"])


def test_a_share_of_the_time_is_never_put_above_one():
    tests = [{"interval": 0.05, "duration": 1e-5}]
    units = [{"name": name, "life": exponential(55), "repair": exponential(400), "tests": tests} for name in "AB"]
    units.append({"name": "C", "life": gamma(2.7, 0.05)})
    causes = [{"rate": 60_000, "units": ["A", "B", "C"]}]
    case = scenario("system", 1e-3, units=units, structure={"needs": "all", "of": [*"ABC"]}, common_causes=causes)
    exact = 1 - 1 / 60.11  # down from the first shock or failure on, as C is not repaired
    results = [engine.solve(case, runs=300, seed=seed) for seed in range(8)]
    for result in results:
        low, high = (result.bounds | result.intervals)["mean_unavailability"]
        assert low < exact and high <= 1
    assert any(result.measures["mean_unavailability"] is None for result in results)
