import json

import pytest

import engine
from engine.schema.parameters import put
from tests.support import competing, exponential, fixed, mixture, normal, weibull

P = "parameters"


@pytest.mark.parametrize(
    ("path", "value", "message"),
    [
        (("format",), 2, "format: format 2 is newer"),
        (("format",), "1", "format: must be 1"),
        (("model",), "shared_spar", "did you mean 'shared_spare'"),
        (("mision_time",), 1, "mision_time: unknown key; did you mean 'mission_time'"),
        (("mission_time",), 0, "mission_time: Mission time must be a number from 1e-30"),
        (("name",), 5, "name: must be text"),
        (("name",), "a\x1b[2J", "name: must be one line"),
        ((P,), [], "parameters: must be an object"),
        ((P, "dormancy"), 1.5, "parameters.dormancy: Dormancy must be a number from 0 to 1, not 1.5"),
        ((P, "dormancy"), True, "not True"),
        ((P, "dormancy"), "0.5", "not '0.5'"),
        ((P, "dormancy"), float("nan"), "not nan"),
        ((P, "dormancy"), 10**400, "not a huge number"),
        ((P, "aging"), "ful", "did you mean 'full'"),
        ((P, "a"), None, "parameters.a: must be an object, not null"),
        ((P, "a"), {"rate": 1}, "parameters.a.family: is missing"),
        ((P, "a"), {"family": "weibul"}, "parameters.a.family: unknown family 'weibul'; did you mean 'weibull'"),
        ((P, "a"), {"family": "weibull", "scale": 1}, "parameters.a.shape: is missing"),
        ((P, "a"), weibull(1, 2) | {"shap": 1}, "parameters.a.shap: unknown key; did you mean 'shape'"),
        ((P, "a"), competing(weibull(1, 2), exponential(-1)), "parameters.a.modes[1].rate: Rate must be"),
        ((P, "a"), competing(), "parameters.a.modes: must list 1 to 12"),
        ((P, "a"), fixed(3), "parameters.a: a deterministic time is allowed only"),
        ((P, "a"), mixture([1], fixed(3)), "parameters.a: a deterministic time is allowed only"),
        ((P, "a"), mixture([0.5, 0.6], *[exponential(1)] * 2), "parameters.a.weights: the weights must add up to 1"),
        ((P, "a"), normal(1e9, 1), "parameters.a.sd: Standard deviation must be at least"),
        ((P, "coverage"), {"kind": "perfect", "c": 1}, "parameters.coverage.c: unknown key"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_bad_input_names_the_field_and_the_cause(path, value, message):
    mapping = engine.example("shared-spare").to_mapping()
    put(mapping, path, value)
    with pytest.raises(engine.InputError) as caught:
        engine.parse_scenario(mapping)
    assert message in str(caught.value)
    assert "\n" not in str(caught.value)


@pytest.mark.parametrize("name", engine.examples())
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be"])
def test_files_saved_by_any_editor_open(name, encoding):
    scenario = engine.example(name).changed({("name",): "Pumpe Süd ☃"})
    assert engine.read_scenario(scenario.to_json().replace("\n", "\r\n").encode(encoding)) == scenario


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b'{"format": 1,\n "model" }', "line 2"),
        (b'{"format": 1, "format": 1}', "appears twice"),
        (b'{"name":\n"S\xfcd"}', "line 2 is not valid UTF-8"),
        (b'{"a":' * 100_000, "nested too deeply"),
        (b" " * 2_000_000, "at most 1,000,000 bytes"),
        (json.dumps({"a": [0] * 30_000}), "at most 20,000 values"),
    ],
    ids=range(6),
)
def test_unreadable_files(content, message):
    with pytest.raises(engine.InputError, match=message):
        engine.read_scenario(content)


def test_changing_one_weight_rebalances_the_others():
    scenario = engine.example("shared-spare").changed({(P, "a"): mixture([0.2, 0.2, 0.6], *[exponential(1)] * 3)})
    assert scenario.changed({(P, "a", "weights", 0): 0.6}).parameters.a.weights == pytest.approx((0.6, 0.1, 0.3))
