"""Highly reliable systems: a solve with its default curves, a default tornado, and memory."""

import json
import tracemalloc
from functools import partial
from pathlib import Path
from typing import Any

import engine
from engine.analysis.evaluator import Evaluator
from engine.analysis.sensitivity import tornado
from pages.views import VIEWS

from .timing import once, report, report_time, seconds

_DATA = Path(__file__).resolve().parents[1] / "tests" / "data"


def scenarios() -> dict[str, dict[str, Any]]:
    cases = json.loads((_DATA / "dependable.json").read_text(encoding="utf-8"))
    return {case["name"]: case["scenario"] for case in cases}


def run() -> None:
    for name, mapping in scenarios().items():
        case, units = engine.parse_scenario(mapping), mapping["parameters"]["units"]
        small = len(units) <= 3 and all(unit["life"]["family"] == "exponential" for unit in units)
        result = engine.solve(case)
        errors = [result.standard_errors.get(key, 0) / value for key, value in result.measures.items() if value]
        report_time(f"{name}, ± {max(errors):.1%}", seconds(partial(engine.solve, case), 3), 0.1 if small else 2)
        measure = VIEWS["system"].adapt(VIEWS["system"], case.parameters).measure
        report_time("  its tornado", once(partial(tornado, Evaluator(case, measure))), 10)
    for name in ("sixteen-banks", "thirty-weibull-spares"):
        case = engine.read_scenario((_DATA / "faults" / f"{name}.json").read_bytes())
        report_time(name, once(partial(engine.solve, case)))
        tracemalloc.start()
        engine.solve(case)
        peak = tracemalloc.get_traced_memory()[1] / 1e6
        tracemalloc.stop()
        report("  its peak memory, beyond the interpreter's", f"{peak:.0f} MB", "< 400 MB", peak < 400)
