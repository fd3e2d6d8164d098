"""Whatever a caller passes, the public functions give a scenario or an InputError that names the cause."""

import copy
import io
import pickle
from decimal import Decimal
from fractions import Fraction
from pathlib import Path
from types import MappingProxyType

import numpy as np
import pytest

import engine
from engine.life_data import Question
from tests.support import exponential, mixture

P = "parameters"
SPARE, PUMPS = engine.example("shared-spare"), engine.example("system-pumps")
MIXED = SPARE.changed({(P, "a"): mixture([0.2, 0.2, 0.6], *[exponential(1)] * 3)})
ODD = [
    *(None, True, 0, -1, 1.5, 5e-324, 1e308, float("nan"), float("inf"), 1j, 10**400, Decimal("NaN"), Fraction(1, 3)),
    *("", "x", "\ud800", "a\nb", b"\xff", bytearray(b"{"), memoryview(b"{}"), Path("case.json"), io.StringIO("{}")),
    *((), [], {}, set(), [[]], (None,), {0: 10**400}, {1: 2}, {(): 1}, {"family": []}, {"kind": {}}),
    *(np.eye(3), np.array([]), np.array("all"), np.int64(2), {"family": np.eye(2)}, object(), dict, iter([]), SPARE),
]


def outcome(call, *arguments):
    try:
        return type(call(*arguments))
    except engine.InputError as error:
        assert error.reason and "\n" not in str(error) and len(str(error)) < 500
        return engine.InputError


def paths(data, path=()):
    if isinstance(data, dict | list):
        for key in data if isinstance(data, dict) else range(len(data)):
            yield (*path, key)
            yield from paths(data[key], (*path, key))


@pytest.mark.parametrize(
    "call",
    [
        engine.example,
        engine.parse_scenario,
        engine.read_scenario,
        SPARE.changed,
        SPARE.rescaled,
        lambda odd: engine.read_scenario("toplevel A; A lambda=1;", odd),
        lambda odd: SPARE.with_parameters(self=odd),
        lambda odd: MIXED.changed({(P, "a", "weights"): odd, (P, "a", "weights", 0): 0.5}),
        lambda odd: MIXED.changed({(P, "a", "weights"): [odd, odd], (P, "a", "weights", 0): 0.5}),
    ],
    ids=range(9),
)
def test_any_argument(call):
    assert {outcome(call, odd) for odd in [*ODD, [10**5000], {10**5000: 1}]} - {engine.Scenario} == {engine.InputError}


@pytest.mark.slow
@pytest.mark.parametrize("name", ["shared-spare", "k-out-of-n", "switch-reboot", "aging-2", "system-voting", "mixed"])
def test_any_value_and_any_step_at_any_path(name):
    case = MIXED if name == "mixed" else engine.example(name)
    steps = [None, True, -1, 99, 1.5, 10**5000, "x", "\ud800", b"x", (), np.int64(0)]
    changes = [{path: odd} for path in paths(case.to_mapping()) for odd in ODD]
    changes += [{(*path, step, *end): 1} for path in paths(case.to_mapping()) for step in steps for end in ((), ("x",))]
    assert {outcome(case.changed, each) for each in changes} == {engine.Scenario, engine.InputError}


@pytest.mark.parametrize(
    ("case", "path", "message"),
    [
        (SPARE, ("paramters", "a", "rate"), "paramters: unknown key; did you mean 'parameters'?"),
        (SPARE, (P, "coverag", "c"), "parameters.coverag: unknown key; did you mean 'coverage'?"),
        (SPARE, (P, "a", "rat"), "parameters.a.rat: unknown key; did you mean 'rate'?"),
        (SPARE, (P, 0), "parameters: has no key 0; expected one of: coverage, a"),
        (SPARE, ("mission_time", "value"), "mission_time: is 800.0, which has no 'value'"),
        (SPARE, "mission_time", "a path must be a tuple of keys"),
        (SPARE, (), "a path must be a tuple of keys"),
        (PUMPS, (P, "units", 99, "dormancy"), "parameters.units: has no item 99; expected an index from 0 to"),
        (PUMPS, (P, "units", "0", "dormancy"), "parameters.units: has no item '0'"),
        (PUMPS, (P, "units", 0, "standby_life", "rate"), "parameters.units[0].standby_life: is null"),
        (MIXED, (P, "a", "weights", 0), "parameters.a.weights[0]: Share must be a number from 0 to 1, not 2"),
    ],
    ids=range(11),
)
def test_a_wrong_path_is_named(case, path, message):
    with pytest.raises(engine.InputError) as caught:
        case.changed({path: 2})
    assert str(caught.value).startswith(message)


@pytest.mark.parametrize("factor", [-1, 0, float("nan"), 1e-320, "2", None])
def test_a_wrong_factor_is_named(factor):
    with pytest.raises(engine.InputError, match="The factor must be a number from"):
        SPARE.rescaled(factor)


def test_rescaling_out_of_range_names_the_field():
    with pytest.raises(engine.InputError, match=r"after rescaling by 1e\+40") as caught:
        SPARE.rescaled(1e40)
    assert caught.value.path == ("mission_time",)


@pytest.mark.parametrize("factor", [2, np.int64(2), np.float32(2), np.array(2.0), Fraction(2)], ids=repr)
def test_any_kind_of_number_rescales(factor):
    assert SPARE.rescaled(factor) == SPARE.rescaled(2.0) != SPARE


def test_an_index_may_be_negative_or_numpys():
    last = len(PUMPS.parameters.units) - 1
    changed = [PUMPS.changed({(P, "units", index, "life"): exponential(7)}) for index in (last, -1, np.int64(last))]
    assert changed[0] == changed[1] == changed[2] != PUMPS
    assert MIXED.changed({(P, "a", "weights", -1): 0.2}).parameters.a.weights == pytest.approx((0.4, 0.4, 0.2))


def test_a_change_may_add_a_key_and_leaves_the_callers_data_alone():
    life = {"family": "weibull", "scale": 5}
    changed = SPARE.changed(MappingProxyType({(P, "a"): life, (P, "a", "shape"): 2}))
    assert changed.parameters.a.shape == 2
    assert life == {"family": "weibull", "scale": 5}


def test_without_a_function_the_notes_are_python_warnings():
    with pytest.warns(UserWarning, match="nothing under the top level uses"):
        engine.read_scenario("toplevel A; A lambda=1; Unused lambda=1;", None)


@pytest.mark.parametrize(
    "error",
    [engine.InputError("is wrong", (P, 0)), engine.LimitError("is large", (P,)), Question("which?", "sheet")],
    ids=lambda error: type(error).__name__,
)
def test_errors_cross_between_processes(error):
    for again in (pickle.loads(pickle.dumps(error)), copy.deepcopy(error)):
        assert (type(again), str(again), vars(again)) == (type(error), str(error), vars(error))


@pytest.mark.parametrize("name", engine.examples())
def test_a_scenario_crosses_between_processes_after_it_is_solved(name):
    case = engine.example(name)
    engine.solve(case, [1], runs=100)
    again = pickle.loads(pickle.dumps(case))
    assert again == case == engine.example(name)
    assert hash(again) == hash(case)
