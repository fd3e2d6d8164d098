"""Solving: 400-point curves, all states and all measures."""

from functools import partial

import engine

from .timing import report_time, seconds

_LIMITS = {"shared_spare": 0.03, "series_coverage": 0.03}


def run() -> None:
    for name, scenario in engine.examples().items():
        report_time(name, seconds(partial(engine.solve, scenario)), _LIMITS.get(scenario.model))
