import datetime
import json
import re
from dataclasses import replace

import pytest

import engine
from engine.formats.links import to_link, to_query
from engine.life_data.sample import sample_file
from pages.report.contents import Report
from pages.report.document import report_html
from tests.pages.driver import checked, click, open_page, scenario_on, texts, widget
from tests.pages.test_what_if import address, finding
from tests.studies import STUDIES, shared_study
from tests.support import DATA

FROZEN = json.loads((DATA / "format-1" / "studies.link.json").read_text(encoding="utf-8"))


@pytest.mark.parametrize("tool", STUDIES)
def test_a_link_opens_its_study_and_the_address_keeps_it(tool):
    shared = shared_study(tool)
    app = open_page("home", query=to_query(shared))
    assert finding(app) == FROZEN[tool]["finding"]
    assert address(app) == shared


def test_a_view_and_a_reports_words_travel():
    extras = {"view": {"curve": "Hazard", "end": 500.0}, "report": {"title": "Pumps", "notes": "One\ntwo"}}
    shared = replace(shared_study("sweep"), tab="Reliability", extras=extras)
    app = open_page("home", query=to_query(shared))
    assert "Hazard (per h)" in app.get("plotly_chart")[0].proto.spec
    assert address(app) == shared


@pytest.mark.parametrize(
    "extras", [{"study": {"tool": "guess"}}, {"fits": [5]}, {"fits": [{"places": ["x"], "demands": 4}]}, {"view": [1]}]
)
def test_a_link_with_a_damaged_study_is_refused(extras):
    app = open_page("home", query=to_query(replace(shared_study("sweep"), extras=extras)))
    assert "Nothing was loaded" in texts(app.error) and not app.metric


def test_a_fit_travels_as_its_errors_and_never_as_its_rows():
    app = open_page("fit")
    checked(widget(app.button_group, "life data").set_value("Generated sample").run())
    (fit,) = address(click(app, "Use it")).extras["fits"]
    assert set(fit) == {"places", "distribution", "covariance"}
    assert fit["distribution"] == engine.fit(sample_file()).distribution


def test_the_report_leads_with_the_finding_and_keeps_a_users_text_as_text():
    changes = {("name",): "<script>x()</script>", ("time_unit",): "</script><b>"}
    case = engine.example("system-pumps").changed(
        changes | {("parameters", "units", 0, "life", "scale"): 18475.2926838668}
    )
    report = Report(case, engine.solve(case), "<i>Title", "<img src=x>", "http://127.0.0.1/system?v=1&s=abc")
    report.run([shared_study("goal_seek").extras["study"]])
    body = report_html(report).partition("<body>")[2]
    order = ["&lt;i&gt;Title", datetime.date.today().isoformat(), "Standby Lab 1.", "Finding", "needs “Mission time”"]
    order += ["&lt;img src=x&gt;", 'class="diagram"', "scale 18475.3 ", "Goal seek", "Assumptions", "Method", "s=abc"]
    assert sorted(order, key=body.index) == order
    assert not any(text in body for text in ("<script>x()", "</script><b>", "18475.29"))
    assert not re.search(r"<(script|link|img)[^>]* (src|href)=", body)


def test_the_command_reports_a_links_study(command):
    link = to_link("http://127.0.0.1/system", shared_study("uncertainty"))
    status, out, _ = command("report", link, "--json", "--title", "Pumps")
    report = json.loads(out)
    assert (status, report["title"]) == (0, "Pumps")
    assert [each["finding"] for each in report["studies"]] == [FROZEN["uncertainty"]["finding"]]


def test_each_tool_keeps_its_own_target_and_like_units_take_a_value_together():
    app = open_page("system", "Explore")
    checked(widget(app.text_input, "target", "goal_seek").set_value("0.99").run())
    checked(widget(app.checkbox, "goal_seek like").check().run())
    checked(widget(app.button_group, "explore tool").set_value("Uncertainty").run())
    assert widget(app.text_input, "target", "uncertainty").value == "0.99"
    checked(widget(app.text_input, "target", "uncertainty").set_value("0.9").run())
    checked(widget(app.button_group, "explore tool").set_value("Goal seek").run())
    assert widget(app.text_input, "target", "goal_seek").value == "0.99"
    case = scenario_on(click(app, "Use this value"), "system")
    assert case.parameters.units[0].life == case.parameters.units[1].life
    assert 0.99 <= engine.solve(case).measures["mission_reliability"] < 0.9901
