import numpy as np
import pytest

import engine
from engine.figure import Figure
from engine.presentation.plant_figures import plant_headlines, risk_reduction, sil_band
from engine.solving.timeline import times_to_draw, times_with_jumps
from tests.support import close, exponential, scenario


def headlines(time_unit, *more_units, **unit):
    units = [{"name": "A", "life": exponential(1e-3), "repair": exponential(0.5), **unit}, *more_units]
    case = scenario("system", 100, units=units, structure={"needs": "all", "of": [each["name"] for each in units]})
    case = case.changed({("time_unit",): time_unit})
    return [{each.label: each.text for each in group} for group in plant_headlines(case, engine.solve(case))]


@pytest.mark.parametrize(
    ("unit", "outages", "length"),
    [("h", "8.743", "2.000 h"), ("days", "0.3643", "2.000 days"), ("min", "524.6", "2.000 min")],
)
def test_a_year_is_counted_in_the_scenarios_unit(unit, outages, length):
    """Down for 1/501 of the time, in outages of 2 that come every 1,002."""
    (figures,) = headlines(unit)
    assert list(figures.values()) == ["17.49 h", outages, length, "0.9048"]


def test_no_year_is_guessed_for_an_unknown_unit():
    assert list(headlines("cycles")[0])[:3] == ["Long-run unavailability", "Outage frequency", "Mean outage"]


def test_a_system_that_ends_down_for_good_is_told_by_its_mission():
    (figures,) = headlines("h", {"name": "B", "life": exponential(1e-9)})
    assert list(figures)[:2] == ["Downtime a year, in the mission", "Outages a year, in the mission"]


def test_a_safety_function_leads_with_its_pfd():
    safety, _ = headlines("h", life=exponential(1e-5), repair=exponential(1e6), hidden=1, tests=[{"interval": 50}])
    assert safety == {"PFDavg": "0.0002500", "Risk reduction factor": "4,001", "SIL band": "SIL 3"}


@pytest.mark.parametrize(
    ("pfd", "band"),
    [
        (Figure(0.1), "below SIL 1"),
        (Figure(0.099), "SIL 1"),
        (Figure(1e-3), "SIL 2"),
        (Figure(2e-5), "SIL 4"),
        (Figure(2e-6), "SIL 4 (off the scale)"),
        (Figure.estimated(1e-3, 1e-4), "SIL 2 to SIL 3"),
        (Figure(0, above=3e-4, simulated=True, is_bound=True), "SIL 3 or better"),
        (Figure.unknown(), "not available"),
    ],
)
def test_a_sil_band_claims_no_more_than_the_interval(pfd, band):
    assert sil_band(pfd) == band


def test_a_bounded_pfd_gives_a_least_risk_reduction():
    factor = risk_reduction(Figure(0, above=4e-4, simulated=True, is_bound=True))
    assert (factor.is_bound, factor.low) == (True, 2500)


def test_the_saw_tooth_has_both_sides_of_each_jump():
    case = engine.example("system-fire-pump")
    times = times_with_jumps(case, 400)
    down = engine.solve(case, times).curves["unavailability"]
    at = list(times).index(168)
    close(times[at - 1], 168, 1e-8)
    assert down[at] > 100 * down[at - 1]
    assert times_with_jumps(case, 1e6)[-1] == 168 * 301


def test_a_short_mission_does_not_flatter_the_band():
    unit = {"life": exponential(2e-6), "hidden": 1, "tests": [{"interval": 8760}]}
    assert headlines("h", **unit)[0]["SIL band"] == "SIL 4; SIL 2 in the long run"
    assert headlines("h", **unit, repair=None)[0]["SIL band"] == "SIL 4; the mission ends before a test"


def test_a_drawn_curve_shows_every_test_alike():
    case = engine.example("system-diesels")  # two diesels, each out for 2 h a month
    degraded = engine.solve(case, times_to_draw(case, 8000)).states["up, degraded"]
    assert np.sum(np.diff((degraded > 0.5).astype(int)) == 1) == 8000 // 365
