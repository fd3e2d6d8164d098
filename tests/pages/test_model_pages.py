import pytest

from engine.distributions import TYPICAL
from engine.models import MODELS
from pages.frame.model_page import tab_names
from pages.state.old_widgets import KEPT
from pages.views import VIEWS
from tests.pages.driver import checked, click, enter, headline, open_page, scenario_on, texts, widget
from tests.support import close


def test_home_presents_every_model():
    app = open_page("home")
    assert sum('class="diagram"' in each.proto.body for each in app.get("html")) == len(MODELS)
    assert "Which model fits my system?" in texts(app.header)


@pytest.mark.parametrize(("model", "tab"), [(model, tab) for model in MODELS for tab in tab_names(VIEWS[model])])
def test_every_tab_shows_something(model, tab):
    app = open_page(model, tab)
    assert not app.error
    assert [shown.label for shown in app.tabs if shown.children] == [tab]


@pytest.mark.parametrize("model", MODELS)
def test_every_example_loads(model):
    app = open_page(model)
    for example in MODELS[model].examples[::-1]:
        checked(widget(app.selectbox, "example").set_value(example.key).run())
        assert scenario_on(app, model).name == example.name
        assert len(app.metric) in (3, 4)


def test_a_long_visit_does_not_pile_up_old_widgets():
    app, sizes = open_page("shared_spare"), []
    for example in MODELS["shared_spare"].examples[::-1] * 8:
        widget(app.selectbox, "example").set_value(example.key).run()
        sizes.append(len(app._session_state._state._new_widget_state.widget_metadata))
    assert sizes[-1] == sizes[-7] < 2 * KEPT
    assert headline(app)[0] == "0.7561"


def test_a_slider_and_its_box_follow_each_other():
    app = enter(open_page("shared_spare"), "parameters.a.rate", 1e-4)
    assert headline(app)[:2] == ["0.8029", "2,318 h"]
    slider = widget(app.select_slider, "parameters.a.rate")
    assert slider.value == "0.0001"
    slider.set_value("0.0003").run()
    assert widget(app.text_input, "parameters.a.rate").value == "0.0003"
    assert headline(app)[0] == "0.7561"


def test_a_bad_input_is_named_and_nothing_is_lost():
    app = enter(open_page("shared_spare"), "parameters.coverage.c", 1.5)
    assert "Coverage must be a number from 0 to 1, not 1.5" in texts(app.sidebar.error)
    assert headline(app)[0] == "0.7561" and "Stale" in texts(app.main.error)
    app = enter(app, "parameters.a.rate", 1e-4)
    assert widget(app.text_input, "coverage.c").value == "1.5"
    assert headline(enter(app, "parameters.coverage.c", 0.85))[0] == "0.8029"


def test_a_rate_can_be_entered_as_a_mean_time():
    app = open_page("shared_spare")
    app.toggle[0].set_value(True).run()
    assert "Mean time must be" in texts(enter(app, "parameters.a.rate", -5.0).sidebar.error)
    assert headline(enter(app, "parameters.a.rate", 10_000.0))[0] == "0.8029"


def test_changing_the_family_keeps_the_mean():
    app = open_page("shared_spare")
    for family in [name for name in TYPICAL if name != "deterministic"][::-1]:
        checked(widget(app.selectbox, "parameters.a#").set_value(family).run())
        life = scenario_on(app, "shared_spare").parameters.a
        assert life.family == family
        close(life.mean_time(), 1 / 3e-4, 1e-8)


def test_parts_of_a_mixture_can_be_added_and_removed():
    app = open_page("shared_spare")
    widget(app.selectbox, "parameters.a#").set_value("mixture").run()
    app = click(click(app, "Add a part"), "Remove this part")
    assert not app.error
    close(scenario_on(app, "shared_spare").parameters.a.weights, [9 / 14, 5 / 14], 1e-12)


def test_pairs_can_be_added_and_removed_and_survive_a_visit_elsewhere():
    app = click(click(open_page("series_coverage"), "Add a pair"), "Remove this pair")
    app.switch_page("home.py").run().switch_page("series_coverage.py").run()
    assert [box.value for box in app.text_input if "active_rate" in box.key] == ["0.009", "0.009"]


@pytest.mark.parametrize("model", MODELS)
def test_every_choice_of_curve_draws_a_chart(model):
    app = open_page(model)
    for option in widget(app.button_group, "curve").options:
        checked(widget(app.button_group, "curve").set_value(option).run())
        assert not app.error
        assert app.get("plotly_chart")
