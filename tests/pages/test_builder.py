import pytest

import engine
from engine.models import MODELS
from pages.builder.controls import select
from pages.builder.unit_table import edit_cell
from pages.state.session import Workspace
from tests.pages.driver import checked, click, enter, headline, open_page, scenario_on, texts, widget
from tests.support import close


def selecting(app, selected):
    """As a click on the diagram does, which needs a browser."""
    select(app.session_state["workspace system"], selected)
    return checked(app.run())


def box(app, label):
    return next(each for each in app.main.text_input if each.label.startswith(label))


def fill(app, **texts_by_label):
    for label, text in texts_by_label.items():
        checked(box(app, label.replace("_", " ")).set_value(text).run())
    return app


def blank():
    return click(open_page("system", "Build"), "Start blank")


def system_on(app):
    assert not app.error, texts(app.error)
    return scenario_on(app, "system").parameters


def test_nothing_of_a_template_stays_after_a_blank_start():
    app = open_page("system", "Build")
    widget(app.button_group, "builder view").set_value("Templates").run()
    click(click(click(app, "N \\+ 1 pool with one crew"), "Pin as baseline"), "Start blank")
    assert scenario_on(app, "system").to_mapping() == scenario_on(blank(), "system").to_mapping()
    assert app.session_state["workspace system"].baseline is None
    assert scenario_on(click(app, "Undo"), "system") == engine.example("system-pool")


def test_like_units_change_as_one_until_they_are_split():
    app = fill(blank(), Name="Pump", How_many="3", Needed="2", MTBF="2/yr")
    assert str(system_on(app).structure) == "all of (2 of (Pump 1, Pump 2, Pump 3))"
    fill(click(app, "Split them"), MTBF="1000")
    close([unit.life.mean_time() for unit in system_on(app).units], [1000, 4380, 4380], 1e-12)


def test_a_new_standby_is_not_edited_with_the_unit_that_it_copies():
    app = fill(click(blank(), "Add a standby"), MTBF="500")
    assert [unit.life.mean_time() for unit in system_on(app).units] == [10_000, 500]


def test_refused_text_stays_with_the_last_good_figures_and_can_be_undone():
    app = fill(blank(), How_many="2")
    before = headline(app)
    fill(app, Needed="3", MTBF="lots")
    assert "it can need 1 to 2" in texts(app.error) and "'lots' is not a number" in texts(app.error)
    assert headline(app) == before and "Stale" in texts(app.error)
    assert box(selecting(selecting(app, ("structure",)), "Unit 1"), "MTBF").value == "lots"
    assert len(system_on(click(app, "Undo")).units) == 2
    assert len(system_on(click(app, "Undo")).units) == 1


def test_an_action_that_cannot_be_done_changes_nothing_and_says_why():
    app = blank()
    before = headline(app)
    assert "needs at least one unit" in texts(click(app, "Delete").error)
    assert headline(app) == before and "Stale" not in texts(app.error)


def test_a_folded_input_shows_in_the_summary():
    app = selecting(open_page("system", "Build"), "Duty pump")
    assert "Also: Weibull life, shape 1.8." in texts(app.main.caption)
    assert box(app, "Dormancy").value == "0.1"


@pytest.mark.parametrize("model", MODELS)
def test_undo_and_redo_work_on_every_page(model):
    app = open_page(model)
    first = scenario_on(app, model)
    second = scenario_on(enter(app, "mission_time", first.mission_time / 2), model)
    assert scenario_on(click(app, "Undo"), model) == first != second
    assert float(widget(app.text_input, "mission_time").value) == first.mission_time
    assert scenario_on(click(app, "Redo"), model) == second


def test_k_past_n_keeps_the_figures_and_the_tabs():
    app = open_page("k_out_of_n")
    before = headline(app)
    enter(app, "parameters.k", 30)
    assert headline(app) == before and app.get("plotly_chart")
    assert all(metric.label.endswith("\\(stale\\)") for metric in app.metric)
    assert "parameters" not in texts(app.error)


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
