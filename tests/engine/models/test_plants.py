"""Hidden failures, tests, starts, trains and teams. The reference cases are in solving/test_reference.py."""

import json

import mpmath as mp
import numpy as np
import pytest
from scipy import integrate

import engine
from engine.models.system.simulation import long_run
from tests.random_plants import keys_in, random_plant
from tests.support import (
    DATA,
    assert_simulation_agrees,
    close,
    exponential,
    fixed,
    lognormal,
    mixture,
    scenario,
    weibull,
)

PLANTS = json.loads((DATA / "plants.json").read_text())
# 10 has too many states for a chain, and 22 lives too long to simulate. 110 and 121 have tests that meet.
SEEDS = [seed for seed in range(40) if seed not in (10, 22)] + [110, 121]
TIMES = [0.3, 1, 2.2, 4]


def channel(name="A", rate=2e-5, interval=720, **more):
    return {"name": name, "life": exponential(rate), "hidden": 1, "tests": [{"interval": interval}], **more}


def voting(needs, units, mission_time=8760, **more):
    structure = {"needs": needs, "of": [unit["name"] for unit in units]}
    return scenario("system", mission_time, units=units, structure=structure, **more)


@pytest.mark.parametrize("case", PLANTS, ids=[case["name"] for case in PLANTS])
def test_a_reference_plant_needs_no_simulation(case):
    assert engine.methods(engine.parse_scenario(case["scenario"]))[0] in ("markov_chain", "closed_form")


def test_the_random_plants_use_every_key():
    used = [keys_in(random_plant(seed).to_mapping()["parameters"]) for seed in SEEDS]
    wanted = {f"units.{key}" for key in ("hidden", "standby_hidden", "start_failure", "tests")}
    wanted |= {f"tests.{key}" for key in ("interval", "first", "coverage", "duration")}
    wanted |= {"positions.switch_back", "trains", "teams", "order.first_come", "order.priority"}
    wanted |= {"common_causes.hidden", "common_causes.beta"}
    assert min(sum(key in keys for keys in used) for key in wanted) >= 4


@pytest.mark.slow
@pytest.mark.parametrize("seed", SEEDS)
def test_chain_and_simulation_agree_on_a_random_plant(seed, monkeypatch):
    monkeypatch.setattr(long_run, "MOST_EVENTS", 1)  # the next test has the long run
    assert_simulation_agrees(random_plant(seed), 8000, TIMES)


@pytest.mark.slow
@pytest.mark.parametrize("seed", [4, 16, 21])
def test_and_in_the_long_run(seed):
    simulated = assert_simulation_agrees(random_plant(seed), 3000, TIMES)
    assert simulated.measures["outage_frequency"] > 0


def test_a_simulated_life_that_ends_at_a_test_is_that_instant():
    case = voting(1, [channel(tests=[{"interval": 720, "duration": 8}])])
    close(engine.solve(case, [1], "simulation", 2000).measures["median"], 720, 1e-12)


@pytest.mark.parametrize("repair", [0.125, 1e-3])
@pytest.mark.parametrize(
    "options",
    [
        {"hidden": 1},
        {"hidden": 0.5, "tests": []},
        {"hidden": 0, "tests": [{"interval": 720, "duration": 8}]},
        {
            "hidden": 0.7,
            "coverage": 0.9,
            "tests": [{"interval": 730, "coverage": 0.6, "first": 100, "duration": 4}, {"interval": 8760}],
        },
    ],
    ids=["tested", "untested", "outages alone", "partial"],
)
def test_the_renewal_equations_of_a_tested_unit_match_its_chain(options, repair):
    def solved(family):
        unit = channel(life=family(2e-4), repair=family(repair), **options)
        return engine.solve(voting(1, [unit], 20_000), [100, 721, 5000, 19_000])

    chain, renewal = solved(exponential), solved(lambda rate: mixture([1], exponential(rate)))
    assert (chain.method, renewal.method) == ("markov_chain", "renewal_equations")
    close(list(renewal.curves.values())[:2], list(chain.curves.values())[:2], 1e-6)
    close(renewal.curves["unavailability"], chain.curves["unavailability"], 1e-6)
    for name, value in chain.measures.items():
        assert renewal.measures[name] == (value if value is None else pytest.approx(value, 1e-6)), name


def test_a_tested_weibull_unit_in_the_long_run_against_mpmath():
    """With a fixed repair shorter than the interval, each life begins at the same point after a test."""
    interval, repair, scale, shape = 500, 20, 3000, 2.5
    case = voting(1, [channel(life=weibull(scale, shape), repair=fixed(repair), interval=interval)])
    result = engine.solve(case)
    lasting = [mp.exp(-((mp.mpf(n * interval - repair) / scale) ** shape)) for n in range(1, 60)]
    cycle, life = interval * (1 + mp.fsum(lasting)), scale * mp.gamma(1 + 1 / mp.mpf(shape))
    assert not result.standard_errors
    close(result.measures["outage_frequency"], 1 / cycle, 1e-6)
    close(result.measures["steady_unavailability"], 1 - life / cycle, 1e-6)


@pytest.mark.slow
def test_a_tested_weibull_unit_agrees_with_its_simulation():
    tests = [{"interval": 400, "coverage": 0.6, "duration": 10}, {"interval": 1200, "first": 1000}]
    unit = channel(life=weibull(1500, 2), repair=lognormal(60, 0.8), hidden=0.8, tests=tests)
    assert_simulation_agrees(voting(1, [unit], 5000), 20_000, [405, 999, 1001, 4000])


@pytest.mark.parametrize("intervals", [(720, 720), (720, 8760), (730.5, 1000)])
@pytest.mark.parametrize("rate", [1e-4, 1e-6])
def test_independent_pairs_in_series_have_the_mean_life_of_their_product(intervals, rate):
    """The reference is each pair's own reliability, multiplied and summed on a fine grid."""
    pairs = [
        [channel(f"{name}{n}", rate, interval, repair=exponential(0.125)) for n in (1, 2)]
        for name, interval in zip("AB", intervals, strict=True)
    ]
    groups = [{"needs": 1, "of": [unit["name"] for unit in pair]} for pair in pairs]
    both = engine.solve(scenario("system", 8760, units=pairs[0] + pairs[1], structure={"needs": 2, "of": groups}))
    times = np.linspace(0, 25 * both.measures["mttf"], 19_999)
    first, second = (engine.solve(voting(1, pair), times).curves["reliability"] for pair in pairs)
    assert not both.standard_errors
    close(both.measures["mttf"], integrate.simpson(first * second, x=times), 3e-6)


def test_tests_with_no_common_cycle_are_averaged_with_a_stated_error():
    """Two channels whose tests drift apart are down independently, on average."""
    units = [channel(name, 1e-5, every, repair=exponential(0.125)) for name, every in (("A", 730.5), ("B", 1000.7))]
    alone = [engine.solve(voting(1, [unit])).measures["steady_unavailability"] for unit in units]
    result = engine.solve(voting(1, units))
    assert "no short common cycle" in result.warnings[-1]
    close(result.measures["steady_unavailability"], alone[0] * alone[1], float(result.warnings[-1].split()[-1][:-1]))


@pytest.mark.slow
def test_a_solved_block_beside_a_simulated_one_keeps_the_totals():
    def plant(family):
        pumps = [
            {"name": name, "life": family(1e-3), "repair": exponential(0.01), "start_failure": 0.05} for name in "PQ"
        ]
        valve = channel("V", 1e-4, 500, repair=exponential(0.1))
        positions = [{"name": "Pumping", "units": ["P", "Q"]}]
        structure = {"needs": "all", "of": ["Pumping", "V"]}
        return scenario("system", 3000, units=[*pumps, valve], positions=positions, structure=structure)

    exact = engine.solve(plant(exponential))
    mixed = engine.solve(plant(lambda rate: mixture([1], exponential(rate))), runs=20_000)
    assert mixed.method == "markov_chain+simulation"
    for name, value in exact.measures.items():
        close(mixed.measures[name], value, 0, 4 * mixed.standard_errors[name])


def test_a_hidden_share_that_nothing_can_find_gets_a_caution():
    result = engine.solve(voting(1, [channel(tests=[], repair=exponential(1))]))
    assert "No test or start can ever find a hidden failure of 'A'" in result.warnings[0]
    assert result.measures["steady_unavailability"] == 1
    partly = engine.solve(voting(1, [channel(tests=[{"interval": 720, "coverage": 0.9}])]))
    assert "Only partial tests cover 'A'" in partly.warnings[0]


BETA = [{"beta": 0.1, "units": ["A", "B"]}]


@pytest.mark.parametrize(
    ("units", "more", "message"),
    [
        ([channel(tests=[{"interval": 10, "duration": 11}])], {}, r"tests\[0\].duration: a test cannot last longer"),
        ([channel(interval=0.1)], {}, r"tests\[0\].interval: a mission can hold at most 20,000 tests"),
        ([channel(), channel("B", 3e-5)], {"common_causes": BETA}, "the failure rate differs"),
        ([channel(), channel("B", hidden=0.5)], {"common_causes": BETA}, "the hidden share at work differs"),
        ([channel(), channel("B", start_failure=0.1)], {"common_causes": BETA}, "the failure to start differs"),
        ([channel(), channel("B", life=weibull(1, 2))], {"common_causes": BETA}, "needs exponential lives"),
        ([channel(), channel("B")], {"common_causes": BETA * 2}, "in two common causes with a beta"),
        ([channel()], {"common_causes": [{"beta": 0.1, "rate": 1, "units": ["A"]}]}, "not both"),
        ([channel()], {"teams": [{"name": name, "units": ["A"]} for name in "XY"]}, "'A' is in two teams"),
        ([channel()], {"trains": [{"name": "T", "needs": 1, "of": ["A"]}]}, "only as part of the train 'T'"),
        ([channel()], {"trains": [{"name": "A", "needs": 1, "of": ["A"]}]}, "'A' is used twice"),
    ],
    ids=range(11),
)
def test_mistakes_are_named(units, more, message):
    with pytest.raises(engine.InputError, match=message):
        voting(1, units, **more)


@pytest.mark.parametrize("first", [1, 2])
def test_tests_too_close_to_tell_apart_still_give_an_answer(first):
    unit = {"name": "U", "life": exponential(1), "hidden": 1, "repair": exponential(9)}
    case = scenario("system", 1, units=[unit | {"tests": [{"interval": 1e-30, "first": first}]}], structure="U")
    result = engine.solve(case, runs=2000)
    error = result.standard_errors.get("mean_unavailability", 0)
    close(result.measures["mean_unavailability"], np.exp(-1), 1e-6, 4 * error)
