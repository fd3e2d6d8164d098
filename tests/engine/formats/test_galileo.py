import json

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import engine
from engine.formats.galileo.writing import to_galileo
from tests.strategies import systems
from tests.support import ROOT, close, exponential, scenario

PUBLIC = ROOT.parent / "shared" / "reference"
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
ODD_NAMES = [
    *("Pump (A)", "Pump A", "Pump_A", "Pump_A_2", "A+B", "A|1|B", "A[", "*", "+", ".", "-", "\\", "a\\d", "{2}", "^$"),
    *("unnamed", '"', "a;b", "x=1", "=", "//", "/*", "*/", " A", "A\u00a0B", "A\u2028B", "Süd", "泵", "पंप", "☃ 1"),
    *("toplevel", "param", "and", "wsp", "2of3", "lambda", "dorm", "lambda=9", "failed", "0", "1", "e", "G1", "G 2"),
    *("x" * 59 + "(", "x" * 59 + ")", "x" * 56),
]
REPEATED_VOTE = "toplevel T;\nT 3of4 A B C A;\nA lambda=1;\nB lambda=1;\nC lambda=1;\n"


def pair(gate, spare=""):
    return f'toplevel "T";\n"T" {gate} "A" "B";\n"A" lambda=1;\n"B" lambda=1 {spare};\n'


def read(tree):
    """Its MTTF, and the notes on reading it."""
    notes = []
    return engine.solve(engine.read_scenario(tree, notes.append), [1]).measures["mttf"], " ".join(notes)


def in_series(names):
    """The first name is a position's and the next two are its units'. Each rate differs, so a mix-up shows."""
    units = [{"name": name, "life": exponential(1 + n / 7), "dormancy": 0.5} for n, name in enumerate(names[1:])]
    structure = {"needs": "all", "of": [names[0], *names[3:]]}
    return scenario("system", 1, units=units, positions=[{"name": names[0], "units": names[1:3]}], structure=structure)


def with_short_standby_life(name):
    units = [{"name": each, "life": exponential(1)} for each in "AB"]
    units["AB".index(name)]["standby_life"] = exponential(3)
    return scenario("system", 1, units=units, positions=[{"name": "P", "units": ["A", "B"]}], structure="P")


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
    ("gate", "mttf", "taken", "other"),
    [
        ("csp", 2, "cold (dorm=0)", "Storm takes it as hot"),
        ("wsp", 1.5, "hot (dorm=1)", "DFTCalc takes it as cold"),
        ("hsp", 1.5, "hot (dorm=1)", "DFTCalc takes it as cold"),
    ],
)
def test_a_spare_without_dorm_gets_a_warning_that_names_the_other_reading(gate, mttf, taken, other):
    found, notes = read(pair(gate))
    close(found, mttf, 1e-8)
    assert notes.startswith(f"Line 4: the spare 'B' has no dorm, so it is taken as {taken}")
    assert other in notes and notes.endswith("Give it a dorm to settle this.")


@pytest.mark.parametrize(("gate", "dorm"), [("csp", 0), ("wsp", 0), ("wsp", 1e-40), ("wsp", 0.5), ("hsp", 1)])
def test_a_dorm_settles_it(gate, dorm):
    mttf, notes = read(pair(gate, f"dorm={dorm}"))
    close(mttf, 1 + 1 / (1 + dorm), 1e-8)
    assert not notes


def test_a_spare_of_a_cold_and_a_hot_gate_is_not_said_to_have_a_dorm():
    _, notes = read("toplevel T; T and S R; S csp A B; R hsp C B; A lambda=1; B lambda=1; C lambda=1;")
    assert "taken as hot" in notes and "has dorm" not in notes


def test_a_dorm_above_1_is_read_with_a_warning():
    mttf, notes = read(pair("wsp", "dorm=2"))
    close(mttf, 4 / 3, 1e-8)
    assert "Storm refuses a dorm above 1" in notes


def test_a_repeated_vote_counts_twice_with_a_warning_and_is_saved_without_the_repeat():
    mttf, notes = read(REPEATED_VOTE)
    close(mttf, 1 + 1 / 2 - 1 / 3, 1e-8)  # until A has failed, and one of the others
    assert notes.startswith("Line 2: 'T' lists 'A' more than once") and "Storm" in notes
    saved = read(to_galileo(engine.read_scenario(REPEATED_VOTE, [].append)))
    assert saved == (pytest.approx(mttf), "")


def test_a_bare_name_within_its_own_rate_gets_a_warning():
    assert "Put the name in quotation marks" in read("toplevel 5; 5 lambda=0.25;")[1]
    assert read('toplevel "5"; "5" lambda=0.25;')[1] == read("toplevel 7; 7 lambda=0.25;")[1] == ""


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        (" or ", " pand-excl ", "line 2: the 'pand-excl' gate of 'Plant' is not supported"),
        (" or ", " mutex ", "line 2: the 'mutex' gate of 'Plant' is not supported"),
        (" or ", " 4insp0.5 ", "line 2: the '4insp0.5' gate of 'Plant' is not supported"),
        (" or ", " pdep=2 ", "line 2: the pdep of 'Plant' needs a probability"),
        (" or ", " fdep ", "line 2: the top level 'Plant' is a dependency"),
        ('"Main" lambda=2', '"Main" cov=0.9 lambda=2', "line 8: 'cov' of 'Main' is not supported"),
        ('"Main" lambda=2', '"Main" prob=0.1 lambda=2', "line 8: 'prob' and 'lambda' of 'Main'"),
        ('"Main" lambda=2', '"Main" prob=1.5', "line 8: 'Main' has a prob above 1"),
        ('"Main" lambda=2', '"Main" lambda=2 phases=1.5', "line 8: 'Main' must have a whole number of phases"),
        ('"Main" lambda=2', '"Main" lambda=-2', "line 8: 'lambda' of 'Main' must be"),
        ('"Main" lambda=2', '"Main"', "line 8: 'Main' has no lambda"),
        ("3of4", "3of5", "line 3: .* has 4 inputs"),
        ('"C" "D"', '"C" "E"', "line 3: 'E' is not defined"),
        ('"C" "D"', '"C" "Plant"', "'Plant' is an input of itself"),
        ('"Main" "Diesel";', '"Main" "Diesel" "Votes";', "line 3: 'A', in the spare module 'Votes', also feeds"),
        ('"Diesel";', '"Diesel"; "F" fdep "A" "Power";', "line 4: the dependency 'F' fails the gate 'Power'"),
        ('"Diesel" lambda', '"Main" lambda', "line 9: 'Main' is defined twice"),
        ('"Power";', '"Power"', "line 2"),
        ('"Diesel" lambda', '"Diesel lambda', "line 9: a quotation mark"),
        ('toplevel "Plant";', "", "no toplevel"),
    ],
    ids=lambda text: text[:20],
)
def test_anything_else_is_refused_by_name_and_line(old, new, message):
    with pytest.raises(engine.InputError, match=message):
        engine.read_scenario(TREE.replace(old, new))


def test_saved_names_have_no_blanks_and_stay_apart():
    case = engine.read_scenario('toplevel "T"; "T" and "a b" "a_b"; "a b" lambda=1; "a_b" lambda=2;')
    units = engine.read_scenario(to_galileo(case)).to_mapping()["parameters"]["units"]
    assert [(unit["name"], unit["life"]["rate"]) for unit in units] == [("a_b_2", 1), ("a_b", 2)]


def test_any_name_can_be_saved():
    case = in_series(ODD_NAMES)
    tree = to_galileo(case)
    mttf, notes = read(tree)
    close(mttf, engine.solve(case, [1]).measures["mttf"], 1e-12)
    assert not notes
    assert all(line in tree for line in ('"Pump_A_4" wsp', '// "Pump_A_4" stands for: Pump (A)', '"泵" lambda'))


def test_a_dorm_above_1_is_never_saved():
    with pytest.raises(engine.InputError, match="life in standby of 'B'"):
        to_galileo(with_short_standby_life("B"))
    assert '"A" lambda=1.0 dorm=1.0;' in to_galileo(with_short_standby_life("A"))  # it never waits


def test_a_tree_that_unfolds_without_end_is_refused():
    gates = [f"G{n} and G{n + 1} G{n + 1};" for n in range(24)]
    with pytest.raises(engine.LimitError):
        engine.read_scenario("\n".join(["toplevel G0;", *gates, "G24 lambda=1;"]))


@pytest.mark.slow
@settings(max_examples=50)
@given(fault_trees)
def test_a_saved_tree_gives_the_same_figures(case):
    reopened = engine.read_scenario(to_galileo(case), pytest.fail)
    close(
        engine.solve(reopened, [0.7]).curves["unreliability"], engine.solve(case, [0.7]).curves["unreliability"], 1e-12
    )


@pytest.mark.parametrize(("name", "cause"), [("system-pumps", "switch failure"), ("system-voting", "common cause")])
def test_what_a_tree_cannot_hold_is_not_dropped(name, cause):
    with pytest.raises(engine.InputError, match=cause):
        to_galileo(engine.example(name))


@pytest.mark.skipif(not PUBLIC.exists(), reason="the public fault trees are not part of this repository")
@pytest.mark.parametrize("folder", ["galileo", "dynamic-trees"])
def test_public_trees(folder):
    for case in json.loads((PUBLIC / folder / "index.json").read_text()):
        result = engine.solve(engine.read_scenario((PUBLIC / folder / case["file"]).read_bytes(), [].append), [1])
        ours = {"mttf": result.measures["mttf"], "unreliability(t=1)": result.curves["unreliability"][0]}
        rounding = 5e-8 if folder == "dynamic-trees" else 0  # these were published with seven decimals
        close([ours[name] for name in case["published"]], list(case["published"].values()), 1e-6, rounding)
        assert not result.standard_errors
