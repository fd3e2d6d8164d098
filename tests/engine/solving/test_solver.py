"""What holds for every example of every model."""

import json
import pickle

import numpy as np
import pytest

import engine
from engine.models import MODELS
from engine.schema.measures import MEASURES
from tests.support import assert_simulation_agrees, close

LEVELS = np.array([0.99, 0.9, 0.5, 0.3])
SOLVED = [name for name, scenario in engine.examples().items() if "simulation" not in engine.methods(scenario)[0]]


@pytest.mark.parametrize("name", SOLVED)
def test_a_result_is_consistent_with_itself(name):
    scenario = engine.example(name)
    result = engine.solve(scenario)
    assert len(result.times) == 400
    assert scenario.mission_time in result.times
    close(sum(result.states.values()), 1, 1e-7)
    json.dumps(result.to_mapping(), allow_nan=False)

    lives = [result.measures["b1"], result.measures["b10"], result.measures["median"], result.life_at(0.3)]
    # Reliability may jump at a test, so each level need only lie between the two sides.
    before, after = (engine.solve(scenario, np.multiply(lives, f)).curves["reliability"] for f in (1 - 1e-7, 1 + 1e-7))
    assert (before >= LEVELS).all()
    assert (after <= LEVELS).all()
    close(result.measures["iqr"], result.life_at(0.25) - result.life_at(0.75), 1e-6)

    # Between two tests, where there are any.
    middle = 0.3007 * scenario.mission_time if MODELS[scenario.model].tests(scenario.parameters) else lives[1]
    around = engine.solve(scenario, middle * np.array([0.999, 1, 1.001]))
    slope = np.diff(around.curves["unreliability"][::2]) / np.diff(around.times[::2])
    close(around.curves["density"][1], slope, 1e-4)
    close(around.curves["hazard"][1], slope / around.curves["reliability"][1], 1e-4)


@pytest.mark.parametrize("name", SOLVED)
@pytest.mark.parametrize("factor", [1e-7, 1e9])
def test_the_time_unit_changes_nothing(name, factor):
    scenario = engine.example(name)
    result, scaled = engine.solve(scenario), engine.solve(scenario.rescaled(factor))
    for key, value in result.measures.items():
        close(scaled.measures[key], value * factor ** MEASURES[key].kind.time_power, 1e-6)


@pytest.mark.slow
@pytest.mark.parametrize("name", SOLVED)
def test_simulation_agrees(name):
    assert_simulation_agrees(engine.example(name), runs=20_000)


def test_times_may_come_in_any_order_and_repeat():
    scenario = engine.example("shared-spare-weibull")
    for method in engine.methods(scenario):
        mixed = engine.solve(scenario, [900, 0, 300, 900], method).curves["reliability"]
        close(mixed[[1, 2, 0]], engine.solve(scenario, [0, 300, 900], method).curves["reliability"], 1e-12)
        assert mixed[0] == mixed[3]


@pytest.mark.parametrize(
    "arguments",
    [{"times": [-1]}, {"times": []}, {"times": [np.nan]}, {"times": "x"}, {"method": "ode"}, {"runs": 0}, {"seed": -1}],
)
def test_bad_arguments_are_named(arguments):
    with pytest.raises(engine.InputError, match=f"(?i){next(iter(arguments))}"):
        engine.solve(engine.example("shared-spare"), **arguments)


@pytest.mark.parametrize("name", ["shared-spare", "aging-overhaul", "system-pool", "system-repaired"])
def test_a_result_can_be_pickled_and_printed(name):
    result = engine.solve(engine.example(name), runs=2000)
    copy = pickle.loads(pickle.dumps(result))
    assert copy.to_mapping() == result.to_mapping()
    assert copy.life_at(0.8) == result.life_at(0.8) > 0
    assert result.method in repr(result)
    assert len(repr(result)) < 200


@pytest.mark.parametrize(
    "call",
    [
        lambda case: engine.methods(case.to_mapping()),
        lambda case: engine.solve(case, method=["ode"]),
        lambda case: engine.solve(case, progress=3),
        lambda case: engine.solve(case, [1]).life_at("half"),
        lambda case: engine.solve(case, [1]).life_at(None),
    ],
)
def test_arguments_of_the_wrong_type_are_input_errors(call):
    with pytest.raises(engine.InputError):
        call(engine.example("shared-spare"))


@pytest.mark.parametrize("name", ["k-out-of-n", "switch-reboot-servers", "aging-2", "system-pumps", "system-pool"])
def test_progress_can_stop_a_solve_that_simulates_nothing(name):
    def stop(share):
        raise TimeoutError

    with pytest.raises(TimeoutError):
        engine.solve(engine.example(name), progress=stop)
    assert not engine.solve(engine.example(name)).standard_errors
