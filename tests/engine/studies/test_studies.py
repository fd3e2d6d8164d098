import json
import math
import pickle
import sys
from types import SimpleNamespace

import numpy as np
import pytest
from scipy import stats

import engine
from engine.analysis.input_names import input_named, name_of
from engine.analysis.inputs import inputs_of
from engine.formats.links import from_link
from engine.studies.as_python import python_text
from engine.studies.study import TITLES, parse_study
from tests.studies import STUDIES, shared_study
from tests.support import DATA, close, exponential, scenario

ONE = scenario("system", 100, units=[{"name": "A.1 b", "life": exponential(1e-3)}], structure="A.1 b")
RATE = "units.A.1 b.life.rate"
FROZEN = json.loads((DATA / "format-1" / "studies.link.json").read_text(encoding="utf-8"))


def test_sensitivity_has_the_change_of_each_step():
    (row,) = engine.sensitivity(ONE, "mttf", swing=0.5).rows
    assert row["input"] == RATE
    close([row["lowered"], row["change_lowered"], row["change_raised"]], [5e-4, 1000, -1000 / 3], 1e-8)


def test_a_sweep_is_a_frame_of_the_values_asked_for():
    frame = engine.sweep(ONE, "mission_time", np.array([10, 500])).to_frame()
    close(frame["mission_reliability"], np.exp(-frame["mission_time"] / 1000), 1e-12)
    assert frame["mission_time"].tolist() == [10, 500]


def test_goal_seek_gives_a_value_only_where_the_target_is_reached():
    found = engine.goal_seek(ONE, RATE, 0.99)
    assert found.reached is True
    close(found.value, -math.log(0.99) / 100, 1e-4)
    missed = engine.goal_seek(engine.example("system-pumps"), "positions.Pumping.switch_failure", 0.99)
    assert (missed.reached, missed.value, missed.to_mapping()["best_value"]) == (False, None, 0)


def test_uncertainty_has_the_quantiles_of_its_error_factor():
    summary = engine.uncertainty(ONE, {RATE: 3}, "mttf", target=1000, samples=1024).summary
    close([summary["low"], summary["high"], summary["chance"]], [1000 / 3, 3000, 0.5], 0.02)


def test_a_fit_goes_into_a_scenario_with_its_errors():
    lives = [610, 1180, 1490, 1930, 2650, 3300]
    found = engine.fit("days\n" + "\n".join(map(str, lives)), "weibull")
    shape, _, scale = stats.weibull_min.fit(lives, floc=0)
    close([found.distribution["shape"], found.distribution["scale"]], [shape, scale], 1e-4)
    case, fits = found.put_into(engine.example("system-pumps"), "units.Duty pump.life", "units.Standby pump.life")
    close(case.parameters.units[1].life.scale, 24 * scale, 1e-4)
    assert len(engine.uncertainty(case, {}, fits=fits, samples=16).summary["shares"]) == 1
    with pytest.raises(engine.InputError, match="with failed="):
        engine.fit("hours,status\n5,1\n6,0\n7,1")
    assert engine.fit("hours,status\n5,1\n6,0\n7,1", "exponential", failed=1).distribution["rate"] == pytest.approx(
        2 / 18
    )


def test_a_result_is_a_frame_with_the_csvs_columns():
    frame = engine.solve(ONE, [0, 1000]).to_frame()
    close(frame["reliability"], [1, 1 / math.e], 1e-12)
    assert list(frame.columns[:2]) == ["time", "reliability"]


@pytest.mark.parametrize("name", engine.examples())
def test_every_input_has_a_name_that_leads_back_to_it(name):
    case = engine.example(name)
    for path in inputs_of(case):
        assert input_named(case, name_of(case, path)).path == path


def test_an_index_may_stand_for_a_name():
    assert {input_named(ONE, each).path for each in (RATE, "units.0.life.rate", "parameters.units[0].life.rate")} == {
        ("parameters", "units", 0, "life", "rate")
    }


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: engine.sweep(ONE, "units.A.life.rate"), "did you mean 'units.A.1 b.life.rate'"),
        (lambda: engine.sweep(ONE, "units.A.1 b.dormancy"), "has no effect"),
        (lambda: engine.sweep(ONE, RATE, [-1]), "Rate must be a number from"),
        (lambda: engine.sweep(ONE, RATE, 5), "must be a list"),
        (lambda: engine.sensitivity(ONE, "steady_availability"), "this scenario has no measure"),
        (lambda: engine.sensitivity(ONE, "mtff"), "did you mean 'mttf'"),
        (lambda: engine.sensitivity({}), "takes a Scenario"),
        (lambda: engine.goal_seek(ONE, RATE, 2), "must be above 0 and below 1"),
        (lambda: engine.goal_seek(ONE, RATE, math.nan), "The target must be a number"),
        (lambda: engine.uncertainty(ONE, {}), "give 1 to 20 inputs"),
        (lambda: engine.uncertainty(ONE, {RATE: 2}, samples=100), "power of two"),
        (lambda: engine.run_study(ONE, {"tool": "guess"}), "cannot be 'guess'"),
        (lambda: engine.run_study(engine.example("aging-2"), {"tool": "spares"}), "only for a built system"),
        (lambda: engine.fit("5\n6", colour="red"), "unknown option 'colour'"),
    ],
    ids=range(14),
)
def test_bad_arguments_get_a_clear_error(call, message):
    with pytest.raises(engine.InputError, match=message):
        call()


def test_every_tool_has_a_sample():
    assert set(STUDIES) == set(FROZEN) == set(TITLES)


@pytest.mark.slow
@pytest.mark.parametrize("tool", FROZEN)
def test_a_frozen_link_gives_its_finding_and_so_does_its_python(tool, monkeypatch):
    """Users have stored links like these. Never regenerate them; only a finding's words may be brought up to date."""
    shared, names = from_link(FROZEN[tool]["link"]), {}
    assert shared == shared_study(tool)
    study = parse_study(shared.extras["study"])
    assert study.to_mapping() == shared.extras["study"]
    monkeypatch.setitem(sys.modules, "standby_lab", SimpleNamespace(engine=engine))
    exec(python_text(shared.scenario.changed({("name",): "'\"\\"}), study=study), names)
    found = pickle.loads(pickle.dumps(names["found"]))
    assert found.finding == FROZEN[tool]["finding"]
    assert json.loads(json.dumps(found.to_mapping(), allow_nan=False))["rows"]


PAIR = scenario(
    "system",
    100,
    units=[{"name": name, "life": exponential(1e-3)} for name in "AB"],
    structure={"needs": "all", "of": ["A", "B"]},
)
BOTH = {"input": "units.B.life.rate", "like": True}


def test_like_units_can_move_as_one_and_goal_seek_says_when_they_did_not():
    alone = engine.goal_seek(PAIR, BOTH["input"], 0.95)
    assert alone.reached is False and "like units were left" in alone.warnings[0]
    both = engine.run_study(PAIR, {"tool": "goal_seek", "inputs": [BOTH], "target": 0.95})
    close(both.value, -math.log(0.95) / 200, 1e-3)
    assert "“A and B, Life: rate”" in both.finding and "run_study" in python_text(PAIR, study=both.study)
    swept = engine.run_study(PAIR, {"tool": "sweep", "inputs": [BOTH | {"values": [2e-3, 3e-3]}]})
    close([row["mission_reliability"] for row in swept.rows], np.exp([-0.4, -0.6]), 1e-9)
    assert [engine.sensitivity(PAIR, together=each).rows[0]["like"] for each in (True, False)] == [True, False]
    with pytest.raises(engine.InputError, match="moves with its like units already"):
        engine.run_study(PAIR, {"tool": "contour", "inputs": [BOTH, {"input": "units.A.life.rate"}]})


def test_the_band_of_an_uncertainty_has_the_sentences_range_at_the_mission():
    found = engine.run_study(PAIR, {"tool": "uncertainty", "inputs": [BOTH | {"factor": 2}], "samples": 1024})
    ends, line = [found.to_mapping()[key] for key in ("low", "high")], found.exhibits[0].lines[0]
    close(ends, np.exp([-0.4, -0.1]), 3e-3)
    close([each[line.x == 100][0] for each in line.band], ends, 1e-7)
