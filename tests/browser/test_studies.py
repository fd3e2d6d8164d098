"""Each tool is set up by hand, and its link is opened in a fresh profile on a server that has started anew."""

import pytest
from playwright.sync_api import expect

from benchmarks.browser import free_port, serving, settle, visit
from engine.studies.study import TITLES
from tests.browser.actions import choose, open_tab, press, type_into
from tests.studies import TABS

SET_UP = {
    "sensitivity": [(choose, "Measure", "B10 life"), (choose, "Swing", "±50%")],
    "derivatives": [(choose, "Measure", "Median life")],
    "sweep": [(choose, "Vary", "Pump B, Life: rate"), (type_into, "From", "0.1/yr")],
    "contour": [(choose, "Across", "Spare pump: dormancy"), (type_into, "To", "0.5")],
    "importance": [(choose, "Measure", "Mission reliability")],
    "spares": [(choose, "Up to", "2"), (type_into, "Target", "0.99")],
    "goal_seek": [(choose, "By changing", "Pump B, Life: rate"), (type_into, "Target", "0.995")],
    "uncertainty": [(choose, "Samples", "64"), (type_into, "Factor", "1.5")],
    "simulation": [(type_into, "Runs", "5000"), (type_into, "Seed", "3")],
    "compare": [(press, "Keep"), (type_into, "Mission time", "1 year"), (type_into, "Dormancy", "0.5")],
    "downtime": [(choose, "Example", "Standby fire pump")],
    "test_interval": [(choose, "Measure", "Mean unavailability"), (type_into, "To", "500")],
}
CHART = "document.querySelector('.js-plotly-plot')?.data.map(({x, y, z}) => JSON.stringify([x, y, z])) ?? null"


def seen(page, tool):
    finding = page.locator('[class*="st-key-finding"]').first
    expect(finding).to_be_visible()
    settle(page)
    if tool != "derivatives":  # which has a table
        page.wait_for_function(CHART)
    return finding.inner_text(), page.evaluate(CHART)


@pytest.fixture(scope="module")
def sent(browser):
    """For each tool, the link that was copied and what its page showed; and then the server, started anew."""
    port, links = free_port(), {}
    with serving(port=port) as server:
        page = visit(browser, f"{server.url}/system")
        choose(page, "Example", "Two trains sharing a spare")
        page.context.grant_permissions(["clipboard-read", "clipboard-write"])
        for tool, steps in SET_UP.items():
            if tool == "downtime":
                choose(page, *steps[0][1:])
            open_tab(page, TABS.get(tool, "Sensitivity"))
            if tool != "simulation":
                page.get_by_role("radio", name=TITLES[tool]).click()
                settle(page)
            for act, *arguments in steps if tool != "downtime" else ():
                act(page, *arguments)
            shown = seen(page, tool)
            press(page, "Share")
            press(page, "Copy link")
            links[tool] = page.evaluate("navigator.clipboard.readText()"), shown
            assert links[tool][0] == page.url
            page.keyboard.press("Escape")
            settle(page)
        page.context.close()
    with serving(port=port):
        yield links


@pytest.mark.parametrize("tool", TITLES)
def test_a_colleague_sees_the_same_chart_and_the_same_sentence(browser, sent, tool):
    link, shown = sent[tool]
    assert seen(visit(browser, link), tool) == shown
