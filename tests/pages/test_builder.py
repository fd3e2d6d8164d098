import engine
from pages.builder.unit_cells import edit_cell
from pages.state.session import Workspace
from tests.pages.driver import checked, click, headline, open_page, scenario_on, texts, widget
from tests.support import close


def form(app, name):
    return checked(widget(app.button_group, "builder form").set_value(name).run())


def add_unit(app, name, role):
    widget(app.text_input, "new unit").set_value(name).run()
    widget(app.selectbox, "new unit role").set_value(role).run()
    return click(app, "Add the unit")


def test_units_are_added_in_each_role_and_removed():
    app = add_unit(open_page("system", "Build"), "Valve", ("series", ""))
    app = add_unit(add_unit(app, "Bypass", ("parallel", "Valve")), "Spare valve", ("spare", "Valve"))
    system = scenario_on(app, "system").parameters
    assert str(system.structure) == "all of (Pumping, 1 of (Position 1, Bypass))"
    assert system.positions[1].units == ("Valve", "Spare valve")
    assert "already used" in texts(add_unit(app, "Valve", ("series", "")).error)
    for name in ("Valve", "Spare valve", "Bypass"):
        widget(app.selectbox, "unit to remove").set_value(name).run()
        click(app, "Remove the unit")
    assert scenario_on(app, "system") == engine.example("system-pumps")


def test_a_mistake_is_named_and_can_be_mended_in_place():
    app = form(open_page("system", "Build"), "Positions and spares")
    before = headline(app)
    checked(app.multiselect[0].set_value(["Duty pump"]).run())
    assert "nothing uses the unit 'Standby pump'" in texts(app.error)
    assert not app.metric
    assert headline(checked(app.multiselect[0].set_value(["Duty pump", "Standby pump"]).run())) == before


def test_structure_and_causes_are_edited_in_forms():
    app = open_page("system", "Build")
    widget(app.selectbox, "example").set_value("system-voting").run()
    checked(widget(form(app, "Structure").selectbox, "structure.of[0]").set_value(1).run())
    click(form(app, "Common causes"), "Remove")
    system = scenario_on(app, "system").parameters
    assert (str(system.structure), system.common_causes) == ("all of (1 of (Sensor 1, Sensor 2, Sensor 3), Voter)", ())


def test_table_cells_rename_everywhere_and_keep_bad_text():
    space = Workspace(engine.example("system-trains"))
    spare = space.draft["parameters"]["units"][2]
    edit_cell(space, spare, "dormancy", "2.5e-4")
    edit_cell(space, spare, "life", "lots")
    edit_cell(space, spare, "name", "Reserve")
    assert "'lots' is not a number" in str(space.problem)
    edit_cell(space, spare, "life", "5000")
    assert space.problem is None
    system = space.scenario.parameters
    assert [position.units[1] for position in system.positions] == ["Reserve"] * 2
    close([system.units[2].dormancy, system.units[2].life.rate], [2.5e-4, 2e-4], 1e-12)


def test_the_papers_pages_open_in_the_builder():
    for model in ("shared_spare", "series_coverage"):
        app = open_page(model)
        before = headline(app)
        assert texts(click(app, "Open in the builder").title) == "Build a system"
        assert headline(app) == before
