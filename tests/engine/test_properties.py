"""Over each model's whole declared range: a right answer, a stated loss of accuracy, or a clear refusal."""

import json

import numpy as np
import pytest
from hypothesis import given, settings

import engine
from engine.measures import MEASURES
from engine.models import MODELS
from engine.parameters import Kind
from tests.strategies import scenarios
from tests.support import close

RUNS = 300


def solved(scenario, times=None):
    try:
        return engine.solve(scenario, times, runs=RUNS)
    except engine.LimitError:
        return None


def check(scenario):
    result = solved(scenario)
    if result is None:
        return
    json.dumps(result.to_mapping(), allow_nan=False)
    curves, states = result.curves, np.array(list(result.states.values()))
    for chances in (states, *(curves[name] for name in curves if name.endswith("ability"))):
        assert ((chances >= 0) & (chances <= 1)).all()
    for name, value in result.measures.items():
        assert (
            value is None
            or name == "profit_rate"
            or 0 <= value <= (1 if MEASURES[name].kind is Kind.PROBABILITY else np.inf)
        )
    assert not (curves["hazard"] < 0).any()
    if any("did not reach" in warning for warning in result.warnings):
        return
    close(states.sum(axis=0), 1, 1e-6)
    close(curves["reliability"] + curves["unreliability"], 1, 1e-9)
    assert (np.diff(curves["reliability"]) <= 1e-15).all()
    if "availability" in curves:
        assert (curves["availability"] >= curves["reliability"] - 1e-15).all()
    if result.standard_errors:
        return
    if (mttf := result.measures["mttf"]) is not None:  # R never rises, so no rectangle under it is larger
        assert (result.times * curves["reliability"]).max() <= mttf * (1 + 1e-4)
    try:
        rescaled = solved(scenario.rescaled(3600), 3600 * result.times[::40])
    except ValueError:  # out of the declared range
        return
    if rescaled and rescaled.warnings == result.warnings:
        rtol = 3e-4 if result.method == "two_clock" else 1e-5
        close(rescaled.curves["unreliability"], curves["unreliability"][::40], rtol, 1e-18)
        if mttf is not None:
            close(rescaled.measures["mttf"], 3600 * mttf, rtol)


@pytest.mark.parametrize("decades", [2, None], ids=["everyday", "whole range"])
@pytest.mark.parametrize("model", MODELS)
def test_any_scenario(model, decades):
    settings(max_examples=20)(given(scenarios(model, decades))(check))()
