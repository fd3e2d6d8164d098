import numpy as np
import pytest
from playwright.sync_api import expect

import engine
from benchmarks.browser import approach_slider, drag_slider, settle, visit
from engine.formats.links import from_link
from engine.models import MODELS
from engine.presentation.plant_figures import headlines
from pages.frame.model_page import tab_names
from pages.views import VIEWS
from tests.browser.actions import drawn_curve, open_tab, press
from tests.support import close

AXES = "(({xaxis, yaxis}) => [xaxis.range, yaxis.range])(document.querySelector('.js-plotly-plot')._fullLayout)"
# The first line of the preview: its times, its values, and how many pixels its path lies from where they belong.
DRAWN = """() => {
  const {xaxis, yaxis} = document.querySelector('.js-plotly-plot')._fullLayout, live = window.standbyLabLive;
  const [times, values] = live.stops.get(live.slider.name).frames[document.body.dataset.previewing].lines[0].points;
  const path = document.querySelector('.preview path').getAttribute('d').split(/[ML]/).slice(1);
  const off = ([x, y], n) => Math.hypot(x - xaxis.l2p(times[n]), y - yaxis.l2p(values[n]));
  return path.map((each, n) => [times[n], values[n], off(each.split(',').map(Number), n)]);
}"""


@pytest.fixture(scope="module", params=MODELS)
def model(request):
    return request.param


@pytest.fixture(scope="module")
def page(browser, server, model):
    """One for all the tests of a model, since loading it takes longer than they do."""
    page = visit(browser, f"{server.url}/{model}")
    yield page
    page.context.close()


def test_a_preview_has_the_engines_figures_and_the_axes_hold_still(page, model):
    expect(page.locator("h1")).to_have_text(MODELS[model].title)
    for tab, pixels in (("Reliability", -22), ("States", 14)):
        open_tab(page, tab)
        before, axes = drawn_curve(page)[1], page.evaluate(AXES)
        settle(page)
        slider, x, y = approach_slider(page, "rate" if model == "k_out_of_n" else "parameters")
        page.mouse.down()
        page.mouse.move(x + pixels, y, steps=3)
        settle(page)  # or the thumb may still show a stop that it passed
        expect(page.locator("body")).to_have_attribute(
            "data-previewing", slider.get_by_test_id("stSliderThumbValue").inner_text()
        )
        figures, (times, curve, off) = (
            page.locator(".preview .value").all_inner_texts(),
            np.array(page.evaluate(DRAWN)).T,
        )
        assert page.evaluate(AXES) == axes and (drawn_curve(page)[1] == before).all()
        assert page.locator(".st-key-inputs-diagram .marked").count() > 0

        address = page.url
        page.mouse.up()
        page.wait_for_function("before => location.href !== before", arg=address)
        expect(page.locator(".preview")).to_have_count(0)
        released = from_link(page.url).scenario
        result = engine.solve(released, times)
        assert figures == [card.text for card in headlines(released, result)[0]]
        expected = result.curves["reliability"] if tab == "Reliability" else next(iter(result.states.values()))
        close(curve, expected, 1e-12)
        assert off.max() < 0.1
        expect(page.get_by_test_id("stMetricValue")).to_have_text(figures)


def test_quick_drags_on_several_sliders_end_on_the_right_result(browser, server):
    page = visit(browser, f"{server.url}/series_coverage")
    drawn_curve(page)
    for number, pixels in ((0, 20), (1, -20), (2, -30), (0, -9), (1, 12), (3, -15)):
        drag_slider(page, pixels, number=number)
        page.wait_for_timeout(120)
    page.mouse.move(900, 20)
    thumbs = page.locator('[class*="subsystems-0"][class*="slider"]').get_by_test_id("stSliderThumbValue")
    keys = ("active_rate", "standby_rate", "active_coverage", "standby_coverage")
    values = dict(zip(keys, map(float, thumbs.all_inner_texts()), strict=True))
    expected = engine.example("series-coverage").changed(
        {("parameters", "subsystems", 0, k): v for k, v in values.items()}
    )
    result = engine.solve(expected)
    expect(page.get_by_test_id("stMetricValue")).to_have_text([card.text for card in headlines(expected, result)[0]])
    expect(page.locator(".preview")).to_have_count(0)
    settle(page)
    assert from_link(page.url).scenario == expected
    close(drawn_curve(page)[1], result.curves["reliability"], 1e-9)


def test_every_tabs_chart_starts_within_300_pixels_and_is_whole_with_a_lesson_open(page, model):
    press(page, "Lessons")
    press(page, MODELS[model].lessons[0].question)
    for tab in [name for name in tab_names(VIEWS[model]) if name not in ("Build", "Paper", "How it works")]:
        open_tab(page, tab)
        chart = page.get_by_role("tabpanel", name=tab).locator(".js-plotly-plot").first
        expect(chart).to_be_visible()
        settle(page)
        place = chart.bounding_box()
        assert place["y"] <= 300 and place["y"] + place["height"] <= 768, (tab, place)
