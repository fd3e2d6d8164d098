import pytest
from playwright.sync_api import expect

import engine
from benchmarks.browser import approach_slider, settle, visit
from engine.formats.typed_numbers import exact_text
from engine.models import MODELS
from engine.presentation.formatting import measure_text
from engine.schema.parameters import numbers
from tests.browser.actions import box, drawn_curve, first_figure, type_into
from tests.support import close, thorough


@pytest.mark.parametrize("model", ["system", *thorough(key for key in MODELS if key != "system")])
def test_a_deep_link_and_a_dragged_slider(browser, server, model):
    """The first finds the server cold."""
    scenario = engine.example(MODELS[model].examples[0].key)
    page = visit(browser, f"{server.url}/{model}")
    expect(page.locator("h1")).to_have_text(MODELS[model].title)
    name = MODELS[model].headline[0]
    before = measure_text(engine.solve(scenario), name, scenario.time_unit)
    expect(first_figure(page)).to_have_text(before)

    drawn_curve(page)
    approach_slider(page)
    settle(page)  # by now nothing moves in the sidebar
    row, x, y = approach_slider(page)
    page.mouse.down()
    page.mouse.move(x - 25, y, steps=3)
    settle(page)  # as a hand would; test_previews.py has the quick drags
    value = float(row.get_by_test_id("stSliderThumbValue").inner_text())
    page.mouse.up()
    key = row.get_attribute("class")
    expect(first_figure(page)).not_to_have_text(before)
    settle(page)

    words = [word for word in key.split("st-key-")[1].split()[0].split("-") if word]
    (moved,) = (n for n in numbers(scenario) if list(map(str, n.path)) == words[2 : words.index("slider")])
    expect(row.locator("xpath=..").get_by_role("textbox")).to_have_value(exact_text(value))
    like = [("parameters", *path) for path in scenario.parameters.of_like_parts(moved.path[1:])]
    result = engine.solve(scenario.changed(dict.fromkeys(like, value)))
    expect(first_figure(page)).to_have_text(measure_text(result, name, scenario.time_unit))
    close(drawn_curve(page)[1], result.curves["reliability"], 1e-9)


def test_typing_is_exact_and_a_mistake_loses_nothing(browser, server):
    page = visit(browser, f"{server.url}/shared_spare")
    type_into(page, "Rate", "1e-4")
    expect(first_figure(page)).to_have_text("0.8029")
    type_into(page, "Coverage", "7")
    expect(page.get_by_test_id("stSidebar")).to_contain_text("Coverage must be a number from 0 to 1")
    type_into(page, "Coverage", "0.85")
    expect(first_figure(page)).to_have_text("0.8029")
    type_into(page, "Rate", "1.23456789e-9")
    assert float(box(page, "Rate").input_value()) == 1.23456789e-9


def test_a_note_that_appears_does_not_disturb_typing_below_it(browser, slow_server):
    page = visit(browser, f"{slow_server.url}/series_coverage")
    rates = page.get_by_test_id("stSidebar").get_by_role("textbox", name="rate")
    rates.first.fill("1/200")
    rates.nth(1).fill("1/10")
    expect(page.get_by_text("'1/200' is read as 0.005")).to_be_visible()
    settle(page)
    page.keyboard.type("00\n")
    expect(page.get_by_text("'1/1000' is read as 0.001")).to_be_visible(timeout=20_000)
