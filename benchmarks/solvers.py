"""Solving: 400-point curves, all states and all measures."""

from collections.abc import Callable
from functools import partial

import engine
from engine.models.base.model import exponential, weibull

from .timing import report_time, seconds

_LIMITS = {"shared_spare": 0.03, "series_coverage": 0.03, "k_out_of_n": 0.1}
_LIMITS |= {"switch-reboot": 0.1, "switch-reboot-slow": 0.1}


def groups(count: int, size: int, life: Callable[[float], object]) -> engine.Scenario:
    """Positions with warm spares, in parallel pairs that are in series. No two units are alike."""
    units = [{"name": f"U{n}", "life": life(1e-4 * (1 + n / 30)), "dormancy": 0.2} for n in range(size * count)]
    positions = [{"name": f"P{n}", "units": [f"U{size * n + k}" for k in range(size)]} for n in range(count)]
    pairs = [{"needs": 1, "of": [f"P{m}" for m in range(count)[n : n + 2]]} for n in range(0, count, 2)]
    return engine.example("system-pumps").with_parameters(
        units=units, positions=positions, structure={"needs": "all", "of": pairs}
    )


def run() -> None:
    for name, scenario in engine.examples().items():
        report_time(name, seconds(partial(engine.solve, scenario)), _LIMITS.get(name, _LIMITS.get(scenario.model)))
    for kind, life in (("exponential", exponential), ("Weibull", lambda rate: weibull(1 / rate, 1.5))):
        for count in (15, 10):
            taken = seconds(partial(engine.solve, groups(count, 30 // count, life)))
            report_time(f"30 units in {count} independent groups, {kind}", taken, limit=0.2)
    for k in (3, 30):
        large = engine.example("k-out-of-n").with_parameters(k=k, m=30, s=30)
        report_time(f"k-out-of-n with M = S = 30, k = {k}", seconds(partial(engine.solve, large), repeats=3), limit=2)
