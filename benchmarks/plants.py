"""Real standby equipment: the reference plants with 400-point curves, and the cost of many tests."""

import json
from functools import partial
from pathlib import Path
from typing import Any

import engine

from .timing import report, report_time, seconds

_CASES = Path(__file__).resolve().parents[1] / "tests" / "data" / "plants.json"
_WEEK, _YEAR = 168, 8760


def scenarios() -> dict[str, dict[str, Any]]:
    return {case["name"]: case["scenario"] for case in json.loads(_CASES.read_text(encoding="utf-8"))}


def run() -> None:
    for name, mapping in scenarios().items():
        report_time(name[:60], seconds(partial(engine.solve, engine.parse_scenario(mapping))), limit=0.1)
    for name in ("system-trip", "system-diesels"):
        case = engine.example(name)
        units = [n for n, unit in enumerate(case.to_mapping()["parameters"]["units"]) if unit.get("tests")]
        weekly = case.changed(
            {("parameters", "units", n, "tests"): [{"interval": _WEEK, "duration": 1}] for n in units}
        )
        short, long = (
            seconds(partial(engine.solve, weekly.changed({("mission_time",): years * _YEAR})), 5) for years in (4, 40)
        )
        what = f"{name}, weekly, 40 against 4 years: {long * 1e3:.0f} and {short * 1e3:.0f} ms"
        report(what, f"{long / short:.1f} × as long", "≤ 10", long <= 10 * short)
