import pytest
from playwright.sync_api import expect

import engine
from benchmarks.browser import settle, visit
from benchmarks.tutorial import STEPS, perform
from engine.formats.links import from_link
from engine.presentation.plant_figures import plant_headlines
from tests.browser.actions import box, first_figure, open_tab, press, type_into
from tests.support import exponential, thorough

TREE = b'toplevel "T";\n"T" csp "<b>A&B</b>" "S\\";\n"<b>A&B</b>" lambda=1 dorm=0;\n"S\\" lambda=1 dorm=1;\n'


def plant_by_hand():
    def unit(name, mtbf, repair, **more):
        return {"name": name, "life": exponential(1 / mtbf), "repair": exponential(1 / repair), **more}

    diesels, modules = ["D1", "D2", "D3"], ["U1", "U2", "U3", "U4"]
    parameters = {
        "units": [
            unit("Mains", 4380, 2),
            *(unit(name, 1000, 24, start_failure=0.01, tests=[{"interval": 730}]) for name in diesels),
            *(unit(name, 250_000, 8) for name in modules),
        ],
        "trains": [{"name": "Diesels", "needs": 2, "of": diesels}],
        "positions": [{"name": "Power", "units": ["Mains", "Diesels"], "switch_back": True}],
        "structure": {"needs": "all", "of": ["Power", {"needs": 3, "of": modules}]},
    }
    return engine.parse_scenario(
        {"format": 1, "model": "system", "time_unit": "h", "mission_time": 8760, "parameters": parameters}
    )


def block(page, name):
    return page.locator(".editor").get_by_role("button", name=name, exact=True)


def stored(page):
    settle(page)
    return from_link(page.url).scenario


@pytest.mark.parametrize("patient", [True, *thorough([False])])
def test_the_tutorials_plant_is_built_from_blank_in_25_actions(browser, server, patient):
    page, by_hand = visit(browser, f"{server.url}/system"), plant_by_hand()
    assert len(STEPS) <= 25
    for step in STEPS:
        perform(page, step, patient)
    result = engine.solve(by_hand)
    downtime = plant_headlines(by_hand, result)[0][0]
    expect(page.get_by_test_id("stMetricLabel").first).to_have_text("Downtime a year")
    expect(first_figure(page)).to_have_text(downtime.text)
    built = engine.solve(stored(page)).measures["steady_unavailability"]
    assert built == pytest.approx(result.measures["steady_unavailability"], rel=1e-9)
    block(page, "Mains").hover()
    expect(page.locator(".readout")).to_contain_text("of the downtime in the mission would go if it never failed")


def test_undo_by_button_by_key_and_by_the_browser_are_one_history(browser, server):
    page = visit(browser, f"{server.url}/shared_spare")
    figures = ["0.7561"]
    for rate in ("1e-4", "2e-4", "5e-4"):
        type_into(page, "Rate", rate)
        expect(first_figure(page)).not_to_have_text(figures[-1])
        figures.append(first_figure(page).inner_text())
        open_tab(page, "States" if rate == "1e-4" else "Reliability")  # which is no step
    undo, back, forward = page.get_by_role("button", name="Undo").first.click, page.go_back, page.go_forward
    keys = {key: lambda key=key: page.keyboard.press(key) for key in ("Control+z", "Control+Shift+z")}
    moves = [(back, 2), (keys["Control+z"], 1), (undo, 0), (forward, 1), (keys["Control+Shift+z"], 2), (back, 1)]
    for move, step in [*moves, (forward, 2), (forward, 3)]:
        move()
        expect(first_figure(page)).to_have_text(figures[step])
        assert stored(page).parameters.a.rate == (3e-4, 1e-4, 2e-4, 5e-4)[step]
    page.reload()
    settle(page)
    expect(first_figure(page)).to_have_text(figures[3])
    settle(page)
    back()
    expect(first_figure(page)).to_have_text(figures[2])


def test_the_editor_works_by_keyboard_alone(browser, server):
    page = visit(browser, f"{server.url}/system")
    open_tab(page, "Build")

    def tab_to(target, key="Tab"):
        for _ in range(60):
            if target.evaluate("each => each === document.activeElement"):
                return
            page.keyboard.press(key)
        pytest.fail("it cannot be reached")

    tab_to(block(page, "Pumping, switch fails 2%"))
    tab_to(block(page, "Standby pump"), "ArrowDown")
    page.keyboard.press("Enter")
    expect(box(page, "Name")).to_have_value("Standby pump")
    settle(page)
    tab_to(box(page, "Repair time"))
    page.keyboard.type("8\n")
    settle(page)
    tab_to(page.get_by_role("button", name="Add in series").first, "Shift+Tab")
    page.keyboard.press("Enter")
    expect(block(page, "Unit 1")).to_be_visible()
    assert [unit.repair.rate for unit in stored(page).parameters.units] == [1 / 8] * 3


def test_a_fault_tree_is_opened_edited_and_saved(browser, server):
    page = visit(browser, f"{server.url}/system")
    press(page, "Open")
    page.locator("input[type=file]").set_input_files({"name": "pair.dft", "mimeType": "text/plain", "buffer": TREE})
    expect(first_figure(page)).to_have_text("0.6004")  # a hot pair: 1 − (1 − 1/e)²
    expect(page.get_by_text("is a csp gate")).to_be_visible()
    open_tab(page, "Build")
    expect(block(page, "<b>A&B</b>")).to_contain_text("<b>A&B</b>")
    block(page, "S\\").click()
    expect(box(page, "Name")).to_have_value("S\\")
    type_into(page, "Dormancy", "2.5e-9")
    expect(first_figure(page)).to_have_text("0.7358")  # all but cold: 2/e
    press(page, "Share")
    with page.expect_download() as download:
        press(page, "Galileo")
    assert "dorm=2.5e-09" in download.value.path().read_text()
