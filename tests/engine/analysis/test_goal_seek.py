import math

import pytest
from scipy.optimize import brentq

import engine
from engine.analysis.evaluator import Evaluator
from engine.analysis.goal_seek import goal_seek
from engine.analysis.inputs import input_at
from engine.presentation.goal_seek import goal_finding
from engine.presentation.wording import Wording
from tests.support import close, fault

SHAPE = ("units", 0, "life", "shape")


def seek(case, measure, target, *path):
    """The goal, its sentence, and the measure with the answer put back."""
    case = engine.example(case) if isinstance(case, str) else case
    number = input_at(case, ("parameters", *path))
    goal = goal_seek(Evaluator(case, measure), number, target)
    achieved = engine.solve(case.changed({number.path: goal.value}), [1]).measures[measure]
    return goal, goal_finding(Wording(measure, case.time_unit), goal), achieved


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
    goal, _, achieved = seek(name, measure, target, *path)
    assert goal.reached
    assert achieved >= target
    close(achieved, target, 1e-4)


def test_a_ceiling():
    goal, _, achieved = seek("switch-reboot", "steady_unavailability", 0.15, "coverage")
    assert goal.reached
    assert 0.1499 < achieved <= 0.15


def test_the_fewest_units_that_do():
    goal, _, achieved = seek("k-out-of-n-diesels", "mttf", 1e8, "s")
    fewer = engine.example("k-out-of-n-diesels").with_parameters(s=goal.value - 1)
    assert goal.reached == (achieved >= 1e8)
    assert engine.solve(fewer).measures["mttf"] < max(achieved, 1e8)


def test_out_of_reach_gives_the_best():
    goal, finding, achieved = seek("shared-spare", "mission_reliability", 0.9, "coverage", "c")
    assert (goal.reached, goal.value) == (False, 1)
    close(achieved, 0.7998247183, 1e-8)
    assert "cannot be reached" in finding
    assert "0.7998" in finding


def test_a_simulated_goal_is_surely_met_and_states_its_error():
    goal, finding, achieved = seek("aging-overhaul", "mttf", 4200, "switch_failure")
    assert achieved > 4200
    close(achieved, goal.figure.value, 0, 4 * goal.figure.error)
    close(goal.figure.value, 4200, 0, 4 * goal.figure.error)
    assert "±" in finding


@pytest.mark.usefixtures("plain_only")
def test_no_failure_seen_does_not_meet_a_target_that_the_runs_cannot_resolve():
    case = fault("goal-false-met")  # its failure chance is 4.8e-5
    goal = goal_seek(Evaluator(case, "mission_unreliability"), input_at(case, ("mission_time",)), 1e-5)
    assert (goal.met_now, goal.reached) == (None, None)
    assert goal.now.low < 4.8e-5 < goal.now.high
    assert "cannot tell whether Mission failure chance ≤ 1e-5 is met" in goal_finding(
        Wording("mission_unreliability", "h"), goal
    )


@pytest.mark.usefixtures("no_regeneration")
def test_rare_events_resolve_that_target():
    case = fault("goal-false-met")  # its failure chance is 4.807e-5, and grows in step with the mission
    goal = goal_seek(Evaluator(case, "mission_unreliability"), input_at(case, ("mission_time",)), 1e-5)
    assert (goal.met_now, goal.reached) == (False, True)
    close(goal.value, 8760 / 4.807, 0.1)


@pytest.mark.parametrize("target", [887, 885.7])
def test_a_dip_between_the_values_scanned_is_found(target):
    goal, finding, _ = seek(fault("goal-misses-dip"), "mttf", target, *SHAPE)
    close(goal.value, brentq(lambda shape: 1000 * math.gamma(1 + 1 / shape) - target, 1, 2.166), 1e-4)
    assert "stays met as far up as" in finding


def test_a_dip_that_stays_above_the_target_is_no_limit():
    goal, finding, _ = seek(fault("goal-misses-dip"), "mttf", 885.5, *SHAPE)  # the least mean is 885.6
    assert (goal.span.low, goal.span.high) == (0.1, 200)
    assert "at every value tried" in finding


def test_from_inside_a_dip_the_nearer_way_out_is_given():
    case = fault("goal-misses-dip").changed({("parameters", *SHAPE): 2.2})
    goal, finding, achieved = seek(case, "mttf", 886, *SHAPE)
    assert goal.met_now is False
    assert achieved >= 886
    close(goal.value, brentq(lambda shape: 1000 * math.gamma(1 + 1 / shape) - 886, 2.2, 3), 1e-4)  # not 2.03
    assert "needs" in finding


def test_an_impossible_target_is_refused():
    with pytest.raises(engine.InputError, match="above 0 and below 1"):
        seek("shared-spare", "mission_reliability", 78, "coverage", "c")
