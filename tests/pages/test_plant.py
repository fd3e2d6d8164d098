"""Real standby equipment on the builder's page."""

import pytest

import engine
from engine.formats.galileo.writing import to_galileo
from engine.formats.links import Shared, to_query
from engine.presentation.diagram.built_system import Editing, system_diagram
from engine.presentation.diagram.layout import laid_out
from tests.pages.driver import checked, click, enter, headline, open_page, scenario_on, texts, widget
from tests.pages.test_builder import fill, selecting, system_on
from tests.support import DATA


def example(name, tab):
    return checked(widget(open_page("system", tab).selectbox, "example").set_value(name).run())


def test_a_safety_function_shows_its_pfd_and_the_caution():
    app = example("system-trip", "Reliability")
    assert headline(app) == ["0.0003626", "2,758", "SIL 3"]
    assert "The band alone certifies nothing" in texts(app.caption)
    assert "Average over the mission" in app.get("plotly_chart")[0].proto.spec


@pytest.mark.parametrize(
    ("tool", "finding"),
    [
        ("What causes the downtime?", "Without “Time out for tests”"),
        ("How often to test?", "best interval tried is 340 h"),
    ],
)
def test_the_plant_tools_state_their_findings(tool, finding):
    app = example("system-fire-pump", "Sensitivity")
    assert finding in texts(checked(widget(app.button_group, "sensitivity tool").set_value(tool).run()).markdown)


def test_the_units_of_a_beta_factor_change_together():
    app = enter(example("system-trip", "Reliability"), "parameters.units[0].life.rate", 7e-6)
    assert [unit.life.rate for unit in system_on(app).units] == [7e-6] * 3


def test_tests_bring_the_unseen_share_into_view():
    app = fill(selecting(example("system-voting", "Build"), "Sensor 2"), Tested_every="1 month")
    assert "Its tests have nothing to find yet" in texts(app.main.caption)
    units = system_on(fill(app, Unseen_at_work="40%")).units
    assert [(unit.hidden, [test.interval for test in unit.tests]) for unit in units] == [(0.4, [730])] * 3 + [(0, [])]


def test_a_cause_is_given_by_a_beta():
    app = selecting(example("system-voting", "Build"), ("common_causes", 0))
    (cause,) = system_on(checked(widget(app.selectbox, "given by").set_value(True).run())).common_causes
    assert (cause.rate, cause.beta) == (None, 0.05)


@pytest.mark.parametrize("name", ["system-pool", "system-diesels", "dynamic"])
def test_everything_in_a_diagram_has_an_inspector(name):
    stored = (DATA / "format-1" / "system-dynamic.json").read_text()
    case = engine.read_scenario(stored) if name == "dynamic" else engine.example(name)
    app = open_page("system", query=to_query(Shared(case, tab="Build")))
    for box in laid_out(system_diagram(case.parameters, Editing()), 50).boxes:
        assert not selecting(app, box.part.selects).error
    assert scenario_on(app, "system") == case


def test_a_new_unit_goes_into_a_first_come_team_with_the_crews_there_were():
    app = click(selecting(example("system-pool", "Build"), "Bay 1"), "Add a standby")
    (team,) = system_on(app).teams
    assert (len(team.units), team.crews, team.order) == (5, 1, "first_come")
    assert "first come, first served" in texts(app.warning)


def test_the_first_repair_makes_a_first_come_team():
    app = open_page("system", "Reliability")
    (team,) = system_on(checked(widget(app.selectbox, "units[0].repair").set_value("exponential").run())).teams
    assert (team.units, team.crews, team.order) == (("Duty pump", "Standby pump"), None, "first_come")


@pytest.mark.parametrize(
    ("key", "value", "named"),
    [
        ("hidden", 1, "hidden failures"),
        ("start_failure", 0.1, "failure to start"),
        ("tests", [{"interval": 9}], "tests"),
    ],
)
def test_a_fault_tree_refuses_what_it_would_lose(key, value, named):
    case = engine.example("system-voting").with_parameters(common_causes=[])
    with pytest.raises(engine.InputError, match=f"cannot hold the {named} of 'Voter'"):
        to_galileo(case.changed({("parameters", "units", 3, key): value}))
