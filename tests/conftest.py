import io
import sys

import pytest
from hypothesis import HealthCheck, settings
from hypothesis.internal.conjecture import providers

import cli
from engine.models.system import decomposition
from engine.models.system.hybrid import SystemHybrid

settings.register_profile(
    "seeded", derandomize=True, deadline=None, database=None, suppress_health_check=list(HealthCheck)
)
settings.load_profile("seeded")
# Hypothesis also draws the constants in whatever modules are loaded, so the cases would depend on the tests' order.
providers._get_local_constants = lambda: providers._local_constants


@pytest.fixture
def command(capsys, monkeypatch):
    """Runs standby-lab, and gives its exit code, output and error output."""

    def run(*arguments, stdin=""):
        monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(stdin.encode())))
        try:
            code = cli.main([str(argument) for argument in arguments])
        except SystemExit as stop:
            code = stop.code
        return code, *capsys.readouterr()

    return run


@pytest.fixture
def no_regeneration(monkeypatch):
    """As where several general repairs can run at once."""
    monkeypatch.setattr(decomposition, "may_regenerate", lambda _: False)


@pytest.fixture
def plain_only(monkeypatch, no_regeneration):
    """As where a rare-event simulation gives way."""
    monkeypatch.setattr(SystemHybrid, "estimator", lambda *_: None)
