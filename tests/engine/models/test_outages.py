"""Mean unavailability, outages and their length, in the repaired models of the papers."""

import numpy as np
import pytest
from scipy import integrate, linalg

import engine
from tests.support import assert_simulation_agrees, close, exponential, scenario, varied

NAMES = ("mean_unavailability", "expected_outages", "outage_frequency", "mean_outage")


def figures(case, **options):
    measures = engine.solve(case, **options).measures
    return [measures[name] for name in NAMES]


def test_one_repaired_unit_in_closed_form():
    rate, repair, mission = 1e-3, 0.05, 300
    unit = {"name": "A", "life": exponential(rate), "repair": exponential(repair)}
    total = rate + repair
    down = rate / total * (1 + np.expm1(-total * mission) / (total * mission))
    expected = [down, rate * mission * (1 - down), rate * repair / total, 1 / repair]
    close(figures(scenario("system", mission, units=[unit], structure="A")), expected, 1e-10)


def test_the_switch_model_against_its_generator():
    case = varied("switch-reboot", unit_repair=exponential(0.4), switch_repair=exponential(0.9))
    rates, _ = case.parameters.process().markov_rates()
    generator, up = rates - np.diag(rates.sum(axis=1)), np.isin(range(11), (0, 1, 3))
    stays = linalg.expm(np.block([[generator, np.eye(11)], [np.zeros((11, 22))]]) * case.mission_time)[0, 11:]
    shares, exits = linalg.null_space(generator.T)[:, 0], rates[up][:, ~up].sum(axis=1)
    frequency = shares[up] @ exits / shares.sum()
    down = stays[~up].sum() / case.mission_time
    expected = [down, stays[up] @ exits, frequency, shares[~up].sum() / shares.sum() / frequency]
    close(figures(case), expected, 1e-8)
    close(figures(case, method="renewal_equations"), expected, 1e-6)


def repaired_examples():
    cases = [engine.example(key) for key in engine.examples() if key.startswith(("k-out-of-n", "switch-reboot"))]
    return [pytest.param(case, id=case.name) for case in cases if "availability" in engine.solve(case, [1]).curves]


@pytest.mark.parametrize("case", repaired_examples())
def test_the_mean_unavailability_is_that_of_the_curve(case):
    roots = np.linspace(0, 1, 2001)
    result = engine.solve(case, case.mission_time * roots**2)
    mean = integrate.simpson(2 * roots * result.curves["unavailability"], x=roots)
    close(result.measures["mean_unavailability"], mean, 1e-6)


@pytest.mark.slow
@pytest.mark.parametrize("case", repaired_examples())
def test_outages_agree_with_the_simulation(case):
    longer = case.changed({("mission_time",): engine.solve(case).measures["b10"]})
    assert assert_simulation_agrees(longer, 5000, [longer.mission_time]).measures["expected_outages"] > 0.08
