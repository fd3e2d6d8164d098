import pytest
from playwright.sync_api import expect

import engine
from benchmarks.browser import settle, visit
from engine.formats.links import Shared, from_link, to_link
from tests.browser.actions import box, first_figure, type_into
from tests.support import close

LIFE, DORMANCY, COVERAGE = 2, 3, 4


def open_table(browser, server):
    """With the first row's mean life selected."""
    page = visit(browser, to_link(f"{server.url}/system", Shared(engine.example("system-trains"), tab="Build")))
    select_first_life(page)
    return page


def select_first_life(page):
    grid = page.get_by_test_id("data-grid-canvas")
    grid.scroll_into_view_if_needed()
    page.wait_for_timeout(500)
    grid.click(position={"x": 40, "y": 50}, force=True)
    move(page, "ArrowRight", "ArrowRight")


def move(page, *keys):
    for key in keys:
        page.wait_for_timeout(150)
        page.keyboard.press(key)
    page.wait_for_timeout(150)


def edit(page, text, leave="Tab"):
    page.keyboard.press("Enter")
    page.locator(".gdg-input").fill(text, timeout=5000)
    page.keyboard.press(leave)
    expect(page.locator(".gdg-input")).to_have_count(0)


def cell(page, row, column):
    return page.get_by_test_id(f"glide-cell-{column}-{row}")


def stored_units(page):
    settle(page)
    settle(page)
    return from_link(page.url).scenario.parameters.units


@pytest.mark.parametrize("pause", [200, 600, 1000])
@pytest.mark.parametrize("which", ["server", "slow_server"])
def test_edits_in_quick_succession_all_arrive(browser, request, which, pause):
    page = open_table(browser, request.getfixturevalue(which))
    for text in ("5 years", "1%", "0,5", "3/4", "30 min"):
        edit(page, text)
        page.wait_for_timeout(pause)
    expect(page.get_by_text("'30 min' is read as 0.5 h.")).to_be_visible(timeout=20_000)
    unit = stored_units(page)[0]
    close([unit.life.mean_time(), unit.repair.mean_time()], [43800, 0.5], 1e-12)
    assert (unit.dormancy, unit.coverage, unit.standby_coverage) == (0.01, 0.5, 0.75)


def test_a_cell_can_be_typed_back_and_bad_text_stays(browser, slow_server):
    page = open_table(browser, slow_server)
    start, figure = cell(page, 0, LIFE).text_content(), first_figure(page).inner_text()
    edit(page, "lots", "Enter")
    expect(page.get_by_text("'lots' is not a number")).to_have_count(2)  # for the figures, and below the table
    expect(cell(page, 0, LIFE)).to_have_text("lots")
    for text in ("123", start):
        move(page, "ArrowUp")
        edit(page, text, "Enter")
        page.wait_for_timeout(300)
    expect(first_figure(page)).to_have_text(figure)


def test_the_table_follows_the_sidebar(browser, server):
    page = open_table(browser, server)
    type_into(page, "Coverage", "0.9")
    expect(cell(page, 0, COVERAGE)).to_have_text("0.9")
    select_first_life(page)
    edit(page, "2500")
    expect(box(page, "Rate")).to_have_value("0.0004")
    type_into(page, "Rate", "1e-4")
    expect(cell(page, 0, LIFE)).to_have_text("10000")
    select_first_life(page)
    move(page, "ArrowRight")
    edit(page, "25%")
    expect(page.get_by_text("'25%' is read as 0.25.")).to_be_visible()
    for form in ("Structure", "Units"):
        page.get_by_role("radio", name=form).click()
        settle(page)
    expect(cell(page, 0, DORMANCY)).to_have_text("25%")
    unit = stored_units(page)[0]
    assert (unit.life.rate, unit.dormancy, unit.coverage) == (1e-4, 0.25, 0.9)
