"""Over each model's whole declared range: a right answer, a stated loss of accuracy, or a clear refusal."""

import json
from collections import Counter
from contextlib import suppress

import numpy as np
import pytest
from hypothesis import given, settings

import engine
from engine.models import MODELS
from engine.schema.measures import MEASURES
from engine.schema.parameters import Kind
from tests.strategies import scenarios
from tests.support import close, thorough

pytestmark = pytest.mark.slow

RUNS, DRAWS = 300, 20
SELDOM_SIMULATED = ("shared_spare", "series_coverage", "k_out_of_n")  # held to a stricter bound than other models


def check_ranges(result):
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


def check_laws(result):
    curves = result.curves
    close(np.sum(list(result.states.values()), axis=0), 1, 1e-6)
    close(curves["reliability"] + curves["unreliability"], 1, 1e-9)
    assert (np.diff(curves["reliability"]) <= 1e-15).all()
    if "availability" in curves:
        assert (curves["availability"] >= curves["reliability"] - 1e-15).all()
    if not result.standard_errors and (mttf := result.measures["mttf"]) is not None:
        # R never rises, so no rectangle under it is larger.
        assert (result.times * curves["reliability"]).max() <= mttf * (1 + 1e-4)


def is_less_accurate(result):
    return any("did not reach" in warning for warning in result.warnings)


def in_another_unit(scenario):
    """The factor and the scenario, or None where inputs lie at both ends of their range."""
    for factor in (3600, 1 / 3600):
        with suppress(engine.InputError):
            return factor, scenario.rescaled(factor)
    return None


def check_another_time_unit(scenario, result):
    if (found := in_another_unit(scenario)) is None:
        return "fits no other unit"
    factor, other = found
    try:
        rescaled = engine.solve(other, factor * result.times[::40], runs=RUNS)
    except engine.LimitError:
        return "refused"
    if is_less_accurate(rescaled):
        return "less accurate"
    assert rescaled.method == result.method
    rtol = 3e-4 if result.method == "two_clock" else 1e-5
    close(rescaled.curves["unreliability"], result.curves["unreliability"][::40], rtol, 1e-18)
    if result.measures["mttf"] is None:
        assert rescaled.measures["mttf"] is None
    else:
        close(rescaled.measures["mttf"], factor * result.measures["mttf"], rtol)
    return "all checks"


def check(scenario):
    """Says how far the checks got."""
    try:
        result = engine.solve(scenario, runs=RUNS)
    except engine.LimitError:
        return "refused"
    check_ranges(result)
    if is_less_accurate(result):
        return "less accurate"
    check_laws(result)
    if result.standard_errors:
        return "simulated"
    return check_another_time_unit(scenario, result)


CASES = [(model, decades) for model in MODELS for decades in (2, None)]  # None is the whole range
SLOWEST = ("switch_reboot", None)


@pytest.mark.parametrize(("model", "decades"), [*(case for case in CASES if case != SLOWEST), *thorough([SLOWEST])])
def test_any_scenario(model, decades):
    outcomes = Counter()

    @settings(max_examples=DRAWS)
    @given(scenarios(model, decades))
    def check_and_count(scenario):
        outcomes[check(scenario)] += 1

    check_and_count()
    print(model, decades, dict(outcomes))  # shown by pytest -s
    # A solver that always gave up would pass every check. The bounds leave room for other draws.
    share = Counter({outcome: count / outcomes.total() for outcome, count in outcomes.items()})
    assert share["refused"] + share["less accurate"] <= (0.15 if decades else 0.5)
    assert share["simulated"] <= (0.1 if model in SELDOM_SIMULATED else 0.85)
    assert share["fits no other unit"] <= (0 if decades else 0.85)
    assert outcomes["all checks"] > 0
