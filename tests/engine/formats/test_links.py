import base64
import json
import zlib

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import engine
from engine.formats.links import Shared, from_link, from_query, to_link, to_query
from engine.models import MODELS
from tests.strategies import scenarios
from tests.support import DATA, before_and_after, close

PAGE = "http://127.0.0.1:8501/page"
FROZEN = DATA / "format-1"


def packed(content):
    return {"v": "1", "s": base64.urlsafe_b64encode(zlib.compress(content, 9)).decode()}


@pytest.mark.slow
@settings(max_examples=150)
@given(scenarios(), st.none() | scenarios())
def test_any_scenario_comes_back_exactly(scenario, baseline):
    shared = Shared(scenario, baseline, (scenario,), "How it works")
    assert from_link(to_link(PAGE, shared)) == shared
    assert engine.read_scenario(scenario.to_json().encode()) == scenario


@pytest.mark.parametrize("model", MODELS)
def test_frozen_links_and_files_still_open_whole(model):
    """Users have stored things like these. Never regenerate them. scripts/freeze_format.py adds a new model's."""
    stored = json.loads((FROZEN / f"{model}.json").read_text(encoding="utf-8"))
    frozen = json.loads((FROZEN / f"{model}.link.json").read_text(encoding="utf-8"))
    shared = from_link(frozen["link"])
    assert shared.scenario == engine.read_scenario((FROZEN / f"{model}.json").read_bytes())
    assert stored["parameters"].items() <= shared.scenario.to_mapping()["parameters"].items()
    assert (shared.baseline.name, shared.tab) == ("Before", "States")
    close(engine.solve(shared.scenario, [1]).measures["mttf"], frozen["mttf"], 1e-4)


@pytest.mark.parametrize("name", engine.examples())
def test_an_example_with_a_baseline_fits_in_a_short_link(name):
    scenario = engine.example(name)
    baseline, _ = before_and_after(scenario.model)
    assert len(to_link(PAGE, Shared(scenario, baseline, (), "Sensitivity"))) < 2000


def test_a_link_spells_out_the_defaults():
    token = to_query(Shared(engine.example("aging-1")))["s"]
    assert b'"repair_clock":"system"' in zlib.decompress(base64.urlsafe_b64decode(token + "=="))


def test_no_cut_or_changed_character_gives_another_scenario():
    scenario = engine.example("series-coverage")
    token = to_query(Shared(scenario))["s"]
    for at in range(len(token) - 1):
        for damaged in (token[:at], token[:at] + ("A" if token[at] != "A" else "B") + token[at + 1 :]):
            try:
                assert from_query({"v": "1", "s": damaged}).scenario == scenario
            except engine.InputError as error:
                assert "damaged" in str(error)


@pytest.mark.parametrize(
    ("query", "message"),
    [
        ({"v": "2", "s": "x"}, "newer"),
        ({"s": "x"}, "damaged"),
        ({"v": "1"}, "damaged"),
        ({"v": "1", "s": "A" * 40_000}, "too long"),
        (packed(b" " * 20_000_000), "unpacks to over"),
        (packed(b"[1]"), "damaged"),
        (packed(b"\xff"), "damaged"),
        (packed(b'{"scenario": {"format": 1, "model": "nope"}}'), "unknown model"),
    ],
    ids=range(8),
)
def test_bad_links_say_why(query, message):
    with pytest.raises(engine.InputError, match=message):
        from_query(query)
