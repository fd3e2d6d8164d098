import pytest

import engine
from engine.analysis.gauge import Gauge
from engine.analysis.goal_seek import goal_seek
from engine.analysis.inputs import input_at
from tests.support import close


def seek(name, measure, target, *path):
    case = engine.example(name)
    number = input_at(case, ("parameters", *path))
    goal = goal_seek(Gauge(case, measure), number, target)
    return goal, engine.solve(case.changed({number.path: goal.value}), [1]).measures[measure]


@pytest.mark.parametrize(
    ("name", "measure", "target", "path"),
    [
        ("shared-spare", "mission_reliability", 0.78, ("coverage", "c")),
        ("shared-spare", "mission_reliability", 0.7, ("coverage", "c")),
        ("shared-spare-weibull", "b10", 560, ("b", "scale")),
        ("series-coverage-control-loop", "mttf", 140_000, ("subsystems", 2, "standby_rate")),
        ("k-out-of-n-diesels", "steady_availability", 0.9999999, ("common_cause_rate",)),
        ("switch-reboot", "profit_rate", 800, ("unit_rate",)),
        ("aging-2", "mission_reliability", 0.98, ("switch_failure",)),
    ],
)
def test_the_answer_put_back_just_meets_the_target(name, measure, target, path):
    goal, achieved = seek(name, measure, target, *path)
    assert goal.reached
    assert achieved >= target
    close(achieved, target, 1e-4)


def test_a_ceiling():
    goal, achieved = seek("switch-reboot", "steady_unavailability", 0.15, "coverage")
    assert goal.reached
    assert 0.1499 < achieved <= 0.15


def test_the_fewest_units_that_do():
    goal, achieved = seek("k-out-of-n-diesels", "mttf", 1e8, "s")
    fewer = engine.example("k-out-of-n-diesels").with_parameters(s=goal.value - 1)
    assert goal.reached == (achieved >= 1e8)
    assert engine.solve(fewer).measures["mttf"] < max(achieved, 1e8)


def test_out_of_reach_gives_the_best():
    goal, achieved = seek("shared-spare", "mission_reliability", 0.9, "coverage", "c")
    assert (goal.reached, goal.value) == (False, 1)
    close(achieved, 0.7998247183, 1e-8)
    assert "cannot be reached" in goal.finding
    assert "0.7998" in goal.finding


def test_a_simulated_goal_states_its_error():
    goal, achieved = seek("aging-overhaul", "mttf", 4200, "switch_failure")
    close(achieved, 4200, 0, 4 * goal.reading.error)
    assert "±" in goal.finding


def test_an_impossible_target_is_refused():
    with pytest.raises(engine.InputError, match="above 0 and below 1"):
        seek("shared-spare", "mission_reliability", 78, "coverage", "c")
