import pytest

import engine
from engine.formats.links import Shared, to_query
from engine.models import MODELS
from engine.schema.parameters import get
from pages.builder import cells
from pages.builder.unit_table import edit_cell, row_texts
from pages.state.session import Workspace
from tests.pages.driver import checked, click, enter, fewest_inputs, headline, open_page, scenario_on, texts, widget
from tests.support import ROOT, close

RATE = "parameters.a.rate"


def box(app, name):
    return widget(app.text_input, name)


def type_in(app, name, text):
    return checked(box(app, name).set_value(text).run())


def findings(app):
    return [line.value for line in app.main.markdown if line.value.endswith("\\.**")]


def test_no_page_uses_the_box_that_drops_characters():
    assert not [path for path in (ROOT / "pages").rglob("*.py") if "number_input(" in path.read_text("utf-8")]


def test_the_sidebar_reads_converts_and_says_how():
    app = open_page("shared_spare")
    for path, text, value, note in [
        ("parameters.coverage.c", "1%", 0.01, "0.01."),
        ("mission_time", "1,5", 1.5, "1.5 h."),
        ("mission_time", "5 years", 43800, "43800 h."),
        (RATE, "200 FIT", 2e-7, "2e-7 per h."),
    ]:
        enter(app, path, text)
        assert get(scenario_on(app, "shared_spare").to_mapping(), path.split(".")) == value
        assert f"'{text}' is read as {note}" in texts(app.sidebar.caption)
        assert box(app, path).value == text
    widget(app.select_slider, RATE).set_value("1e-7").run()
    assert box(app, RATE).value == "1e-7"
    assert "FIT" not in texts(app.sidebar.caption)


@pytest.mark.parametrize("mean_times", [False, True])
def test_unreadable_text_stays_and_the_figures_are_marked_stale(mean_times):
    app = open_page("shared_spare")
    app.toggle[0].set_value(mean_times).run()
    enter(enter(app, RATE, "1,000"), "parameters.coverage.c", "85%")
    app.switch_page("home.py").run().switch_page("shared_spare.py").run()
    assert box(app, RATE).value == "1,000"
    assert "could be 1000 or 1" in texts(app.sidebar.error)
    assert "could be 1000 or 1" in texts(app.main.error)
    assert "Stale" in texts(app.main.error)
    assert headline(enter(app, RATE, "1e-4/h"))[0] == "0.8029"


@pytest.mark.parametrize("model", MODELS)
def test_every_sidebar_box_refuses_words(model):
    app = open_page(model)
    start = headline(app)
    names = [each.key.partition("#")[0] for each in app.sidebar.text_input if " box#" in each.key]
    before = {name: box(app, name).value for name in names}
    for name in names:
        box(app, name).set_value("lots")
    checked(app.run())
    assert texts(app.sidebar.error).count("'lots' is not a number") == len(names) >= fewest_inputs(app, model)
    assert "Stale" in texts(app.main.error)
    for name, text in before.items():
        box(app, name).set_value(text)
    assert headline(checked(app.run())) == start


def test_a_change_of_time_unit_keeps_the_number_and_drops_the_note():
    app = type_in(enter(open_page("shared_spare"), "mission_time", "5 years"), "time_unit", "days")
    assert (scenario_on(app, "shared_spare").mission_time, box(app, "mission_time").value) == (43800, "43800")
    assert "is read as" not in texts(app.caption)


def test_text_that_waits_for_a_time_unit_is_read_once_it_is_set():
    app = enter(type_in(open_page("shared_spare"), "time_unit", "cycles"), "mission_time", "2 weeks")
    assert "set the time unit" in texts(app.sidebar.error)
    type_in(app, "time_unit", "days")
    assert scenario_on(app, "shared_spare").mission_time == 14
    assert "'2 weeks' is read as 14 days." in texts(app.sidebar.caption)
    assert app.metric


def test_showing_a_value_keeps_all_its_digits():
    scenario = engine.example("shared-spare").changed({("parameters", "a", "rate"): 1 / 43800})
    app = open_page("home", query=to_query(Shared(scenario))).switch_page("shared_spare.py").run()
    assert float(box(app, RATE).value) == 1 / 43800
    assert "This is about 2.28311e-5 per h." in texts(app.sidebar.caption)
    assert box(app.toggle[0].set_value(True).run(), RATE).value == "43800"
    assert scenario_on(app, "shared_spare") == scenario


def test_a_mixtures_shares_survive_bad_text():
    app = open_page("shared_spare")
    widget(app.selectbox, "parameters.a#").set_value("mixture").run()
    enter(enter(app, "parameters.a.weights[0]", "half"), "parameters.a.weights[1]", "150%")
    assert "'half' is not a number" in texts(app.sidebar.error)
    assert "from 0 to 1, not 1.5" in texts(app.sidebar.error)
    enter(enter(app, "parameters.a.weights[1]", "50%"), "parameters.a.weights[0]", "25%")
    assert scenario_on(app, "shared_spare").parameters.a.weights == (0.25, 0.75)


@pytest.mark.parametrize(
    ("model", "tab", "tool", "name", "text", "note"),
    [
        ("shared_spare", "Reliability", None, " end#", "1 yr", "8760 h"),
        ("shared_spare", "States", None, " end#", "1 yr", "8760 h"),
        ("shared_spare", "Sensitivity", "Sweep", " low", "10%", "0.1"),
        ("shared_spare", "Explore", None, "target", "78%", "0.78"),
        ("shared_spare", "Explore", "Uncertainty", " factor", "1,5", "1.5"),
        ("shared_spare", "Simulation", None, "runs", "2 000", "2000"),
        ("aging_standby", "States", None, "history seed", "1 234", "1234"),
        ("system", "Sensitivity", "How many spares?", "cost of a spare", "1.000,5", "1000.5"),
    ],
)
def test_a_tools_box_reads_or_stops_the_tool(model, tab, tool, name, text, note):
    app = open_page(model, tab)
    if tool:
        widget(app.button_group, "tool").set_value(tool).run()
    assert f"'{text}' is read as {note}." in texts(type_in(app, name, text).main.caption)
    assert not app.error
    shown = len(app.get("plotly_chart")) + len(findings(app))
    checked(type_in(app, name, "lots").run())
    assert box(app, name).value == "lots"
    assert "'lots' is not a number" in texts(app.main.error)
    assert not findings(app)
    assert len(app.get("plotly_chart")) < shown


def test_a_percentage_target_is_met():
    app = type_in(open_page("shared_spare", "Explore"), "target", "78%")
    assert headline(click(app, "Use this value"))[0] == "0.7800"


def test_table_cells_are_read_as_boxes_are():
    space = Workspace(engine.example("system-pumps"))
    unit = space.draft["parameters"]["units"][1]
    typed = {"life": "200 FIT", "repair": "30 min", "dormancy": "1%", "coverage": "0,5"}
    for column, text in typed.items():
        edit_cell(space, unit, column, text)
    stored = space.scenario.parameters.units[1]
    close([stored.life.mean_time(), stored.repair.mean_time()], [5e6, 0.5], 1e-12)
    assert (stored.dormancy, stored.coverage) == (0.01, 0.5)
    assert typed.items() <= row_texts(space, unit).items()
    assert cells.shown(space, "Standby pump", "repair").note == "'30 min' is read as 0.5 h."
    space.put(("time_unit",), "")
    assert (row_texts(space, unit)["repair"], cells.shown(space, "Standby pump", "repair").note) == ("0.5", "")
    edit_cell(space, unit, "life", "2 weeks")
    assert "set the time unit" in str(space.problem)
