import math

import pytest
from scipy import stats

import engine
from benchmarks.fault_trees import STANDARD
from engine.formats.galileo.writing import to_galileo
from tests.random_trees import readable_trees
from tests.support import DATA, close

Q = -math.expm1(-1)  # that an event with a rate of 1 has occurred by time 1


def solved(statements, plain=""):
    """`plain` are events with a rate of 1, cold."""
    notes, events = [], "".join(f"{name} lambda=1 dorm=0; " for name in plain)
    result = engine.solve(engine.read_scenario(f"toplevel T; {statements}; {events}", notes.append), [1])
    return result, " ".join([*notes, *result.warnings])


@pytest.mark.parametrize(
    ("statements", "plain", "expected"),
    [
        ("T pand A B", "AB", Q**2 / 2),
        ("T pand A B C", "ABC", Q**3 / 6),
        ("T por A B", "AB", -math.expm1(-2) / 2),
        ("T and A B; S seq A B", "AB", 1 - 2 / math.e),
        ("T and A B; F fdep X A B", "ABX", 1 - (1 - Q) * (1 - Q**2)),
        ("T and A B; F pdep=0.3 X A B", "ABX", 1 - (1 - 0.3 * Q) * (1 - Q**2)),
        ("T or A; F fdep G A; G and X Y", "AXY", 1 - (1 - Q) * (1 - Q**2)),
        ("T spare A B", "AB", 1 - 2 / math.e),
        ("T wsp A M; M wsp B C", "ABC", 1 - 2.5 / math.e),
        ("T wsp M N; M or A B; N or C D", "ABCD", 1 - 3 * math.exp(-2)),
        ("T or A B; B prob=0.3", "A", 1 - 0.7 * (1 - Q)),
        ("T csp A B; B prob=0.3", "A", 0.3 * Q),
        ("T or A; A lambda=2 phases=3", "", stats.gamma.cdf(1, 3, scale=0.5)),
        ("T or A; A rate=2 shape=3", "", stats.weibull_min.cdf(1, 3, scale=2)),
        ("T or A; A mean=0.5 stddev=2", "", stats.lognorm.cdf(1, 2, scale=math.exp(0.5))),
    ],
)
def test_each_gate_and_event_gives_its_formula(statements, plain, expected):
    result, _ = solved(statements, plain)
    close(result.curves["unreliability"], expected, 1e-9)
    assert not result.standard_errors


@pytest.mark.parametrize(("name", "published"), [("CAS", 0.6579003), ("CPS", 0.0013567), ("FTPP", 0.0192186)])
def test_the_standard_trees_give_the_values_that_dftcalc_publishes(name, published):
    result = engine.solve(engine.read_scenario(STANDARD[name], pytest.fail), [1])
    close(result.curves["unreliability"], published, 0, 5e-8)
    assert result.method == "markov_chain"


def test_a_repaired_event_has_its_availability():
    result, _ = solved("T and A B; A lambda=1 repair=3; B lambda=1 repair=3")
    close(result.measures["steady_unavailability"], 1 / 16, 1e-10)


@pytest.mark.parametrize("gate", ["T pand A B", "T por A B", "T and A B; S seq A B"])
def test_order_with_repair_is_refused_by_name_and_line(gate):
    with pytest.raises(engine.InputError, match=r"line 1: the '(pand|por|seq)' gate of '[TS]' .* repair, which 'B'"):
        solved(f"{gate}; B lambda=1 repair=2", "A")


def test_a_tree_that_may_never_fail_says_so(command):
    result, said = solved("T pand A B C", "ABC")
    assert result.measures["mttf"] is None
    close(result.measures["ever_fails"], 1 / 6, 1e-9)
    assert "its mean life is infinite. The chance that it ever fails is 0.1667" in said
    summary = command("run", "-", stdin="toplevel T; T pand A B; A lambda=1; B lambda=2;")[1]
    assert "  infinite\n" in summary and "  never\n" in summary


def test_simultaneous_failures_go_in_their_listed_order_with_a_warning():
    in_order, said = solved("T pand A B; F fdep X A B; A lambda=0; B lambda=0", "X")
    reversed_, _ = solved("T pand A B; F fdep X B A; A lambda=0; B lambda=0", "X")
    close([in_order.curves["unreliability"][0], reversed_.curves["unreliability"][0]], [Q, 0], 1e-9)
    assert "their order may matter" in said


@pytest.mark.parametrize(
    ("name", "rate", "note"), [("unused-event", 0.5, "nothing under the top level uses 'C'"), ("neutral", 1e-3, "cov")]
)
def test_content_that_changes_nothing_opens_with_a_note(name, rate, note):
    notes = []
    case = engine.read_scenario((DATA / "faults" / f"{name}.dft").read_bytes(), notes.append)
    close(engine.solve(case).measures["mttf"], 1.5 / rate, 1e-9)
    assert note in notes[0]


def test_a_comment_may_be_in_another_code_page_but_a_name_may_not():
    notes = []
    engine.read_scenario("toplevel A;\n// Stölinga\nA lambda=1;".encode("cp1252"), notes.append)
    assert notes == ["Line 2: a comment is not UTF-8 text, and is passed over."]
    with pytest.raises(engine.InputError, match="UTF-8"):
        engine.read_scenario("toplevel Ä;\nÄ lambda=1;".encode("cp1252"))


def test_an_unused_gate_over_a_spare_is_left_out_with_a_warning():
    result, said = solved("T wsp A B; G and B C", "ABC")
    close(result.measures["mttf"], 2, 1e-9)
    assert "Storm can give other figures, since it lets the unused gate 'G'" in said


@pytest.mark.slow
def test_a_saved_dynamic_tree_gives_the_same_figures():
    for seed, case in readable_trees(60):
        before, after = (
            engine.solve(each, [0.7]) for each in (case, engine.read_scenario(to_galileo(case), [].append))
        )
        assert before.curves["unreliability"] == pytest.approx(after.curves["unreliability"], rel=1e-9), seed
