import json

import numpy as np
import pytest
from scipy import integrate, stats

import engine
from benchmarks.fault_trees import STANDARD
from engine.formats.links import from_link
from engine.models.system.exact import state_space
from engine.models.system.simulation import long_run
from tests.random_plants import random_plant
from tests.random_trees import readable_trees
from tests.support import DATA, assert_simulation_agrees, close, exponential, lognormal, scenario, weibull

TIMES = [0.3, 1.1, 2.7]


def unit(name, life, **more):
    return {"name": name, "life": life, **more}


def cooled_pump(rate, probability, repair):
    units = [unit(name, exponential(rate), repair=repair) for name in ("Pump", "Cooler")]
    dependency = {"trigger": "Cooler", "units": ["Pump"], "probability": probability}
    return scenario("system", 100, units=units, structure="Pump", dependencies=[dependency])


def test_a_dependent_needs_a_repair_of_its_own():
    a, mu, p = 0.02, 0.5, 0.4
    # Both up; the pump down; the cooler down; both down.
    rates = np.array([[0, a, a * (1 - p), a * p], [mu, 0, 0, a], [mu, 0, 0, a], [0, mu, mu, 0]])
    equations = np.vstack([(rates - np.diag(rates.sum(axis=1))).T, np.ones(4)])
    steady = np.linalg.lstsq(equations, np.eye(5)[4], rcond=None)[0]
    result = engine.solve(cooled_pump(a, p, exponential(mu)))
    close(result.measures["steady_unavailability"], steady[1] + steady[3], 1e-9)
    assert "even while 'Cooler' is still down" in result.warnings[0]


@pytest.mark.slow
def test_a_rare_outage_through_a_dependency_is_estimated():
    """To first order, each failure of the pump, its own or passed on, lasts one mean repair."""
    result = engine.solve(cooled_pump(1e-8, 0.4, lognormal(5, 1)))
    expected = 1.4e-8 * 5 * np.exp(0.5)
    assert result.method != "simulation"
    close(
        result.measures["steady_unavailability"], expected, 1e-4, 4.5 * result.standard_errors["steady_unavailability"]
    )


def test_order_works_with_any_lives():
    first, second = stats.weibull_min(2, scale=1), stats.lognorm(0.5, scale=1.2)
    units = [unit("A", weibull(1, 2)), unit("B", lognormal(1.2, 0.5))]
    result = engine.solve(
        scenario("system", 1.5, units=units, structure={"needs": 1, "of": ["A", "B"], "order": "in_turn"}), runs=40_000
    )
    for name, end in (("mission_unreliability", 1.5), ("ever_fails", np.inf)):
        expected = integrate.quad(lambda t: first.cdf(t) * second.pdf(t), 0, end)[0]
        close(result.measures[name], expected, 0, 4.5 * result.standard_errors[name])
    assert result.measures["mttf"] is None and "mean life is infinite" in " ".join(result.warnings)


def test_order_with_repair_is_refused_by_name():
    units = [unit("A", exponential(1)), unit("B", exponential(1), repair=exponential(5))]
    with pytest.raises(engine.InputError, match="only for units with no repair, and 'B' has one"):
        scenario("system", 1, units=units, structure={"needs": 1, "of": ["A", "B"], "order": "first"})


@pytest.mark.slow
def test_chain_and_simulation_agree_on_random_trees():
    for _, case in readable_trees(40):
        if not engine.solve(case, [1]).standard_errors:
            assert_simulation_agrees(case, 5000, TIMES)


@pytest.mark.slow
@pytest.mark.parametrize("seed", [1, 2, 3, 4, 5, 6, 7, 8, 9, 11, 12, 13])
def test_chain_and_simulation_agree_on_a_random_plant_with_a_dependency(seed, monkeypatch):
    monkeypatch.setattr(long_run, "MOST_EVENTS", 1)
    case = random_plant(seed)
    trigger, *others = np.random.default_rng(seed).permutation([each.name for each in case.parameters.units]).tolist()
    dependency = {"trigger": trigger, "units": others[:2], "probability": (1, 0.6)[seed % 2]}
    assert_simulation_agrees(case.with_parameters(dependencies=[dependency]), 6000, TIMES)


@pytest.mark.slow
def test_merging_states_changes_no_figure(monkeypatch):
    cases = [case for _, case in readable_trees(60)] + [engine.read_scenario(STANDARD["CPS"])]
    merged = [engine.solve(case, TIMES) for case in cases]
    for name in ("Moot", "Symmetry"):
        monkeypatch.setattr(state_space, name, lambda *_: None)
    for case, result in zip(cases, merged, strict=True):
        if not (whole := engine.solve(case, TIMES, runs=100)).standard_errors:
            close(list(result.states.values()), list(whole.states.values()), 1e-9, 1e-14)


def test_a_frozen_file_and_link_with_dependencies_and_order_still_open_whole():
    stored = json.loads((DATA / "format-1" / "system-dynamic.json").read_text())
    frozen = json.loads((DATA / "format-1" / "system-dynamic.link.json").read_text())
    assert from_link(frozen["link"]).scenario.to_mapping() == stored
    close(engine.solve(engine.parse_scenario(stored)).measures["mttf"], frozen["mttf"], 1e-6)
