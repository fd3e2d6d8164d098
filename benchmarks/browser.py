"""A dashboard on loopback and a Chromium to drive it, for the benchmarks and the browser tests."""

import shutil
import socket
import subprocess
import sys
import time
import urllib.request
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

from playwright.sync_api import Browser, Locator, Page, sync_playwright

ROOT = Path(__file__).resolve().parents[1]
_QUIET = ["--disable-gpu", "--disable-quic", "--no-first-run", "--disable-background-networking"]
_QUIET += ["--disable-component-update", "--disable-sync"]


@dataclass(frozen=True)
class Server:
    url: str
    pid: int


def chromium_path() -> str | None:
    names = ("chromium-headless-shell", "chromium", "chromium-browser", "google-chrome")  # the first starts quickest
    return next(filter(None, map(shutil.which, names)), None)


def free_port() -> int:
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return int(probe.getsockname()[1])


@contextmanager
def serving(script: Path = ROOT / "app.py", port: int | None = None, more: Sequence[str] = ()) -> Iterator[Server]:
    port = port or free_port()
    options = [f"--server.port={port}", "--server.address=127.0.0.1", "--server.headless=true", *more]
    command = [sys.executable, "-m", "streamlit", "run", str(script), *options, "--browser.gatherUsageStats=false"]
    url = f"http://127.0.0.1:{port}"
    direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))
    with subprocess.Popen(command, cwd=ROOT, stdout=subprocess.DEVNULL) as process:
        try:
            for _ in range(600):
                try:
                    direct.open(f"{url}/_stcore/health", timeout=5).close()
                    break
                except OSError:
                    time.sleep(0.1)
            yield Server(url, process.pid)
        finally:
            process.kill()


@contextmanager
def chromium() -> Iterator[Browser]:
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=chromium_path(), args=_QUIET)
        try:
            yield browser
        finally:
            browser.close()


def visit(browser: Browser, url: str) -> Page:
    """Open an address in a fresh profile, at laptop size."""
    page = browser.new_context(viewport={"width": 1366, "height": 768}).new_page()
    page.set_default_timeout(60_000)
    page.goto(url)
    page.wait_for_selector("h1")
    settle(page)
    return page


def settle(page: Page) -> None:
    page.wait_for_timeout(400)
    page.wait_for_selector('[data-test-script-state="notRunning"]')


def approach_slider(page: Page, named: str = "parameters", number: int = 0) -> tuple[Locator, float, float]:
    """Points at the thumb of a slider whose key holds `named`. Gives its element, and where the pointer is."""
    slider = page.get_by_test_id("stSidebar").locator(f'[class*="{named}"][class*="slider"]:visible').nth(number)
    slider.evaluate("each => each.scrollIntoView({block: 'center'})")
    label = slider.get_by_test_id("stSliderThumbValue").bounding_box()
    assert label is not None
    x, y = label["x"] + label["width"] / 2, label["y"] + label["height"] + 6
    page.mouse.move(x, y)
    return slider, x, y


def drag_slider(page: Page, pixels: int, named: str = "parameters", number: int = 0) -> Locator:
    slider, x, y = approach_slider(page, named, number)
    page.mouse.down()
    page.mouse.move(x + pixels, y, steps=3)
    page.mouse.up()
    return slider
