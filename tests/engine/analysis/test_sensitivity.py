import numpy as np
import pytest

import engine
from engine.analysis.evaluator import Evaluator
from engine.analysis.inputs import input_at, spaced
from engine.analysis.sensitivity import derivatives, tornado
from engine.analysis.sweeps import sweep
from engine.formats.as_system import as_system
from engine.presentation.sensitivity import derivative_finding, tornado_finding
from engine.presentation.sweeps import contour_map, sweep_chart, sweep_finding
from engine.presentation.wording import Wording
from tests.support import close, exponential, fault, scenario, varied, weibull

P = "parameters"


def slopes(case, measure, **more):
    return {slope.number.path[1:]: slope for slope in derivatives(Evaluator(case, measure, **more))}


def pair(lam, mu, c1, c2, mission=10):
    subsystem = {"active_rate": lam, "standby_rate": mu, "active_coverage": c1, "standby_coverage": c2}
    return scenario("series_coverage", mission, subsystems=[subsystem])


def test_derivatives_match_the_corrected_table_2():
    found = slopes(varied("shared-spare", coverage={"kind": "perfect"}), "mission_reliability")
    ours = [found[unit, "rate"].derivative.value for unit in "abscde"]
    close(ours, [-182.8, -145.2, -177.0, -639.9, -109.1, -96.2], 0, 0.05)
    close(found["c", "rate"].elasticity.value, -800 * 1e-4, 1e-6)


@pytest.mark.parametrize("inputs", [(0.008, 0.005, 1, 0), (0.008, 0, 0.6, 0.3), (1e-9, 1e-20, 1 - 1e-13, 0.5)], ids=str)
def test_mean_life_derivatives_at_the_edges_and_for_tiny_rates(inputs):
    lam, mu, c1, c2 = inputs
    top, total = 1 + c1 + mu * c2 / lam, lam + mu  # MTTF = top / total
    expected = [-mu * c2 / lam**2 / total - top / total**2, c2 / lam / total - top / total**2, 1 / total]
    close([slope.derivative.part for slope in slopes(pair(*inputs), "mttf").values()][:3], expected, 1e-5)


def test_a_reliability_that_rounds_to_1_still_has_derivatives():
    lam, mu, t = 1e-9, 5e-10, 10
    found = [slope.derivative.part for slope in slopes(pair(lam, mu, 1, 1), "mission_reliability").values()]
    close(found, [-(2 * lam + mu) * t**2 / 2, -lam * t**2 / 2, lam * t, mu * t], 1e-5)


def test_a_tiny_rate_beside_large_ones():
    case = varied("shared-spare", c=exponential(1e-22))
    reliability = engine.solve(case).measures["mission_reliability"]
    close(slopes(case, "mission_reliability")["c", "rate"].derivative.value, -800 * reliability, 1e-5)


def test_a_count_moves_by_one():
    one, two = (engine.solve(varied("k-out-of-n-diesels", crews=n)).measures["steady_unavailability"] for n in (1, 2))
    found = slopes(varied("k-out-of-n-diesels", crews=1), "steady_availability")
    close(found["crews",].derivative.value, one - two, 1e-9)


@pytest.mark.slow
@pytest.mark.parametrize("measure", ["mttf", "mission_reliability", "b10"])
def test_common_random_numbers_give_honest_errors(measure):
    case = varied("aging-2", aging="full", mission_time=2500)
    exact = {swing.number.path: swing for swing in tornado(Evaluator(case, measure))}
    evaluator = Evaluator(case.with_parameters(repair_effect=1 - 1e-12), measure)
    for swing in tornado(evaluator):
        if swing.number.path[-1] != "repair_effect":
            for change, truth in zip(swing.changes, exact[swing.number.path].changes, strict=True):
                assert abs(change.part - truth.part) <= 4 * change.error + evaluator.at().figure.error / 10
        if swing.number.path[-1] == "back_switch_failure":
            assert max(change.error for change in swing.changes) < evaluator.at().figure.error / 3


def test_the_tornado_is_sorted_and_names_the_best_step():
    evaluator = Evaluator(engine.example("shared-spare"), "mission_reliability")
    swings = tornado(evaluator)
    assert len(swings) == 8
    assert [s.size for s in swings] == sorted((s.size for s in swings), reverse=True)
    (c,) = (swing for swing in swings if swing.number.path == (P, "c", "rate"))
    close([change.value for change in c.changes], 0.756067598 * np.expm1([0.016, -0.016]), 1e-7)
    assert "“Life of B: rate” from 0.0004 per h to 0.00032 per h" in tornado_finding(
        Wording("mission_reliability", "h"), swings
    )


def test_a_sweep_and_a_map_hold_the_engines_values():
    case = engine.example("shared-spare")
    coverage, rate = input_at(case, (P, "coverage", "c")), input_at(case, (P, "a", "rate"))
    axes = (coverage, spaced(coverage, 0.85, 1, 2)), (rate, spaced(rate, 1e-4, 3e-4, 2))
    words, found = Wording("mttf", "h"), sweep(Evaluator(case, "mttf"), *axes)
    chart, finding = sweep_chart(words, found), sweep_finding(words, found)
    close([chart.lines[0].y[0], *chart.lines[1].y], [2317.965189, 1900.215587, 2036.766482], 1e-8)
    close(contour_map(words, found).z, [line.y for line in chart.lines], 0)
    assert "best with “Coverage” at 1 and “Life of A: rate” at 0.0001 per h" in finding


def test_invalid_points_of_a_sweep_are_gaps():
    case = engine.example("k-out-of-n-diesels")
    k = input_at(case, (P, "k"))
    words, found = Wording("mttf", "h"), sweep(Evaluator(case, "mttf"), (k, spaced(k, 4, 7, 21)))
    chart, finding = sweep_chart(words, found), sweep_finding(words, found)
    assert np.isnan(chart.lines[0].y).tolist() == [False, False, True, True]
    assert "gaps" in finding


def test_the_tools_solve_a_long_run_that_solve_solves():
    case = fault("no-finite-figure")
    pump, valve = 100 / 10_100, 8 / 1_000_008
    figure = Evaluator(case, "steady_unavailability").at().figure
    assert not figure.simulated
    close(figure.value, 1 - (1 - pump**2) * (1 - valve), 1e-9)
    slope = slopes(case, "steady_availability")["units", 2, "repair", "value"].derivative
    close(slope.value, -(1 - pump**2) * 1e6 / 1_000_008**2, 1e-5)


@pytest.mark.parametrize(
    "case",
    [
        *map(engine.example, ["shared-spare-weibull", "k-out-of-n-diesels", "switch-reboot", "aging-overhaul"]),
        as_system(engine.example("shared-spare-weibull")),
        fault("no-finite-figure").changed({(P, "units", n, "life", "rate"): 1e-3 for n in (0, 1)}),
    ],
    ids=range(6),
)
def test_the_tools_get_every_figure_as_solve_does(case):
    result = engine.solve(case, [case.mission_time], runs=2000)
    for measure, value in result.measures.items():
        figure = Evaluator(case, measure, runs=2000).at().figure
        assert figure.simulated == (measure in result.standard_errors), measure
        if value is not None and "rare_event" in result.method:  # a tool spends its branches on the one measure
            close(figure.value, value, 1e-6, 4 * np.hypot(figure.error, result.standard_errors.get(measure, 0)))
        elif value is not None and not figure.is_bound:
            close(figure.value, value, 1e-6)


def test_a_rare_solved_part_keeps_its_weight_in_a_simulated_tornado():
    case = as_system(varied("shared-spare", a=weibull(1200, 3), c=exponential(1e-12)))
    rare = case.with_parameters(structure={"needs": 1, "of": [{"needs": 2, "of": ["Job A", "Job B", "D", "E"]}, "C"]})
    rare = rare.changed({(P, "units", n, "coverage"): 1 for n in (0, 1)})
    evaluator = Evaluator(rare, "mission_unreliability")
    base = evaluator.at()
    change = evaluator.difference(evaluator.at({(P, "units", 3, "life", "rate"): 2e-12}), base)
    close(change.value, base.figure.value, 1e-6)  # the failure chance is in proportion to C's rate
    assert change.sign == 1


@pytest.mark.usefixtures("plain_only")
def test_nothing_is_ranked_where_no_failure_is_seen():
    case, words = fault("goal-false-met"), Wording("mission_unreliability", "h")
    evaluator, rate = Evaluator(case, words.measure), input_at(case, (P, "units", 0, "life", "rate"))
    assert "cannot tell" in tornado_finding(words, tornado(evaluator))
    assert "matters most" not in derivative_finding(words, derivatives(evaluator))
    found = sweep(evaluator, (rate, spaced(rate, 1e-6, 1e-5, 5)))
    assert "cannot tell which point is best" in sweep_finding(words, found)
    (line,) = sweep_chart(words, found).lines
    assert np.isnan(line.y).all()
    assert (line.band[1] > 3e-4).all()


def test_like_units_move_together_and_ideal_inputs_stand_apart():
    units = [{"name": name, "life": exponential(rate)} for name, rate in zip("ABC", (0.1, 0.1, 0.02), strict=True)]
    case = scenario("system", 1, units=units, structure={"needs": "all", "of": [{"needs": 1, "of": ["A", "B"]}, "C"]})
    evaluator = Evaluator(case, "mission_reliability")
    swings = {each.number.label: each for each in tornado(evaluator)}
    assert set(swings) == {"A and B, Life: rate", "C, Life: rate"}
    gain = (np.expm1(-0.1) ** 2 - np.expm1(-0.08) ** 2) * np.exp(-0.02)
    close(swings["A and B, Life: rate"].changes[0].value, gain, 1e-8)
    assert len(tornado(evaluator, together=False)) == 3
    assert {each.number.label for each in tornado(evaluator, ideal=True)} == {"A and B: coverage", "C: coverage"}
    assert "also improved by “A and B" in tornado_finding(Wording(evaluator.measure, ""), list(swings.values()))
