import mpmath as mp
import numpy as np
import pytest
from hypothesis import Phase, given, settings
from hypothesis import strategies as st
from scipy import stats

import engine
from engine.formats.as_system import as_system
from engine.models.system.exact import state_space
from engine.presentation.formatting import measure_text
from tests import oracles
from tests.strategies import systems
from tests.support import (
    assert_simulation_agrees,
    close,
    exponential,
    fixed,
    gamma,
    lognormal,
    mixture,
    normal,
    scenario,
    thorough,
    varied,
    weibull,
)

chances = st.sampled_from([1, 1, 0.7])
exponential_units = st.fixed_dictionaries(
    {
        "life": st.sampled_from([0.3, 1, 2]).map(exponential),
        "dormancy": st.sampled_from([0, 0.4, 1]),
        "coverage": chances,
        "standby_coverage": chances,
        "repair": st.sampled_from([None, exponential(1.5), exponential(3)]),
    }
)


def system(mission_time=1, **parameters):
    return scenario("system", mission_time, **parameters)


def position(units, switch_failure=0, mission_time=1000):
    named = [{"name": f"U{n}", **unit} for n, unit in enumerate(units)]
    positions = [{"name": "P", "units": [unit["name"] for unit in named], "switch_failure": switch_failure}]
    return system(mission_time, units=named, positions=positions, structure="P")


@pytest.mark.slow
@pytest.mark.parametrize("draws", [30, *thorough([120])])
def test_chain_and_simulation_agree_on_random_systems(draws):
    compared = []

    @settings(max_examples=draws, phases=[Phase.generate])  # shrinking would hunt for a chance disagreement
    @given(systems(exponential_units, st.just(0.3), most=4))
    def compare(parameters):
        case = system(**parameters)
        compared.append("simulation" not in engine.methods(case)[0])
        if compared[-1]:
            assert_simulation_agrees(case, 4000, [0.3, 1, 4])

    compare()
    assert np.mean(compared) >= 0.9


def test_counting_identical_units_as_one_changes_nothing():
    compared = []

    @settings(max_examples=40)
    @given(systems(exponential_units, st.just(0.3), most=4))
    def compare(parameters):
        # A rate that differs in its last digits keeps the units apart.
        apart = [
            unit | {"life": exponential(unit["life"]["rate"] * (1 + 1e-13 * n))}
            for n, unit in enumerate(parameters["units"])
        ]
        lumped, plain = (
            engine.solve(system(**parameters | {"units": units}), [0.5, 3], runs=100)
            for units in (parameters["units"], apart)
        )
        compared.append(not plain.standard_errors)
        if compared[-1]:
            close(list(lumped.curves.values()), list(plain.curves.values()), 1e-9, 1e-14)

    compare()
    assert np.mean(compared) >= 0.9


@pytest.mark.parametrize("name", ["shared-spare", "series-coverage", "series-coverage-control-loop"])
def test_the_builder_agrees_with_the_papers_solvers(name):
    own = engine.solve(engine.example(name))
    built = engine.solve(as_system(engine.example(name)), own.times)
    close(list(built.curves.values()), list(own.curves.values()), 1e-9)
    close(list(built.measures.values()), list(own.measures.values()), 1e-8)


@pytest.mark.parametrize("name", ["shared-spare-weibull", "shared-spare-pumps"])
def test_and_within_its_error_where_it_must_simulate(name):
    times = engine.solve(engine.example(name)).times[[60, 150, 250]]
    own, built = engine.solve(engine.example(name), times), engine.solve(as_system(engine.example(name)), times)
    assert built.part_methods == {
        "Job A, Job B": "simulation",
        "C": "closed_form",
        "D": "closed_form",
        "E": "closed_form",
    }
    for key, value in own.measures.items():
        close(built.measures[key], value, 0, 4 * built.standard_errors[key])
    assert (
        np.abs(built.curves["reliability"] - own.curves["reliability"]) < 4 * built.standard_errors["reliability"]
    ).all()


@pytest.mark.parametrize("aging", ["partial", "full", "none"])
@pytest.mark.parametrize("shape", [0.5, 2])
def test_a_weibull_pair_against_mpmath(aging, shape):
    life, times = weibull(1000, shape), [1000 * 1e-8 ** (1 / shape), 700, 3000]
    result = engine.solve(position([{"life": life, "dormancy": 0.3, "aging": aging}] * 2), times)
    with mp.workdps(32):
        up = [oracles.survival(life, t) + oracles.weibull_takeover(life, life, 0.3, aging, t) for t in times]
        close(result.curves["unreliability"], [1 - each for each in up], 1e-8)
    close(result.curves["reliability"], up, 1e-8)


def test_cold_gamma_spares_add_their_shapes():
    times = [1e-3, 3, 20, 70]
    result = engine.solve(position([{"life": gamma(shape, 2)} for shape in (0.4, 2.5, 1.1, 0.7)]), times)
    total = stats.gamma(4.7, scale=2)
    close(
        [result.curves[name] for name in ("reliability", "unreliability", "density")],
        [total.sf(times), total.cdf(times), total.pdf(times)],
        1e-8,
    )


def test_narrow_and_heavy_tailed_lives_add_their_means():
    close(
        engine.solve(position([{"life": normal(mean, 0.5)} for mean in (1000, 300, 50)])).measures["mttf"], 1350, 1e-8
    )
    close(engine.solve(position([{"life": lognormal(10, 2.5)}] * 3)).measures["mttf"], 30 * np.exp(3.125), 1e-8)


@pytest.mark.parametrize("switch_failure", [0, 0.2])
def test_quadrature_matches_the_chain_with_every_option_in_play(switch_failure):
    def solved(family):
        options = [(1, 0, 0.9, 1), (2, 0.5, 0.8, 0.6), (0.7, 1, 0.95, 0.9), (3, 0.2, 1, 0.5)]
        units = [{"life": family(r), "dormancy": d, "coverage": c, "standby_coverage": s} for r, d, c, s in options]
        case = position(units, switch_failure)
        # In parallel with another unit, an empty position and an uncovered failure differ.
        more = [*case.to_mapping()["parameters"]["units"], {"name": "X", "life": exponential(0.2)}]
        return engine.solve(
            case.with_parameters(units=more, structure={"needs": 1, "of": ["P", "X"]}), [0, 1e-5, 0.4, 2, 15]
        )

    exact, integrated = solved(exponential), solved(lambda rate: mixture([1], exponential(rate)))
    assert (exact.method, integrated.method) == ("markov_chain", "quadrature")
    close(list(integrated.curves.values()), list(exact.curves.values()), 1e-8)
    close(list(integrated.states.values()), list(exact.states.values()), 1e-8)


def test_simulation_agrees_with_quadrature_for_mixed_aging():
    units = [
        {"life": weibull(900, 2), "coverage": 0.95},
        {"life": lognormal(600, 0.6), "standby_life": gamma(2, 900), "standby_coverage": 0.8},
        {"life": weibull(2000, 3), "dormancy": 0.2, "aging": "full"},
        {"life": weibull(400, 0.7), "dormancy": 0.1, "aging": "none"},
    ]
    assert_simulation_agrees(position(units, 0.1))


def test_a_name_used_twice_is_one_thing():
    # A bridge of five like units, as its four paths.
    paths = [{"needs": "all", "of": list(path)} for path in ("AB", "CD", "AED", "CEB")]
    case = system(
        units=[{"name": name, "life": weibull(2, 1.5)} for name in "ABCDE"], structure={"needs": 1, "of": paths}
    )
    q = -np.expm1(-((np.array([1e-6, 1, 5]) / 2) ** 1.5))
    close(engine.solve(case, [1e-6, 1, 5]).curves["unreliability"], 2 * q**2 + 2 * q**3 - 5 * q**4 + 2 * q**5, 1e-12)


def test_an_interrupted_repair_resumes():
    # To a single crew that resumes, the work is the same in any order; one that restarted would be busier.
    units = [{"name": name, "life": exponential(0.5), "repair": fixed(1)} for name in "AB"]
    case = system(units=units, structure={"needs": "all", "of": ["A", "B"]}, crews=1)
    rng, down = np.random.default_rng(0), []
    for _ in range(100_000):  # busy periods, one event at a time
        left, length = [0.0, 0.0], 0.0
        left[rng.integers(2)] = 1.0
        while any(left):
            served = 0 if left[0] else 1
            other_fails = np.inf if left[1 - served] else rng.exponential(2)
            step = min(left[served], other_fails)
            left[served], length = left[served] - step, length + step
            left[1 - served] += step == other_fails
        down.append(length)
    result = engine.solve(case, [1])
    error = np.hypot(result.standard_errors["steady_unavailability"], stats.sem(down) / (1 + np.mean(down)) ** 2)
    close(result.measures["steady_unavailability"], np.mean(down) / (1 + np.mean(down)), 0, 4 * error)


def test_resting_units_in_series_for_any_lives():
    units = [
        {"name": "A", "life": weibull(10, 2), "repair": fixed(1)},
        {"name": "B", "life": gamma(3, 2), "repair": lognormal(1, 0.5)},
    ]
    result = engine.solve(system(units=units, structure={"needs": 2, "of": ["A", "B"]}, fail_while_down=False), [1])
    expected = 1 / (1 + 1 / (5 * np.sqrt(np.pi)) + np.exp(0.125) / 6)  # Barlow and Proschan
    close(result.measures["steady_availability"], expected, 0, 4 * result.standard_errors["steady_availability"])


def test_a_rare_solved_part_is_not_lost_beside_a_simulated_one():
    case = as_system(varied("shared-spare", a=weibull(1200, 3), c=exponential(1e-12)))
    rare = case.with_parameters(structure={"needs": 1, "of": [{"needs": 2, "of": ["Job A", "Job B", "D", "E"]}, "C"]})
    perfect = {("parameters", "units", n, "coverage"): 1 for n in (0, 1)}
    mixed, often = (
        engine.solve(rare.changed(perfect | {("parameters", "units", 3, "life", "rate"): r}), [800])
        for r in (1e-12, 1e3)
    )
    close(mixed.curves["unreliability"], 8e-10 * often.curves["unreliability"], 1e-6)
    assert 0 < mixed.standard_errors["mission_unreliability"] < 0.05 * mixed.measures["mission_unreliability"]


@pytest.mark.slow
def test_blended_errors_match_the_scatter_between_seeds():
    case = as_system(engine.example("shared-spare-weibull"))
    case = case.with_parameters(structure={"needs": 3, "of": ["Job A", "Job B", "C", "D", "E"]})
    results = [engine.solve(case, [800], runs=2000, seed=seed) for seed in range(150)]
    scatter = np.std([result.measures["mission_reliability"] for result in results], ddof=1)
    close(np.mean([result.standard_errors["mission_reliability"] for result in results]), scatter, 0.2)


def test_too_few_failures_give_a_bound():
    result = engine.solve(
        engine.example("system-repaired").changed({("mission_time",): 0.01}), [0.01], "simulation", 5000
    )
    assert measure_text(result, "mission_unreliability") == "< 0.00074"
    assert "upper bound" in result.warnings[0]


@pytest.mark.slow
def test_a_chain_past_its_size_is_simulated_and_says_so(monkeypatch):
    case = engine.example("system-pool")
    exact = engine.solve(case, [8760])
    monkeypatch.setattr(state_space, "MOST_STATES", 2)
    result = engine.solve(case, [8760], runs=5000)
    assert result.method == "rare_event_simulation"
    assert "would pass 2 states" in result.warnings[0]
    close(result.measures["mttf"], exact.measures["mttf"], 0, 4 * result.standard_errors["mttf"])


@pytest.mark.parametrize(
    ("path", "value", "message"),
    [
        (
            ("positions", 0, "units", 1),
            "Spare pmup",
            r"positions\[0\].units\[1\]: unknown unit 'Spare pmup'; did you mean 'Spare pump'",
        ),
        (("units", 1, "name"), "Pump A", "'Pump A' is used twice"),
        (("positions", 1, "name"), "Valve A", "'Valve A' is used twice"),
        (("positions", 1, "units"), ["Pump A", "Pump B"], "'Pump A' starts in two positions"),
        (("positions", 1, "units"), ["Pump B", "Pump B"], "listed twice"),
        (("structure", "of", 0, "needs"), 3, r"structure.of\[0\].needs: a group needs 3 of its members but has only 2"),
        (("structure", "of", 0, "of", 1), "Valve C", r"structure.of\[0\].of\[1\]: unknown position or unit"),
        (("structure", "of", 0, "of"), ["Train A"], "nothing uses the unit 'Valve A'"),
        (("structure", "needs"), "most", "whole number"),
        (("structure",), 7, "structure: must be"),
        (("units", 0, "standby_life"), exponential(1), "not both"),
    ],
    ids=range(11),
)
def test_mistakes_are_named(path, value, message):
    with pytest.raises(engine.InputError, match=message):
        engine.example("system-trains").changed({("parameters", *path): value})


def test_a_system_on_its_way_to_staying_down_gets_no_simulated_long_run():
    units = [{"name": name, "life": exponential(0.3), "repair": exponential(1.5)} for name in "ABC"]
    positions = [{"name": name, "units": [*listed]} for name, listed in (("P", "A"), ("Q", "BAC"), ("R", "C"))]
    structure = {"needs": 2, "of": ["R", {"needs": 1, "of": ["Q", "P"]}]}  # once Q has taken C, R stays empty
    case = system(units=units, positions=positions, structure=structure, fail_while_down=False)
    assert engine.solve(case, [1]).measures["steady_unavailability"] == 1
    simulated = engine.solve(case, [1], "simulation", 4000, seed=11)
    assert simulated.measures.get("mean_outage") is None
    assert any("down for good" in warning for warning in simulated.warnings)
