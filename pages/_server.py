"""Holding Streamlit's server to the promises of docs/hosting.md, where it has no setting for them."""

from collections.abc import AsyncIterator
from contextlib import asynccontextmanager

from starlette.formparsers import MultiPartParser
from streamlit import cli_util, config, net_util
from streamlit.web.server import server_util


def ask_no_other_host() -> None:
    """When a page from another origin connects, Streamlit compares that origin with this machine's addresses.
    For the outer one it asks a web service, and for the inner one it points a socket at a public host."""

    def unknown() -> None:
        return None

    net_util.get_external_ip = net_util.get_internal_ip = unknown  # type: ignore[assignment]


def keep_uploads_in_memory() -> None:
    """Starlette moves an upload to a temporary file at this size; 0 is never. Streamlit bounds its size."""
    MultiPartParser.spool_max_size = 0


@asynccontextmanager
async def welcome(_app: object) -> AsyncIterator[None]:
    """In place of Streamlit's own message, which makes the same look-ups before app.py is even imported."""
    if config.is_manually_set("browser.serverAddress"):
        host = config.get_option("browser.serverAddress")
    else:
        host = server_util.get_display_address(config.get_option("server.address") or "localhost")
    url = server_util.get_url(f"[{host}]" if ":" in host else host)
    print(f"\n  Standby Lab is running. Ctrl-C stops it.\n\n  URL: {url}\n", flush=True)
    if not config.get_option("server.headless"):
        cli_util.open_browser(url)
    yield
