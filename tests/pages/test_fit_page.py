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
    assert "3 failures and 1 suspensions" in app.expander[0].label.replace("\\", "")
    assert len(app.get("plotly_chart")) == 2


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
