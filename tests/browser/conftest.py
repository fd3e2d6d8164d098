import os

import pytest
from playwright.sync_api import expect

from benchmarks.browser import ROOT, chromium, chromium_path, serving

expect.set_options(timeout=60_000)

SLOW_APP = """
import sys, time
sys.path.insert(0, {root!r})
import streamlit as st
from pages.tabs import results

solve = results.solve

def slowly(*arguments, progress):
    for step in range(15):
        time.sleep(0.1)
        progress(step / 15)
    return solve(*arguments, progress=progress)

results.solve = slowly
app = st.App({shell!r})
"""


@pytest.fixture(scope="module")
def browser():
    if not chromium_path():
        (pytest.fail if os.environ.get("CI") else pytest.skip)("no Chromium on PATH")
    with chromium() as instance:
        yield instance


@pytest.fixture(autouse=True)
def _close_profiles(browser):
    shared = browser.contexts
    yield
    for context in browser.contexts:
        if context not in shared:
            context.close()


@pytest.fixture(scope="module")
def server(browser):
    with serving() as running:
        yield running


@pytest.fixture(scope="module")
def slow_server(browser, tmp_path_factory):
    """The dashboard, with every solve taking 1.5 s longer."""
    script = tmp_path_factory.mktemp("slow") / "app.py"
    script.write_text(SLOW_APP.format(root=str(ROOT), shell=str(ROOT / "pages" / "_shell.py")))
    with serving(script) as running:
        yield running
