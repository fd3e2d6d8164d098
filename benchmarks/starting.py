"""`standby-lab run` on a small file, from start to end, against a process that first loads the whole engine."""

import subprocess
import sys
from functools import partial

import engine

from .browser import ROOT
from .timing import report, seconds


def _run(scenario: engine.Scenario, first: str) -> None:
    program = f"{first}import cli; cli.main(['run', '-'])"
    subprocess.run(
        [sys.executable, "-c", program], input=scenario.to_json().encode(), cwd=ROOT, capture_output=True, check=True
    )


def run() -> None:
    for name in ("shared-spare", "system-pumps", "k-out-of-n"):
        own, whole = (
            seconds(partial(_run, engine.example(name), first), 5) for first in ("", "import engine._public; ")
        )
        report(f"{name}: {own:.2f} s, against {whole:.2f} s", f"{own / whole:.2f} × as long", "≤ 0.5", own <= whole / 2)
