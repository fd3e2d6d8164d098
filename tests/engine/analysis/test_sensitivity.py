import numpy as np
import pytest

import engine
from engine.analysis.gauge import Gauge
from engine.analysis.inputs import input_at, spaced
from engine.analysis.sensitivity import derivatives, tornado, tornado_finding
from engine.analysis.sweeps import contour, sweep
from tests.support import close, exponential, scenario, varied

P = "parameters"


def slopes(case, measure, **more):
    return {slope.number.path[1:]: slope for slope in derivatives(Gauge(case, measure, **more))}


def pair(lam, mu, c1, c2, mission=10):
    subsystem = {"active_rate": lam, "standby_rate": mu, "active_coverage": c1, "standby_coverage": c2}
    return scenario("series_coverage", mission, subsystems=[subsystem])


def test_derivatives_match_the_corrected_table_2():
    found = slopes(varied("shared-spare", coverage={"kind": "perfect"}), "mission_reliability")
    ours = [found[unit, "rate"].derivative.value for unit in "abscde"]
    close(ours, [-182.8, -145.2, -177.0, -639.9, -109.1, -96.2], 0, 0.05)
    close(found["c", "rate"].elasticity, -800 * 1e-4, 1e-6)


@pytest.mark.parametrize("inputs", [(0.008, 0.005, 1, 0), (0.008, 0, 0.6, 0.3), (1e-9, 1e-20, 1 - 1e-13, 0.5)], ids=str)
def test_mean_life_derivatives_at_the_edges_and_for_tiny_rates(inputs):
    lam, mu, c1, c2 = inputs
    top, total = 1 + c1 + mu * c2 / lam, lam + mu  # MTTF = top / total
    expected = [-mu * c2 / lam**2 / total - top / total**2, c2 / lam / total - top / total**2, 1 / total]
    close([slope.derivative.value for slope in slopes(pair(*inputs), "mttf").values()][:3], expected, 1e-5)


def test_a_reliability_that_rounds_to_1_still_has_derivatives():
    lam, mu, t = 1e-9, 5e-10, 10
    found = [slope.derivative.value for slope in slopes(pair(lam, mu, 1, 1), "mission_reliability").values()]
    close(found, [-(2 * lam + mu) * t**2 / 2, -lam * t**2 / 2, lam * t, mu * t], 1e-5)


def test_a_tiny_rate_beside_large_ones():
    case = varied("shared-spare", c=exponential(1e-22))
    reliability = engine.solve(case).measures["mission_reliability"]
    close(slopes(case, "mission_reliability")["c", "rate"].derivative.value, -800 * reliability, 1e-5)


def test_a_count_moves_by_one():
    one, two = (engine.solve(varied("k-out-of-n-diesels", crews=n)).measures["steady_unavailability"] for n in (1, 2))
    found = slopes(varied("k-out-of-n-diesels", crews=1), "steady_availability")
    close(found["crews",].derivative.value, one - two, 1e-9)


@pytest.mark.parametrize("measure", ["mttf", "mission_reliability", "b10"])
def test_common_random_numbers_give_honest_errors(measure):
    case = varied("aging-2", aging="full", mission_time=2500)
    exact = {swing.number.path: swing for swing in tornado(Gauge(case, measure))}
    gauge = Gauge(case.with_parameters(repair_effect=1 - 1e-12), measure)
    for swing in tornado(gauge):
        if swing.number.path[-1] != "repair_effect":
            for change, truth in zip(swing.changes, exact[swing.number.path].changes, strict=True):
                assert abs(change.value - truth.value) <= 4 * change.error + gauge.base().error / 10
        if swing.number.path[-1] == "back_switch_failure":
            assert max(change.error for change in swing.changes) < gauge.base().error / 3


def test_the_tornado_is_sorted_and_names_the_best_step():
    gauge = Gauge(engine.example("shared-spare"), "mission_reliability")
    swings = tornado(gauge)
    assert len(swings) == 8
    assert [s.size for s in swings] == sorted((s.size for s in swings), reverse=True)
    (c,) = (swing for swing in swings if swing.number.path == (P, "c", "rate"))
    close([change.value for change in c.changes], 0.756067598 * np.expm1([0.016, -0.016]), 1e-7)
    assert "“Life of B: rate” from 0.0004 per h to 0.00032 per h" in tornado_finding(gauge, swings)


def test_a_sweep_and_a_map_hold_the_engines_values():
    case = engine.example("shared-spare")
    coverage, rate = input_at(case, (P, "coverage", "c")), input_at(case, (P, "a", "rate"))
    axes = (coverage, spaced(coverage, 0.85, 1, 2)), (rate, spaced(rate, 1e-4, 3e-4, 2))
    chart, finding = sweep(Gauge(case, "mttf"), *axes)
    close([chart.lines[0].y[0], *chart.lines[1].y], [2317.965189, 1900.215587, 2036.766482], 1e-8)
    close(contour(Gauge(case, "mttf"), *axes)[0].z, [line.y for line in chart.lines], 0)
    assert "best with “Coverage” at 1 and “Life of A: rate” at 0.0001 per h" in finding


def test_invalid_points_of_a_sweep_are_gaps():
    case = engine.example("k-out-of-n-diesels")
    k = input_at(case, (P, "k"))
    chart, finding = sweep(Gauge(case, "mttf"), (k, spaced(k, 4, 7, 21)))
    assert np.isnan(chart.lines[0].y).tolist() == [False, False, True, True]
    assert "gaps" in finding
