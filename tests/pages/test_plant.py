"""Real standby equipment on the builder's page."""

import pytest

import engine
from engine.formats.galileo import to_galileo
from engine.models.system.structure import editing
from tests.pages.driver import checked, click, enter, headline, open_page, scenario_on, texts, widget
from tests.pages.test_builder import add_unit, form


def example(name, tab):
    return checked(widget(open_page("system", tab).selectbox, "example").set_value(name).run())


def system_on(app):
    assert not app.error, texts(app.error)
    return scenario_on(app, "system").parameters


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


def test_a_test_is_added_and_copied():
    app = form(example("system-voting", "Build"), "Hidden failures and tests")
    click(enter(app, "parameters.units[0].hidden editor", "40%"), "Add a test")
    widget(app.multiselect, "copy tests").set_value(["Sensor 2"]).run()
    units = system_on(click(app, "Copy")).units
    assert [(unit.hidden, len(unit.tests)) for unit in units[:3]] == [(0.4, 1), (0.4, 1), (0, 0)]
    assert "cannot last longer" in texts(enter(app, "parameters.units[0].tests[0].duration editor", 800).error)


def test_a_cause_is_given_by_a_beta():
    app = form(example("system-voting", "Build"), "Common causes")
    (cause,) = system_on(checked(widget(app.selectbox, "given by").set_value(True).run())).common_causes
    assert (cause.rate, cause.beta) == (None, 0.05)


def test_a_train_is_made_filled_and_broken_up():
    app = form(open_page("system", "Build"), "Trains")
    widget(app.selectbox, "train from").set_value("Standby pump").run()
    app = add_unit(form(click(app, "Add a train"), "Units"), "Valve", ("train", "Train 1"))
    assert str(system_on(app).trains[0].group) == "all of (Standby pump, Valve)"
    assert system_on(app).positions[0].units == ("Duty pump", "Train 1")
    assert system_on(click(form(app, "Trains"), "Break it up")).positions[0].units[1:] == ("Standby pump", "Valve")


def test_a_new_unit_goes_into_a_first_come_team_with_the_crews_there_were():
    app = add_unit(example("system-pool", "Build"), "Fan 5", ("spare", "Bay 1"))
    (team,) = system_on(app).teams
    assert (len(team.units), team.crews, team.order) == (5, 1, "first_come")
    assert "first come, first served" in texts(app.warning)


def test_the_first_repair_makes_a_first_come_team():
    app = open_page("system", "Reliability")
    (team,) = system_on(checked(widget(app.selectbox, "units[0].repair").set_value("exponential").run())).teams
    assert (team.units, team.crews, team.order) == (("Duty pump", "Standby pump"), None, "first_come")


def test_renaming_and_removing_reach_trains_and_teams():
    case = engine.example("system-diesels")
    data = case.model_dump(mode="json")["parameters"]
    editing.rename(data, "Diesel 1", "Old diesel")
    editing.remove(data, "Diesel 2")
    system = case.with_parameters(**data).parameters
    assert system.trains[0].of == system.teams[0].units == system.common_causes[0].units == ("Old diesel",)
    editing.remove(data, "Old diesel")
    assert case.with_parameters(**data).parameters.positions[0].units == ("Mains",)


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
