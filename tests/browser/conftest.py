import os

import pytest
from playwright.sync_api import expect

from benchmarks.browser import chromium, chromium_path, serving

expect.set_options(timeout=60_000)


@pytest.fixture(scope="module")
def browser():
    if not chromium_path():
        (pytest.fail if os.environ.get("CI") else pytest.skip)("no Chromium on PATH")
    with chromium() as instance:
        yield instance


@pytest.fixture(autouse=True)
def _close_profiles(browser):
    yield
    for context in browser.contexts:
        context.close()


@pytest.fixture(scope="module")
def server(browser):
    with serving() as running:
        yield running
