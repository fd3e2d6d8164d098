import pytest
from playwright.sync_api import expect

import engine
from benchmarks.browser import free_port, serving, settle, visit
from engine.formats.links import Shared, to_link
from tests.browser.actions import first_figure, open_tab, press, type_into

MARKUP = "![x](http://127.0.0.1:9/x.png) [a](/b) <b>www.a.test</b> :red[r] :smile: $x$"


@pytest.mark.thorough  # test_studies.py does the same for each tool
def test_a_copied_link_restores_everything_after_a_restart(browser):
    port = free_port()
    with serving(port=port) as server:
        page = visit(browser, f"{server.url}/shared_spare")
        page.context.grant_permissions(["clipboard-read", "clipboard-write"])
        press(page, "Pin as baseline")
        type_into(page, "Rate", "1e-4")
        open_tab(page, "States")
        press(page, "Share")
        press(page, "Copy link")
        link, figures = (
            page.evaluate("navigator.clipboard.readText()"),
            page.get_by_test_id("stMetric").all_inner_texts(),
        )
        assert link == page.url
        page.context.close()
    with serving(port=port):
        fresh = visit(browser, link)
        expect(fresh.get_by_test_id("stMetric")).to_have_text(figures, use_inner_text=True)
        expect(first_figure(fresh)).to_have_text("0.8029")
        expect(fresh.get_by_role("tab", name="States")).to_have_attribute("aria-selected", "true")


def test_a_file_opens_its_own_page_and_inputs_survive_the_visit(browser, server, tmp_path):
    page = visit(browser, f"{server.url}/shared_spare")
    type_into(page, "Rate", "1e-4")
    press(page, "Open")
    upload = {"name": "bad.json", "mimeType": "application/json", "buffer": b"{"}
    page.locator("input[type=file]").set_input_files(upload)
    expect(page.get_by_text("not valid JSON at line 1")).to_be_visible()
    scenario = engine.example("switch-reboot-slow")
    page.locator("input[type=file]").set_input_files(upload | {"buffer": scenario.to_json().encode("utf-16")})
    expect(page.locator("h1")).to_have_text("Switch and reboot")
    expect(first_figure(page)).to_have_text("0.5517")
    press(page, "Share")
    with page.expect_download() as download:
        press(page, "Download the scenario file")
    assert engine.read_scenario(download.value.path().read_bytes()) == scenario
    page.keyboard.press("Escape")
    page.get_by_role("link", name="Standby Lab").click()
    page.get_by_test_id("stMain").get_by_role("link", name="Shared spare").first.click()
    expect(first_figure(page)).to_have_text("0.8029")


def test_the_report_opens_offline(browser, server, tmp_path):
    page = visit(browser, f"{server.url}/k_out_of_n")
    with page.expect_download() as download:
        press(page, "CSV")
    assert (
        download.value.path().read_text(encoding="utf-8-sig").startswith("Time,Reliability,Availability\n0.0,1.0,1.0")
    )
    press(page, "Share")
    press(page, "title, notes and studies")
    page.get_by_role("textbox", name="Notes").fill("Typed, and never entered")
    page.get_by_role("button", name="Done").click(delay=100)
    settle(page)
    with page.expect_download() as download:
        press(page, "Download a report")
    download.value.save_as(tmp_path / "report.html")
    offline = browser.new_context(offline=True).new_page()
    offline.goto((tmp_path / "report.html").as_uri())
    expect(offline.locator(".js-plotly-plot .scatterlayer")).to_have_count(3)
    expect(offline.locator("body")).to_contain_text("0.5992")
    expect(offline.locator(".notes")).to_have_text("Typed, and never entered")


@pytest.mark.parametrize("unit", ["[h](/x)", "<a href='/x'>h</a> www.a.test"])
def test_a_users_text_stays_text(browser, server, unit):
    scenario = engine.example("shared-spare").changed({("name",): MARKUP, ("time_unit",): unit})
    other = scenario.with_parameters(dormancy=1).changed({("name",): "b"})
    page = visit(browser, to_link(f"{server.url}/shared_spare", Shared(scenario, None, (scenario, other), "Explore")))
    page.get_by_role("radio", name="Compare").click()
    expect(page.get_by_text("Inputs that differ")).to_be_visible()
    settle(page)
    main = page.get_by_test_id("stMain")
    assert MARKUP in main.locator("th").all_inner_texts()[1].replace("\u2060", "")
    expect(main.locator(".legendtext").first).to_have_text(MARKUP)
    assert main.locator("a, img").count() == page.get_by_test_id("stSidebarUserContent").locator("a, img").count() == 0
