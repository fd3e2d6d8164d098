"""Built systems in which one general repair runs at a time."""

import math

import numpy as np
import pytest
from scipy import integrate, stats

import engine
from engine.analysis.downtime import MEASURE, downtime_causes
from engine.analysis.evaluator import Evaluator
from tests.random_plants import random_plant
from tests.support import assert_simulation_agrees, close, exponential, fixed, gamma, lognormal, mixture, scenario


def one_crew(count, needs, mission_time=8760, **unit):
    names = [f"U{n}" for n in range(count)]
    units, team = [{"name": name, **unit} for name in names], {"name": "T", "units": names, "crews": 1}
    return scenario("system", mission_time, units=units, structure={"needs": needs, "of": names}, teams=[team])


@pytest.mark.parametrize("rate", [1e-3, 1e-6, 1e-9])
@pytest.mark.parametrize("sigma", [0.3, 1.5])
def test_a_hot_pair_has_its_closed_forms(rate, sigma):
    """With g the chance that the other unit fails in a repair, and w the time that it then waits (Gaver, 1963)."""

    def mean(function):
        return integrate.quad(lambda z: stats.norm.pdf(z) * function(20 * math.exp(sigma * z)), -9, 12, epsabs=0)[0]

    g = mean(lambda time: -math.expm1(-rate * time))
    w = mean(lambda t: t + math.expm1(-rate * t) / rate if rate * t > 1e-4 else rate * t * t * (1 / 2 - rate * t / 6))
    cycle = mean(lambda time: time) + (1 - g) / (2 * rate)
    result = engine.solve(one_crew(2, 1, life=exponential(rate), repair=lognormal(20, sigma)))
    assert result.method == "renewal_equations"
    found = [result.measures[name] for name in ("mttf", "steady_unavailability", "outage_frequency")]
    close(found, [(1 / 2 + g) / (rate * g), w / cycle, g / cycle], 1e-7)


def assert_like_its_chain(by_stages, times):
    data = by_stages.to_mapping()["parameters"]
    for unit in data["units"]:
        unit["repair"] = unit["repair"] and mixture([1], unit["repair"])
    exact, found = engine.solve(by_stages, times), engine.solve(by_stages.with_parameters(**data), times)
    assert (exact.method, found.method) == ("markov_chain", "renewal_equations")
    for name, value in exact.measures.items():
        close(found.measures[name] or 0, value or 0, 1e-6)
    for name in ("unreliability", "unavailability"):
        close(found.curves[name], exact.curves[name], 1e-6, 1e-20)


@pytest.mark.parametrize("rate", [3e-3, 1e-6])
def test_several_failures_in_one_repair(rate):
    assert_like_its_chain(one_crew(6, 4, life=exponential(rate), repair=gamma(3, 8)), [1, 30, 8760, 1e7])


@pytest.mark.slow
def test_random_plants_with_one_crew_agree_with_their_chains():
    tried = 0
    for seed in range(60):
        data = random_plant(seed).to_mapping()["parameters"]
        for unit in data["units"]:
            unit |= {"tests": [], "repair": unit["repair"] and gamma(2, 0.05)}
        data["teams"] = [{"name": "Team", "units": [unit["name"] for unit in data["units"]], "crews": 1}]
        case = scenario("system", 2.7, **data)
        hidden = [unit | {"repair": unit["repair"] and mixture([1], unit["repair"])} for unit in data["units"]]
        if engine.methods(case.with_parameters(units=hidden))[0] == "renewal_equations":
            assert_like_its_chain(case, [0.01, 0.3, 2.7, 20])
            tried += 1
    assert tried >= 10


def test_a_fixed_repair_time_agrees_with_plain_simulation():
    case = one_crew(3, 2, mission_time=6, life=exponential(0.15), repair=fixed(1))
    assert engine.methods(case)[0] == "renewal_equations"
    assert_simulation_agrees(case, 20_000, [0.5, 1.5, 6])


def test_a_repair_that_can_be_broken_off_is_simulated_but_the_first_failure_is_not():
    result = engine.solve(one_crew(2, 1, life=exponential(1e-4), repair=fixed(8)).with_parameters(teams=[], crews=1))
    assert "steady_unavailability" in result.standard_errors
    assert "mttf" not in result.standard_errors


def test_the_causes_of_downtime_keep_their_names():
    found = downtime_causes(Evaluator(one_crew(3, 2, life=exponential(1e-6), repair=fixed(8)), MEASURE))
    close([share.value for share in found.combinations.shares.values()], np.full(3, 1 / 3), 1e-4)
