"""An optional check against Storm: `make peers`."""

import pytest
from hypothesis import given, settings

import engine
from engine.galileo import to_galileo
from tests.engine.test_galileo import fault_trees
from tests.support import close

storm = pytest.importorskip("benchmarks.storm", reason="stormpy is an optional extra")


@settings(max_examples=300)
@given(fault_trees)
def test_storm_agrees_on_random_systems(case):
    ours = engine.solve(case, [0.7])
    with storm.saved(to_galileo(case)) as file:
        theirs = storm.analyse(file, 0.7)
    close(theirs, [ours.curves["unreliability"][0], ours.measures["mttf"]], 1e-5)
