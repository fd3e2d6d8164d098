"""The shared-spare and series models as systems for the builder."""

from typing import Any

from ..models.base.model import exponential
from ..models.series_coverage.parameters import SeriesCoverage
from ..models.shared_spare.parameters import SharedSpare
from ..scenario import Scenario, parse_scenario


def as_system(scenario: Scenario) -> Scenario:
    p = scenario.parameters
    parameters = _shared_spare(p) if isinstance(p, SharedSpare) else _series(SeriesCoverage.model_validate(p))
    return parse_scenario(scenario.to_mapping() | {"model": "system", "parameters": parameters})


def _shared_spare(p: SharedSpare) -> dict[str, Any]:
    c_a, c_b = p.coverage.chances()
    more: dict[str, dict[str, Any]] = {
        "a": {"coverage": c_a},
        "b": {"coverage": c_b},
        "s": {"dormancy": p.dormancy, "aging": p.aging},
    }
    lives = p.model_dump(mode="json")
    return {
        "units": [{"name": key.upper(), "life": lives[key], **more.get(key, {})} for key in "abscde"],
        "positions": [{"name": f"Job {name}", "units": [name, "S"]} for name in "AB"],
        "structure": {"needs": "all", "of": ["Job A", "Job B", "C", {"needs": 1, "of": ["D", "E"]}]},
    }


def _series(p: SeriesCoverage) -> dict[str, Any]:
    units, positions = [], []
    for number, pair in enumerate(p.subsystems, 1):
        names, life = [f"Unit {number}", f"Spare {number}"], exponential(pair.active_rate)
        waiting = exponential(pair.standby_rate) if pair.standby_rate else None
        units.append({"name": names[0], "life": life, "coverage": pair.active_coverage})
        units.append(
            {"name": names[1], "life": life, "standby_life": waiting, "standby_coverage": pair.standby_coverage}
        )
        positions.append({"name": f"Pair {number}", "units": names})
    return {"units": units, "positions": positions, "structure": {"needs": "all", "of": [p["name"] for p in positions]}}
