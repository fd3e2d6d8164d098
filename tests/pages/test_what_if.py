import csv
import io
import re
import sys
from types import SimpleNamespace

import pytest

import engine
from engine.describe import python_text
from engine.exhibits import data_of
from engine.formatting import csv_text
from engine.lessons import LESSONS
from engine.links import Shared, from_query, to_query
from engine.models import MODELS
from pages.common.curves import life_chart
from pages.common.report import report
from pages.common.session import Workspace
from pages.common.view import Page
from pages.views import VIEWS
from tests.pages.driver import checked, click, enter, headline, open_page, scenario_on, texts, widget
from tests.support import close


def use(app, tool):
    return checked(widget(app.button_group, "tool").set_value(tool).run())


def address(app):
    return from_query({key: value if isinstance(value, str) else value[0] for key, value in app.query_params.items()})


@pytest.mark.parametrize("tab", ["Sensitivity", "Explore"])
@pytest.mark.parametrize("model", MODELS)
def test_every_tool_opens_with_a_finding(model, tab):
    app = open_page(model, tab)
    for tool in widget(app.button_group, "tool").options:
        use(app, tool)
        assert not app.error, tool
        assert tool == "Compare" or any(re.fullmatch(r"\*\*.{30,}\\\.\*\*", line.value) for line in app.markdown), tool


def test_a_baseline_shows_changes_and_travels_in_the_address():
    app = enter(click(open_page("shared_spare"), "Pin as baseline"), "parameters.coverage.c", 1.0)
    assert [metric.delta for metric in app.metric][:2] == ["+0.0438", "+137"]
    assert address(app).baseline == engine.example("shared-spare")
    assert address(app).scenario.parameters.coverage.c == 1


def test_comparing_across_models():
    app = click(use(open_page("shared_spare", "Explore"), "Compare"), "Keep")
    app.session_state["settings"]["aging_standby tab"] = "Explore"
    app = use(app.switch_page("aging_standby.py").run(), "Compare")
    assert "| Model | Shared spare | Aging standby |" in texts(app.markdown)
    assert "differ in mission time" in texts(app.markdown)


def test_goal_seek_can_be_applied():
    app = open_page("shared_spare", "Explore")
    widget(app.text_input, "target").set_value("0.78").run()
    assert headline(click(app, "Use this value"))[0] == "0.7800"


@pytest.mark.parametrize("model", MODELS)
def test_a_link_opens_its_own_page_whole(model):
    lesson = LESSONS[model][0]
    app = open_page("home", query=to_query(Shared(lesson.scenario(), lesson.baseline(), (), "States")))
    assert texts(app.title) == MODELS[model].title
    assert scenario_on(app, model) == lesson.scenario()
    assert next(tab.label for tab in app.tabs if tab.children) == "States"
    assert app.metric[0].delta


def test_a_damaged_link_shows_no_figures():
    query = to_query(Shared(engine.example("shared-spare")))
    app = open_page("home", query=query | {"s": query["s"][:-20]})
    assert "damaged" in texts(app.error)
    assert not app.metric


def page_of(scenario):
    return Page(VIEWS[scenario.model], Workspace(scenario), scenario, engine.solve(scenario))


def test_the_report_holds_everything_and_no_markup_of_the_users():
    scenario = engine.example("shared-spare").changed(
        {("name",): "<script>x()</script>", ("time_unit",): "</script><b>"}
    )
    html = report(page_of(scenario), "http://127.0.0.1/shared_spare?v=1&s=abc")
    assert all(text in html for text in ("0.7561", "Life of A: Rate", "closed form", "Nothing is repaired", "s=abc"))
    assert "<script>x()" not in html
    assert "</script><b>" not in html
    assert not re.search(r"<(script|link)[^>]* (src|href)=", html)


def test_a_charts_csv_holds_its_numbers():
    page = page_of(engine.example("k-out-of-n-diesels"))
    header, *rows = csv.reader(io.StringIO(csv_text(*data_of(life_chart(page, page.result, "Reliability")))))
    assert header == ["Time (h)", "Reliability", "Availability"]
    assert [float(row[2]) for row in rows] == page.result.curves["availability"].tolist()


def test_the_python_snippet_reproduces_the_result(monkeypatch):
    monkeypatch.setitem(sys.modules, "standby_lab", SimpleNamespace(engine=engine))
    names = {}
    exec(python_text(engine.example("shared-spare").changed({("name",): "'\"\\"})), names)
    close(names["result"].measures["mttf"], 1900.215587, 1e-8)
