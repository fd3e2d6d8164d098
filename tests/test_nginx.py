"""deploy/nginx.conf, on loopback, before two stand-ins for replicas."""

import http.client
import shutil
import subprocess
import threading
import time
from contextlib import closing, contextmanager
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

import pytest

from benchmarks.browser import free_port
from tests.support import ROOT

LARGE = 20_000_000
pytestmark = pytest.mark.skipif(not shutil.which("nginx"), reason="no nginx on PATH")


class Replica(BaseHTTPRequestHandler):
    def answer(self, body):
        self.send_response(200)
        self.send_header("Content-Length", str(len(body)))
        self.end_headers()
        self.wfile.write(body)

    def do_GET(self):
        self.answer(bytes(LARGE) if self.path == "/lab/large" else b"%d" % self.server.server_port)

    def do_PUT(self):
        self.answer(b"%d" % len(self.rfile.read(int(self.headers["Content-Length"]))))

    def log_message(self, *_):
        pass


@contextmanager
def replica():
    with ThreadingHTTPServer(("127.0.0.1", 0), Replica) as server:
        threading.Thread(target=server.serve_forever).start()
        try:
            yield server.server_port
        finally:
            server.shutdown()


@contextmanager
def nginx(folder, replicas):
    """Gives its port. It logs a warning whenever it uses a temporary file."""
    port = free_port()
    site = (ROOT / "deploy" / "nginx.conf").read_text().replace("# server 127", "server 127")
    for old, new in zip((8080, 8501, 8502), (port, *replicas), strict=True):
        site = site.replace(f":{old};", f":{new};")
    temporary = "".join(f"{kind}_temp_path {kind};" for kind in ("client_body", "proxy", "fastcgi", "uwsgi", "scgi"))
    main = "daemon off; master_process off; pid nginx.pid; error_log error.log warn; events {}"
    (folder / "nginx.conf").write_text(f"{main} http {{ {temporary}\n{site} }}")
    with subprocess.Popen(["nginx", "-p", folder, "-c", "nginx.conf", "-e", "error.log"]) as process:
        try:
            while not (folder / "nginx.pid").exists():
                assert process.poll() is None, (folder / "error.log").read_text()
                time.sleep(0.05)
            yield port
        finally:
            process.kill()


@pytest.fixture
def proxy(tmp_path):
    with replica() as first, replica() as second, nginx(tmp_path, (first, second)) as port:
        yield port


def ask(port, path="/lab/", body=None, cookie="", delay=0):
    with closing(http.client.HTTPConnection("127.0.0.1", port, timeout=30)) as connection:
        connection.request("PUT" if body else "GET", path, body, {"Cookie": cookie})
        time.sleep(delay)
        response = connection.getresponse()
        assert response.status == 200
        return response.read(), response.getheader("Set-Cookie")


def test_visitors_from_one_address_are_spread_and_each_keeps_to_a_replica(proxy):
    visitors = [ask(proxy) for _ in range(40)]
    assert len({served_by for served_by, _ in visitors}) == 2
    for served_by, cookie in visitors:
        assert ask(proxy, cookie=cookie.partition(";")[0]) == (served_by, None)


def test_neither_an_upload_nor_a_slow_download_goes_through_a_file(proxy, tmp_path):
    assert int(ask(proxy, body=bytes(LARGE))[0]) == LARGE
    assert len(ask(proxy, "/lab/large", delay=0.5)[0]) == LARGE
    assert (tmp_path / "error.log").read_text() == ""


def test_the_visitors_of_a_stopped_replica_go_to_another(tmp_path):
    with replica() as running:
        with replica() as stopped:
            pass
        with nginx(tmp_path, (stopped, running)) as port:
            assert {int(ask(port)[0]) for _ in range(20)} == {running}
