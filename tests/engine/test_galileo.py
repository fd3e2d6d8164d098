import json

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import engine
from engine.galileo import to_galileo
from tests.strategies import systems
from tests.support import ROOT, close, exponential, scenario

PUBLIC = ROOT.parent / "shared" / "reference" / "galileo"
TREE = """toplevel "Plant";  // either train will do
"Plant" or "Votes" "Power";
"Votes" 3of4 "A" "B" "C" "D";
"Power" csp "Main" "Diesel";
/* rates
   per year */
"A" lambda=0.1 dorm=0; "B" lambda=0.1; "C" lambda = 1e-1; D lambda=.1;
"Main" lambda=2 dorm=0;
"Diesel" lambda=2 dorm=0;
"""
plain_units = st.fixed_dictionaries(
    {"life": st.sampled_from([0.3, 1, 2]).map(exponential), "dormancy": st.sampled_from([0, 0.4, 1])}
)
fault_trees = systems(plain_units, None, most=6, extras=False).map(
    lambda parameters: scenario("system", 1, **parameters)
)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_k_counts_failed_inputs(encoding):
    q = -np.expm1(-0.1)
    result = engine.solve(engine.read_scenario(TREE.replace("\n", "\r\n").encode(encoding)), [1])
    close(result.curves["reliability"], (1 - 4 * q**3 * (1 - q) - q**4) * 3 * np.exp(-2), 1e-12)


def test_dorm_wins_over_the_gate_with_a_warning(command):
    hot = TREE.replace('"Diesel" lambda=2 dorm=0', '"Diesel" lambda=2 dorm=1')
    result = json.loads(command("run", "-", "--json", "--mission-time=2", stdin=hot)[1])
    assert "Line 4: 'Power' is a csp gate" in result["warnings"][0]
    warm = engine.read_scenario(hot.replace("csp", "wsp")).changed({("mission_time",): 2})
    assert result["measures"] == engine.solve(warm).measures


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        (" or ", " pand ", "line 2: the 'pand' gate of 'Plant' is not supported"),
        ('"Main" lambda=2', '"Main" cov=0.9 lambda=2', "line 8: 'cov' of 'Main' is not supported"),
        ('"Main" lambda=2', '"Main" prob=0.1', "line 8: 'prob'"),
        ('"Main" lambda=2', '"Main" lambda=-2', "line 8: 'lambda' of 'Main' must be"),
        ('"Main" lambda=2', '"Main"', "line 8: 'Main' has no lambda"),
        ("3of4", "3of5", "line 3: .* has 4 inputs"),
        ('"C" "D"', '"C" "E"', "line 3: 'E' is not defined"),
        ('"C" "D"', '"C" "Plant"', "'Plant' is an input of itself"),
        ('"C" "D"', '"C" "C"', "line 7: nothing under the top level uses 'D'"),
        ('"Main" "Diesel"', '"Main" "Diesel" "Votes"', "line 4: .* only basic events"),
        ('"Diesel" lambda', '"Main" lambda', "line 9: 'Main' is defined twice"),
        ('"Power";', '"Power"', "line 2"),
        ('"Diesel" lambda', '"Diesel lambda', "line 9: a quotation mark"),
        ('toplevel "Plant";', "", "no toplevel"),
    ],
    ids=range(14),
)
def test_anything_else_is_refused_by_name_and_line(old, new, message):
    with pytest.raises(engine.InputError, match=message):
        engine.read_scenario(TREE.replace(old, new))


def test_saved_names_have_no_blanks_and_stay_apart():
    case = engine.read_scenario('toplevel "T"; "T" and "a b" "a_b"; "a b" lambda=1; "a_b" lambda=2;')
    units = engine.read_scenario(to_galileo(case)).to_mapping()["parameters"]["units"]
    assert [(unit["name"], unit["life"]["rate"]) for unit in units] == [("a_b_", 1), ("a_b", 2)]


def test_a_tree_that_unfolds_without_end_is_refused():
    gates = [f"G{n} and G{n + 1} G{n + 1};" for n in range(24)]
    with pytest.raises(engine.LimitError):
        engine.read_scenario("\n".join(["toplevel G0;", *gates, "G24 lambda=1;"]))


@settings(max_examples=50)
@given(fault_trees)
def test_a_saved_tree_gives_the_same_figures(case):
    reopened = engine.read_scenario(to_galileo(case))
    close(
        engine.solve(reopened, [0.7]).curves["unreliability"], engine.solve(case, [0.7]).curves["unreliability"], 1e-12
    )


@pytest.mark.parametrize(("name", "cause"), [("system-pumps", "switch failure"), ("system-voting", "common cause")])
def test_what_a_tree_cannot_hold_is_not_dropped(name, cause):
    with pytest.raises(engine.InputError, match=cause):
        to_galileo(engine.example(name))


@pytest.mark.skipif(not PUBLIC.exists(), reason="the public fault trees are not part of this repository")
def test_public_trees():
    for case in json.loads((PUBLIC / "index.json").read_text()):
        result = engine.solve(engine.read_scenario((PUBLIC / case["file"]).read_bytes()), [1])
        ours = {"mttf": result.measures["mttf"], "unreliability(t=1)": result.curves["unreliability"][0]}
        close([ours[name] for name in case["published"]], list(case["published"].values()), 1e-6)
