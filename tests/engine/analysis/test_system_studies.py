import numpy as np
import pytest
from scipy import stats

import engine
from engine.analysis import system_studies
from engine.analysis.evaluator import Evaluator
from engine.analysis.system_studies import Prices
from engine.models import MODELS
from engine.papers.lessons import scenario_of
from engine.presentation.system_studies import (
    importance_chart,
    importance_finding,
    spares_chart,
    spares_finding,
    target_finding,
)
from engine.presentation.wording import Wording
from tests.support import close, exponential, fault, scenario


def importance(case, measure):
    words, found = Wording(measure, case.time_unit), system_studies.importance(Evaluator(case, measure))
    return importance_chart(words, found), importance_finding(words, found)


def spares_study(case, measure, *more):
    words, study = Wording(measure, case.time_unit), system_studies.spares_study(Evaluator(case, measure), *more)
    return spares_chart(words, study), spares_finding(words, study)


def test_importance_is_the_gain_from_a_perfect_unit():
    chart, finding = importance(engine.example("system-voting"), "mission_reliability")
    sensor, cause, voter = np.exp(-8760 * np.array([1e-5, 1e-6, 2e-7]))
    now = (3 * sensor**2 - 2 * sensor**3) * cause * voter
    gains = dict(zip(chart.rows, chart.series[0].ends, strict=True))
    close([gains["Voter"], gains["Sensor 2"]], [now / voter - now, (1 - (1 - sensor) ** 2) * cause * voter - now], 1e-9)
    assert finding.startswith("“Sensor")


def test_a_perfect_unit_in_a_quadrature_part():
    case = engine.example("system-pumps")
    chart, _ = importance(case, "mission_reliability")
    now, duty_fails = engine.solve(case).measures["mission_unreliability"], -np.expm1(-((8760 / 20_000) ** 1.8))
    close(chart.series[0].ends, [now, now - 0.02 * duty_fails], 1e-7)
    assert "too few systems ever fail" in importance(case, "mttf")[1]


def test_cold_spares_follow_the_poisson_sum_and_costs_set_an_optimum():
    case = scenario(
        "system",
        1,
        units=[{"name": "U", "life": exponential(2)}],
        positions=[{"name": "P", "units": ["U"]}],
        structure="P",
    )
    chart, finding = spares_study(case, "mission_reliability", "P", 5, Prices(spare=100, gain=1000))
    close(chart.lines[0].y, np.exp(-2) * np.cumsum([1, 2, 2, 4 / 3, 2 / 3, 4 / 15]), 1e-10)
    assert finding.startswith("3 spares are best")  # the third gains 180, the fourth 90


def test_with_imperfect_coverage_more_spares_make_it_worse():
    chart, finding = spares_study(scenario_of(MODELS["system"].lessons[0]), "mission_reliability", "Control", 8)
    units, good = np.arange(1, 10), np.exp(-2e-5 * 8760)
    close(chart.lines[0].y, (good + 0.9 * (1 - good)) ** units - (0.9 * (1 - good)) ** units, 1e-10)
    assert finding.startswith("2 spares are best")


def test_extra_spares_join_the_whole_pool():
    chart, _ = spares_study(engine.example("system-pool"), "steady_unavailability", "Bay 1", 4)
    assert (np.diff(chart.lines[0].y) < 0).all()
    assert chart.lines[0].band is None


@pytest.mark.usefixtures("plain_only")
def test_no_unit_matters_most_where_no_failure_is_seen():
    finding = importance(fault("goal-false-met"), "mission_unreliability")[1]
    assert finding.startswith("The simulation cannot tell which unit matters most")


@pytest.mark.slow
@pytest.mark.parametrize("measure", ["mttf", "mission_unreliability"])
@pytest.mark.usefixtures("plain_only")
def test_a_spare_that_outlasts_the_simulation_is_a_gain(measure):
    chart, finding = spares_study(fault("spares-gain-nothing"), measure, "P0", 2)
    assert finding.startswith("2 spares are best")
    assert "more may be better still" in finding
    (line,) = chart.lines
    assert np.isnan(line.y[2])
    assert line.notes[2][0] in "<>"
    if measure == "mttf":
        assert 1.1e6 < line.band[0][2] < 2e8 < line.band[1][2]


def test_a_gain_in_tiny_units_of_time_is_still_endless():
    assert "too few systems ever fail" in importance(engine.example("system-pumps").rescaled(1e-26), "mttf")[1]


def test_a_group_of_like_units_can_be_given_spares():
    names = [f"S{n}" for n in range(8)]
    units = [{"name": name, "life": exponential(0.01)} for name in names]
    case = scenario("system", 1, units=units, structure={"needs": 7, "of": names})
    assert system_studies.spared_places(case.parameters) == {"7 of (S0, …, S7)": 1}
    words = Wording("mission_unreliability", "")
    study = system_studies.spares_study(Evaluator(case, words.measure), "7 of (S0, …, S7)", 3)
    chart = spares_chart(words, study)
    close(chart.lines[0].y, stats.binom.sf(range(4), range(7, 11), -np.expm1(-0.01)), 1e-9)
    assert chart.log_y
    assert target_finding(words, study, 1e-3) == "2 spares will meet the target of 0.001."
    assert target_finding(words, study, 1e-9).startswith("No number of spares up to 3 meets")


def test_the_spare_of_a_cold_pair_gains_what_its_closed_form_says():
    figures = system_studies.spares_study(Evaluator(fault("spares-gain-nothing"), "mttf"), "P0", 2).figures
    close([each.value for each in figures[:2]], [1e4, 1e4 * (1 - 1 / np.expm1(-0.01))], 1e-6)
    close(figures[2].value, 2e8, 0.05)  # an outage takes two more failures in one repair: (λτ)² / 2


def test_either_unit_of_a_hot_pair_made_perfect_removes_every_outage():
    chart, finding = importance(fault("goal-false-met"), "mission_unreliability")
    close(chart.series[0].ends, [-4.807e-5] * 2, 0.03)
    assert "cannot tell which" not in finding
