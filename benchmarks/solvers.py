"""Solving: 400-point curves, all states and all measures."""

from functools import partial

import engine

from .timing import report_time, seconds

_LIMITS = {"shared_spare": 0.03, "series_coverage": 0.03, "k_out_of_n": 0.1}
_LIMITS |= {"switch-reboot": 0.1, "switch-reboot-slow": 0.1}


def run() -> None:
    for name, scenario in engine.examples().items():
        report_time(name, seconds(partial(engine.solve, scenario)), _LIMITS.get(name, _LIMITS.get(scenario.model)))
    for k in (3, 30):
        large = engine.example("k-out-of-n").with_parameters(k=k, m=30, s=30)
        report_time(f"k-out-of-n with M = S = 30, k = {k}", seconds(partial(engine.solve, large), 3), 2)
