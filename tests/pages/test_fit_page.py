from tests.pages.driver import checked, click, enter, open_page, scenario_on, texts, widget
from tests.support import close


def source(app, kind):
    return checked(widget(app.button_group, "life data").set_value(kind).run())


def test_a_question_is_answered_on_the_page():
    app = source(open_page("fit"), "Paste")
    checked(app.text_area[0].set_value("hours\tstatus\n10\t1\n25\t0\n30\t1\n47\t1").run())
    assert "tools disagree" in texts(app.warning)
    assert not app.get("plotly_chart")
    checked(widget(app.multiselect, "asked failed").set_value(["1"]).run())
    assert "3 failures and 1 suspension" in texts(app.markdown)
    assert len(app.get("plotly_chart")) == 3


def test_a_fit_brings_its_uncertainty_until_it_is_edited():
    app = source(open_page("fit"), "Generated sample")
    assert "Generated, not field data" in texts(app.caption)
    widget(app.selectbox, "family").set_value("weibull").run()
    app.session_state["settings"] |= {"shared_spare tab": "Explore"}
    app = click(app, "Use it").switch_page("shared_spare.py").run()
    close(scenario_on(app, "shared_spare").parameters.a.scale, 1200, 0.15)
    checked(widget(app.button_group, "explore tool").set_value("Uncertainty").run())
    assert "fitted" in app.checkbox[0].label
    assert "lies between" in texts(app.markdown)
    assert not enter(app, "parameters.a.shape", 2.0).checkbox


def pasted(text):
    return checked(source(open_page("fit"), "Paste").text_area[0].set_value(text).run())


def used_in_the_builder(app, *labels):
    widget(app.selectbox, "fit model").set_value("system").run()
    checked(widget(app.multiselect, "fit places system").set_value(list(labels)).run())
    app.session_state["settings"] |= {"system tab": "Explore"}
    app = click(app, "Use it").switch_page("system.py").run()
    return checked(widget(app.button_group, "explore tool").set_value("Uncertainty").run())


def test_dates_go_to_two_units_in_their_unit_of_time_as_one_uncertain_input():
    app = pasted("Installed,Failed on\n2020-01-01,2020-04-10\n2020-01-01,2020-10-27\n2020-01-01,\n")
    assert "date up to which" in texts(app.warning)
    checked(widget(app.text_input, "asked as_of").set_value("2021-02-04").run())
    widget(app.selectbox, "family").set_value("exponential").run()
    app = used_in_the_builder(app, "Duty pump: Life", "Standby pump: Life")
    close([unit.life.rate for unit in scenario_on(app, "system").parameters.units], [2 / (800 * 24)] * 2, 1e-6)
    assert [box.label.count("Life") for box in app.checkbox] == [2]


def test_a_bound_can_be_used():
    app = pasted("hours,status,count\n8760,S,12\n4380,S,6")
    assert "above 43,862 hours" in texts(app.markdown)
    app = used_in_the_builder(app, "Duty pump: Life")
    close(scenario_on(app, "system").parameters.units[0].life.rate, 1 / 43_862, 1e-5)


def test_demands_become_a_failure_to_start():
    app = used_in_the_builder(pasted("Demands,Failures\n150,2\n250,2"), "Standby pump: Failure to start")
    assert scenario_on(app, "system").parameters.units[1].start_failure == 0.01
    assert "lies between" in texts(app.markdown)
