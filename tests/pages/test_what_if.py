import csv
import io
import re

import pytest

import engine
from engine.analysis.inputs import inputs_of, levers_of
from engine.formats.links import Shared, from_query, to_query
from engine.models import MODELS
from engine.presentation.exhibits import data_of
from engine.presentation.formatting import csv_text, measure_text
from engine.presentation.result_charts import life_chart
from engine.solving import rare_result
from pages.views import VIEWS
from tests.pages.driver import checked, click, enter, headline, open_page, plain, scenario_on, texts, widget
from tests.support import before_and_after, close, fault, lognormal, weibull


def use(app, tool):
    return checked(widget(app.button_group, "tool").set_value(tool).run())


def address(app):
    return from_query({key: value if isinstance(value, str) else value[0] for key, value in app.query_params.items()})


def finding(app):
    (sentence,) = (plain(line.value) for line in app.markdown if re.fullmatch(r"\*\*.{30,}\\\.\*\*", line.value))
    return sentence.strip("*")


def figure_in(text):
    return float(text.replace(",", ""))


NUMBER = r"([-+]?\d+(?:[,.]\d+)*(?:e-?\d+)?)"


def solved(case, measure, changes):
    return engine.solve(case.changed(changes), [case.mission_time]).measures[measure]


def named(case, label):
    (number,) = (number for number in inputs_of(case).values() if number.label == label)
    return number


@pytest.mark.parametrize("model", MODELS)
def test_each_sensitivity_finding_holds_when_it_is_put_back(model):
    app, measure = open_page(model, "Sensitivity"), VIEWS[model].measure
    case = scenario_on(app, model)
    now = solved(case, measure, {})

    label, value, change = re.match(
        rf"The best single step is “(.+?)” from .+? to {NUMBER}.*?: .+? changes by {NUMBER}", finding(app)
    ).groups()
    (paths,) = (paths for number, paths in levers_of(case, together=True) if number.label == label)
    close(solved(case, measure, dict.fromkeys(paths, figure_in(value))) - now, figure_in(change), 0.01)

    label, step, change = re.match(
        rf"In proportion, “(.+?)” matters most: 1% (more|less) .+ by {NUMBER}%", finding(use(app, "Derivatives"))
    ).groups()
    number = named(case, label)
    elasticity = (1 - solved(case, measure, {number.path: 0.9999 * number.value}) / now) / 1e-4
    close(elasticity if step == "more" else -elasticity, figure_in(change), 0.01)

    for tool in ("Sweep", "Contour map"):
        sentence = finding(use(app, tool))
        best = re.match(rf".+? runs from .+? to {NUMBER}.*?, and of these points is best with", sentence)[1]
        place = {named(case, label).path: figure_in(x) for label, x in re.findall(rf"“(.+?)” at {NUMBER}", sentence)}
        assert len(place) == (1 if tool == "Sweep" else 2)
        close(solved(case, measure, place), figure_in(best), 1e-3)


@pytest.mark.parametrize("model", MODELS)
def test_each_explore_finding_holds_when_it_is_put_back(model):
    app, measure = open_page(model, "Explore"), VIEWS[model].measure
    case, sentence = scenario_on(app, model), finding(app)
    target, number = figure_in(re.search(f"≥ {NUMBER}", sentence)[1]), named(case, re.search("“(.+?)”", sentence)[1])
    if needed := re.search(f"needs “.+?” = {NUMBER}", sentence):
        assert solved(case, measure, {number.path: figure_in(needed[1])}) >= target > solved(case, measure, {})
    else:
        best, value = re.search(f"cannot be reached .+ the best is {NUMBER}.*?, at {NUMBER}", sentence).groups()
        close(solved(case, measure, {number.path: figure_in(value)}), figure_in(best), 1e-3)
        assert figure_in(best) < target

    low, high = re.search(f"lies between {NUMBER}.*? and {NUMBER}", finding(use(app, "Uncertainty"))).groups()
    assert figure_in(low) < solved(case, measure, {}) < figure_in(high)


def test_the_studies_of_a_built_system():
    app = open_page("system", "Sensitivity")
    # With a duty pump that cannot fail, neither can the system.
    gain = 1 - engine.solve(engine.example("system-pumps")).measures["mission_reliability"]
    assert finding(use(app, "Unit importance")) == (
        f"“Duty pump” matters most: if it were perfect, Mission reliability would change by +{gain:.3g}."
    )
    assert finding(use(app, "How many spares?")).startswith("4 spares are best for “Pumping”, giving 0.995")


@pytest.mark.usefixtures("plain_only")
def test_a_page_gives_bounds_and_no_verdict_where_no_failure_is_seen():
    case = fault("goal-false-met").changed({("mission_time",): 100})
    better = case.changed({("parameters", "units", 0, "life", "rate"): 1e-6})
    app = open_page("home", query=to_query(Shared(better, case, (), "Sensitivity")))
    assert headline(app)[-1] == "> 0.99981"
    assert app.metric[-1].delta == "between -0.00019 and +0.00019"
    assert finding(app).startswith("The simulation cannot tell whether any of these changes")


def test_a_rough_estimate_is_refined_to_that_of_a_default_solve(monkeypatch):
    monkeypatch.setattr(rare_result, "_GOOD_ENOUGH", 0.005)  # so that this small case is rough at first
    units = [{"name": name, "life": weibull(20_000, 1.8), "repair": lognormal(48, 0.7)} for name in "AB"]
    case = engine.example("system-repaired").with_parameters(
        units=units, positions=[{"name": "Pumping", "units": ["A", "B"]}]
    )
    app = open_page("home", query=to_query(Shared(case)))
    assert headline(app)[-1] == measure_text(engine.solve(case), "mission_reliability")
    assert "first estimate" not in texts(app.caption)


def test_no_change_is_shown_against_a_baseline_in_another_unit_of_time():
    case = engine.example("shared-spare")
    app = open_page("home", query=to_query(Shared(case.rescaled(1 / 24).changed({("time_unit",): "days"}), case)))
    assert [metric.delta for metric in app.metric] == [""] * 4
    assert "unit of time differs" in texts(app.caption)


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
    before, after = before_and_after(model)
    app = open_page("home", query=to_query(Shared(after, before, (), "States")))
    assert texts(app.title) == MODELS[model].title
    assert scenario_on(app, model) == after
    assert next(tab.label for tab in app.tabs if tab.children) == "States"
    assert app.metric[0].delta


def test_a_damaged_link_shows_no_figures():
    query = to_query(Shared(engine.example("shared-spare")))
    app = open_page("home", query=query | {"s": query["s"][:-20]})
    assert "damaged" in texts(app.error)
    assert not app.metric


def test_a_charts_csv_holds_its_numbers():
    case = engine.example("k-out-of-n-diesels")
    result = engine.solve(case)
    header, *rows = csv.reader(io.StringIO(csv_text(*data_of(life_chart(case, result, "Reliability")))))
    assert header == ["Time (h)", "Reliability", "Availability"]
    assert [float(row[2]) for row in rows] == result.curves["availability"].tolist()
