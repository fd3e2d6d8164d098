import pytest
from playwright.sync_api import expect

import engine
from benchmarks.browser import settle, visit
from engine.formats.links import Shared, from_link, to_link
from tests.browser.actions import box, first_figure, press
from tests.support import close, thorough

LIFE, REPAIR = 1, 2


def open_table(browser, server):
    """With the first row's mean life selected."""
    page = visit(browser, to_link(f"{server.url}/system", Shared(engine.example("system-trains"), tab="Build")))
    show(page, "Table")
    select_first_life(page)
    return page


def show(page, view):
    page.get_by_role("radio", name=view).click()
    settle(page)


def select_first_life(page):
    grid = page.get_by_test_id("data-grid-canvas")
    grid.scroll_into_view_if_needed()
    page.wait_for_timeout(500)
    grid.click(position={"x": 40, "y": 50}, force=True)
    move(page, "ArrowRight")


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


@pytest.mark.parametrize(("which", "pause"), [("slow_server", 1000), *thorough([("server", 200), ("server", 600)])])
def test_edits_in_quick_succession_all_arrive(browser, request, which, pause):
    page = open_table(browser, request.getfixturevalue(which))
    for text in ("5 years", "0,5", "1%", "30 days"):
        edit(page, text)
        page.wait_for_timeout(pause)
    expect(page.get_by_text("'30 days' is read as 720 h.")).to_be_visible(timeout=20_000)
    unit = stored_units(page)[0]
    close([unit.life.mean_time(), unit.repair.mean_time()], [43800, 0.5], 1e-12)
    assert (unit.start_failure, unit.tests[0].interval) == (0.01, 720)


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


def test_the_table_follows_an_undo_and_pasted_rows(browser, server):
    page = open_table(browser, server)
    start = cell(page, 0, LIFE).text_content()
    edit(page, "2500")
    assert stored_units(page)[0].life.rate == 4e-4
    press(page, "Undo")
    expect(cell(page, 0, LIFE)).to_have_text(start)
    box(page, "Paste rows").fill("Name\tMTBF\tRepair time\nPump A\t900\t8\nFilter\t2 years\t")
    press(page, "Take these rows")
    expect(cell(page, 0, REPAIR)).to_have_text("8")
    expect(cell(page, 5, LIFE)).to_have_text("17520")
    with page.expect_download() as download:
        press(page, "Download the table")
    assert "Filter,17520," in download.value.path().read_text(encoding="utf-8-sig")
