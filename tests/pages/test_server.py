"""What app.py does to the process that serves it. Each test puts back what it changed, or has its own process."""

import asyncio
import runpy
import socket
import subprocess
import sys
import threading
from types import SimpleNamespace
from unittest.mock import Mock

import pytest
import requests
from starlette import formparsers
from starlette.requests import Request
from streamlit import cli_util, config, net_util
from streamlit.runtime.state import SafeSessionState, SessionState
from streamlit.web import bootstrap
from streamlit.web.server.starlette.starlette_websocket import _is_origin_allowed

from engine.models import MODELS
from pages import _server
from pages.state import old_widgets
from tests.support import ROOT


@pytest.fixture
def start_app(monkeypatch):
    for owner, name in [
        (net_util, "get_external_ip"),
        (net_util, "get_internal_ip"),
        (formparsers.MultiPartParser, "spool_max_size"),
        (SafeSessionState, "__init__"),
    ]:
        monkeypatch.setattr(owner, name, getattr(owner, name))
    return lambda: runpy.run_path(str(ROOT / "app.py"))


@pytest.fixture
def configure(monkeypatch):
    """Loads the settings as `streamlit run app.py` would. No server is started."""
    monkeypatch.setattr(config, "_main_script_path", str(ROOT / "app.py"))
    monkeypatch.setattr(config, "_config_options", None)
    return lambda **flags: bootstrap.load_config_options(flags)


@pytest.fixture
def network(monkeypatch):
    """Stands in for the network, and records each attempt to use it."""
    fake = Mock()
    fake.get.side_effect = OSError
    fake.socket.return_value.__enter__ = Mock(return_value=Mock(connect=Mock(side_effect=OSError)))
    fake.socket.return_value.__exit__ = Mock(return_value=False)
    monkeypatch.setattr(requests, "get", fake.get)
    monkeypatch.setattr(socket, "socket", fake.socket)
    monkeypatch.setattr(net_util, "_internal_ip", None)
    monkeypatch.setattr(net_util, "get_external_ip", net_util.get_external_ip.__wrapped__)  # without its memory
    return fake


@pytest.mark.parametrize("address", ["0.0.0.0", "::"])
def test_starting_on_all_addresses_looks_nothing_up(network, configure, address):
    configure(server_address=address, server_headless=True)
    bootstrap._print_url(is_running_hello=False)  # Streamlit calls this before it imports app.py
    assert not network.mock_calls
    configure(server_address=address, server_headless=True, logger_hideWelcomeMessage=False)
    bootstrap._print_url(is_running_hello=False)
    assert network.get.called and network.socket.called  # so the mock would have seen it


def test_a_page_from_another_origin_is_refused_without_a_look_up(network, configure, start_app):
    configure(server_corsAllowedOrigins=["https://lab.example"])
    assert not _is_origin_allowed("https://other.example", "127.0.0.1:8501")
    assert network.get.called and network.socket.called  # so the mock would see it
    network.reset_mock()
    net_util._internal_ip = None
    start_app()
    assert not _is_origin_allowed("https://other.example", "127.0.0.1:8501")
    assert _is_origin_allowed("https://lab.example", "127.0.0.1:8501")
    assert _is_origin_allowed("http://host.example:8501", "host.example:8501")
    assert not network.mock_calls


@pytest.mark.parametrize(
    ("flags", "url"),
    [
        ({}, "http://127.0.0.1:8501"),
        ({"server_address": "0.0.0.0", "server_baseUrlPath": "lab"}, "http://localhost:8501/lab"),
        ({"server_address": "::1"}, "http://[::1]:8501"),
        ({"browser_serverAddress": "lab.example"}, "http://lab.example:8501"),
    ],
)
@pytest.mark.parametrize("headless", [True, False])
def test_the_address_is_printed_and_opened(configure, monkeypatch, capsys, flags, url, headless):
    async def start():
        async with _server.welcome(None):
            pass

    opened = []
    monkeypatch.setattr(cli_util, "open_browser", opened.append)
    configure(server_headless=headless, **flags)
    asyncio.run(start())
    assert f"URL: {url}\n" in capsys.readouterr().out
    assert opened == ([] if headless else [url])


def test_the_largest_upload_stays_in_memory(start_app):
    head = b'--B\r\nContent-Disposition: form-data; name="file"; filename="lives.csv"\r\n\r\n'

    async def receive():
        return {"type": "http.request", "body": head + b"1\n" * 10 * 2**20 + b"\r\n--B--\r\n"}

    async def is_on_disk():
        request = Request({"type": "http", "headers": [(b"content-type", b"multipart/form-data; boundary=B")]}, receive)
        async with request.form() as form:
            return form["file"].file._rolled

    assert asyncio.run(is_on_disk())
    start_app()
    assert not asyncio.run(is_on_disk())


def test_old_widgets_wait_for_another_run_of_the_same_session_only(start_app, monkeypatch):
    start_app()
    state = SessionState()
    busy, same, other = (SafeSessionState(each, lambda: None) for each in (state, state, SessionState()))

    def forgetting(session_state, seconds):
        monkeypatch.setattr(old_widgets, "get_script_run_ctx", lambda: SimpleNamespace(session_state=session_state))
        thread = threading.Thread(target=old_widgets.forget_old_widgets)
        thread.start()
        thread.join(seconds)
        return thread

    with busy.query_params():  # holds the lock
        assert not forgetting(other, 30).is_alive()
        waiting = forgetting(same, 0.3)
        assert waiting.is_alive()
    waiting.join(30)
    assert not waiting.is_alive()


COLD_START = """
import sys, threading

late = []

class Watcher:
    def find_spec(self, name, path, target=None):
        guarded = _preload._importing_for_home.locked() or _preload._importing_the_rest.locked()
        if threading.current_thread().name.startswith("ScriptRunner") and not guarded:
            late.append(name)

from pages import _preload
from tests.pages.driver import open_page
sys.meta_path.insert(0, Watcher())
import app
for page in ("fit", *sys.argv[1:]):
    open_page(page)
for tab in ("States", "Sensitivity", "Explore", "Simulation", "Paper"):
    open_page("shared_spare", tab)
print(*(name for name in late if name in sys.modules))
"""


def test_no_page_imports_what_another_could_find_half_done():
    done = subprocess.run([sys.executable, "-c", COLD_START, *MODELS], cwd=ROOT, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    # Plotly's classes for the parts of a chart, and these others, are only ever reached by a plain import.
    harmless = ("plotly.graph_objs.", "plotly.validators.", "streamlit.", "narwhals._", "packaging.")
    late = done.stdout.split()
    assert late  # so the watcher works
    assert not [name for name in late if not name.startswith(harmless)]
