"""An optional check against Storm: `make peers`."""

import math
from itertools import count, islice

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import engine
from engine.formats.galileo.writing import to_galileo
from tests.engine.formats.test_galileo import (
    ODD_NAMES,
    REPEATED_VOTE,
    fault_trees,
    in_series,
    pair,
    plain_units,
    read,
    with_short_standby_life,
)
from tests.random_trees import random_tree
from tests.strategies import labels, systems
from tests.support import close, scenario

storm = pytest.importorskip("benchmarks.storm", reason="stormpy is an optional extra")
pytestmark = pytest.mark.filterwarnings("ignore:.*DFT has modeling issue")  # a spare that also feeds a gate


def in_storm(tree):
    with storm.saved(tree) as file:
        return storm.analyse(file, 0.7)


def assert_storm_agrees(case):
    ours = engine.solve(case, [0.7])
    close(in_storm(to_galileo(case)), [ours.curves["unreliability"][0], ours.measures["mttf"]], 1e-5)


@settings(max_examples=300)
@given(fault_trees)
def test_storm_agrees_on_random_systems(case):
    assert_storm_agrees(case)


@settings(max_examples=300)
@given(systems(plain_units, st.just(0)))
def test_and_where_a_spare_also_feeds_a_gate_or_starts_in_another_position(parameters):
    positions = [position | {"switch_failure": 0} for position in parameters["positions"]]
    assert_storm_agrees(scenario("system", 1, **parameters | {"positions": positions}))


@pytest.mark.parametrize("name", ODD_NAMES, ids=ascii)
def test_storm_reads_an_odd_name(name):
    assert_storm_agrees(in_series([name, "First", "Second"]))
    assert_storm_agrees(in_series(["Position", "First", name]))


@settings(max_examples=200)
@given(st.lists(st.sampled_from(ODD_NAMES) | labels.filter(str.strip), min_size=3, max_size=8, unique=True))
def test_storm_keeps_any_names_apart(names):
    assert_storm_agrees(in_series(names))


def test_storm_reads_a_short_life_in_standby_that_has_no_effect():
    assert_storm_agrees(with_short_standby_life("A"))


@pytest.mark.parametrize("dorm", ["", "dorm=0", "dorm=0.5", "dorm=1"])
@pytest.mark.parametrize("gate", ["csp", "wsp", "hsp"])
def test_we_say_that_storm_differs_just_where_it_does(gate, dorm):
    mttf, notes = read(pair(gate, dorm))
    close(in_storm(pair(gate, dorm))[1], 1.5 if "Storm takes it as hot" in notes else mttf, 1e-6)


def test_storm_reads_our_way_of_saving_a_repeated_vote():
    assert_storm_agrees(engine.read_scenario(REPEATED_VOTE, [].append))


def test_what_our_other_warnings_say_of_storm_is_true():
    close(in_storm("toplevel 5;\n5 lambda=0.25;\n")[1], 1 / 0.2, 1e-6)
    assert in_storm(REPEATED_VOTE)[1] != pytest.approx(read(REPEATED_VOTE)[0], rel=0.01)
    with pytest.raises(Exception, match="Dormancy factor 2"):
        in_storm(pair("wsp", "dorm=2"))


def extremes_in_storm(tree):
    with storm.saved(tree) as file:
        return storm.extremes(file, 0.7)


def trees_that_both_read():
    """Less those that we refuse by name, or of which we warn that Storm differs."""
    for seed in count():
        tree, notes = random_tree(seed), []
        try:
            case, theirs = engine.read_scenario(tree, notes.append), extremes_in_storm(tree)
        except (engine.InputError, RuntimeError, storm.stormpy.exceptions.StormError):
            continue
        if not any("Storm can give other figures" in note for note in notes):
            yield seed, case, theirs


def test_storm_agrees_on_1000_dynamic_trees_in_both_directions():
    for seed, case, theirs in islice(trees_that_both_read(), 1000):
        result = engine.solve(case, [0.7])
        ours = {"unreliability": result.curves["unreliability"][0], "mttf": result.measures["mttf"] or math.inf}
        if result.measures["mttf"] == 0:
            ours["mttf"] = 0
        for least, most in (theirs, extremes_in_storm(to_galileo(case))):
            for (name, value), low, high in zip(ours.items(), least, most, strict=True):
                slack = 4.5 * float(np.max(result.standard_errors.get(name, 0))) + 1e-6
                assert low * (1 - 1e-5) - slack <= value <= high * (1 + 1e-5) + slack, (seed, name)
        if theirs[0][0] != pytest.approx(theirs[1][0], abs=1e-6):
            assert any("their order may matter" in warning for warning in result.warnings), seed
