"""What a visitor, and whoever hosts the dashboard, can rely on."""

import asyncio
import os
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from urllib.parse import urlsplit

import pytest
from playwright.sync_api import expect

from benchmarks.browser import ROOT, free_port, serving, settle, visit
from benchmarks.visitor import own_case, visitor
from engine.models import MODELS
from tests.browser.actions import first_figure, open_tab, press, type_into


def test_no_request_leaves_for_another_host(browser, server):
    context, addresses = browser.new_context(viewport={"width": 1366, "height": 768}), []

    def keep_inside(route):
        addresses.append(route.request.url)
        route.continue_() if route.request.url.startswith(server.url) else route.abort()

    context.route("**/*", keep_inside)
    page = context.new_page()
    page.on("websocket", lambda socket: addresses.append(socket.url))
    page.goto(server.url)
    for name in ("Standby Lab", "Fit life data", "Build a system", "Aging standby", "Shared spare"):
        page.get_by_role("navigation").get_by_role("link", name=name).click()
        expect(page.locator("h1")).to_have_text(name)
        settle(page)
    for tab in ("States", "Sensitivity", "Explore", "Simulation", "Paper", "How it works"):
        open_tab(page, tab)
    press(page, "Share")
    assert len(addresses) > 20
    assert {urlsplit(address).netloc for address in addresses} - {""} == {urlsplit(server.url).netloc}


def test_a_fault_shows_no_traceback(browser, tmp_path):
    (script := tmp_path / "broken.py").write_text(
        "import streamlit\nstreamlit.title('Page')\nraise KeyError('hid' + 'den')"
    )
    with serving(script) as running:  # with the project's settings
        page = visit(browser, running.url)
        expect(page.get_by_test_id("stException")).to_be_visible()
        assert not [word for word in ("hidden", "broken.py", "KeyError") if word in page.inner_text("body")]


def test_visitors_see_only_their_own_inputs(server):
    async def browse(number):
        async with visitor(server.url) as guest:
            for step in range(2):
                scenario, figure = own_case(number, step)
                seen = await guest.open(scenario)
                assert (seen.errors, seen.figures[0]) == ([], figure)

    with ThreadPoolExecutor(2 * len(MODELS)) as pool:
        list(pool.map(lambda number: asyncio.run(browse(number)), range(2 * len(MODELS))))


@pytest.mark.skipif(sys.platform != "linux", reason="reads the listening sockets from /proc")
def test_the_command_listens_on_loopback_and_serves_under_a_sub_path(browser, tmp_path):
    port = free_port()
    command = [sys.executable, ROOT / "cli.py", "--no-browser", "--port", str(port)]
    environment = os.environ | {"STREAMLIT_SERVER_BASE_URL_PATH": "lab", "PYTHONUNBUFFERED": "1"}
    with subprocess.Popen(command, cwd=tmp_path, env=environment, stdout=subprocess.PIPE, text=True) as process:
        try:
            next(line for line in process.stdout if "URL:" in line)
            page = visit(browser, f"http://127.0.0.1:{port}/lab/shared_spare")
            type_into(page, "Mission time", "400")
            expect(page.get_by_text("Reliability at 400 h")).to_be_visible()
            assert first_figure(visit(browser, page.url)).inner_text() == first_figure(page).inner_text()
            tables = [path.read_text() for path in Path(f"/proc/{process.pid}/net").glob("tcp*")]
            rows = [line.split() for table in tables for line in table.splitlines()]
            listening = [row[1] for row in rows if row[3] == "0A" and row[1].endswith(f":{port:04X}")]
            assert listening == [f"0100007F:{port:04X}"]
        finally:
            process.kill()
