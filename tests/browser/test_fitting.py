from playwright.sync_api import expect

import engine
from benchmarks.browser import settle, visit
from engine.formats.links import from_link
from engine.life_data import Options, fit, interpret, read_table
from engine.life_data.sample import sample_file
from tests.browser.actions import choose, drawn_curve, first_figure, press
from tests.support import close


def test_from_an_uploaded_file_to_a_changed_system_curve(browser, server):
    page = visit(browser, f"{server.url}/fit")
    saved_by_excel = sample_file().decode().replace(",", ";").replace("\n", "\r\n").encode("utf-16")
    page.locator("input[type=file]").set_input_files(
        {"name": "pumps.csv", "mimeType": "text/csv", "buffer": saved_by_excel}
    )
    expect(page.get_by_text("fits best")).to_be_visible()
    settle(page)
    assert "?" not in page.url
    choose(page, "Family", "Weibull")
    page.get_by_test_id("stMain").get_by_role("combobox").last.press("Backspace")
    settle(page)
    page.get_by_test_id("stMain").get_by_role("combobox").last.fill("Life of B")
    page.get_by_role("option", name="Life of B").click()
    settle(page)
    page.keyboard.press("Escape")
    press(page, "Use it")
    expect(page.locator("h1")).to_have_text("Shared spare")
    expect(first_figure(page)).not_to_have_text("0.7561")
    settle(page)

    life = fit(interpret(read_table(sample_file(), Options()), Options()), "weibull").distribution
    expected = engine.example("shared-spare").with_parameters(b=life.model_dump())
    close(drawn_curve(page)[1], engine.solve(expected).curves["reliability"], 1e-9)
    assert from_link(page.url).scenario == expected
