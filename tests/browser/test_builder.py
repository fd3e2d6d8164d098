from playwright.sync_api import expect

from benchmarks.browser import settle, visit
from engine.formats.links import from_link
from tests.browser.actions import first_figure, open_tab, press

TREE = b'toplevel "T";\n"T" csp "<b>A&B</b>" "S\\";\n"<b>A&B</b>" lambda=1 dorm=0;\n"S\\" lambda=1 dorm=1;\n'


def test_a_fault_tree_is_opened_edited_in_the_table_and_saved(browser, server):
    page = visit(browser, f"{server.url}/system")
    press(page, "Open")
    page.locator("input[type=file]").set_input_files({"name": "pair.dft", "mimeType": "text/plain", "buffer": TREE})
    expect(first_figure(page)).to_have_text("0.6004")  # a hot pair: 1 − (1 − 1/e)²
    expect(page.get_by_text("is a csp gate")).to_be_visible()
    open_tab(page, "Build")
    expect(page.locator(".stGraphVizChart")).to_contain_text("(<b>A&B</b>)")
    expect(page.locator(".stGraphVizChart")).to_contain_text("S\\")

    grid = page.get_by_test_id("data-grid-canvas")
    grid.scroll_into_view_if_needed()
    corner = grid.bounding_box()
    page.mouse.click(corner["x"] + 40, corner["y"] + 80)  # the second row's name
    for key in ("ArrowRight", "ArrowRight", "ArrowRight", "Enter"):
        page.wait_for_timeout(300)
        page.keyboard.press(key)
    page.locator(".gdg-input").fill("2.5e-9")
    page.keyboard.press("Enter")
    expect(first_figure(page)).to_have_text("0.7358")  # all but cold: 2/e
    settle(page)
    assert from_link(page.url).scenario.parameters.units[1].dormancy == 2.5e-9

    press(page, "Share")
    with page.expect_download() as download:
        press(page, "Galileo")
    assert "dorm=2.5e-09" in download.value.path().read_text()
