"""Time and peak memory at ten times the usual size. In proportion to the work is 10; we allow noise up to 12."""

import tracemalloc
from collections.abc import Callable
from functools import partial

import numpy as np

import engine
from engine.models.base.model import exponential

from .life_data import as_csv, kinds_of_records, read_and_fit
from .solvers import groups
from .timing import report, seconds

Work = Callable[[], object]


def _peak(work: Work) -> int:
    tracemalloc.start()
    work()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak


def _curves(name: str, count: int) -> Work:
    scenario = engine.example(name)
    return partial(engine.solve, scenario, np.linspace(0, engine.solve(scenario).times[-1], count))


def run() -> None:
    cases: dict[str, tuple[int, Callable[[int], Work]]] = {
        "runs, aging-2": (100_000, lambda n: partial(engine.solve, engine.example("aging-2"), [1000], "simulation", n)),
        "runs, system-repaired": (
            20_000,
            lambda n: partial(engine.solve, engine.example("system-repaired"), [8760], runs=n),
        ),
        "rows": (10_000, lambda n: partial(read_and_fit, as_csv(kinds_of_records(n)["ages"]))),
        "units": (18, lambda n: partial(engine.solve, groups(n // 3, 3, exponential))),
    }
    for name in ("shared-spare-weibull", "k-out-of-n", "switch-reboot", "aging-2", "system-pumps"):
        cases[f"times, {name}"] = 400, partial(_curves, name)
    for name, (size, make) in cases.items():
        usual, large = make(size), make(10 * size)
        time, memory = seconds(large, 3) / seconds(usual, 5), _peak(large) / _peak(usual)
        report(
            f"{name}: {size:,} to {10 * size:,}",
            f"time × {time:.1f}, memory × {memory:.1f}",
            "≤ 12",
            max(time, memory) <= 12,
        )
