"""One study for each tool, none of them as its page opens, with a scenario that suits it."""

import engine
from engine.formats.links import Shared

FIT = {
    "places": ["units.Duty pump.life", "units.Standby pump.life"],
    "distribution": {"family": "weibull", "scale": 20000.0, "shape": 1.8},
    "covariance": [[0.02, 0.004], [0.004, 0.03]],
}
_SCALE = {"input": "units.Standby pump.life.scale", "low": 9000.0, "high": 31000.0}
_SWITCH = {"input": "positions.Pumping.switch_failure", "low": 0.0, "high": 0.25}
_INTERVAL = {"input": "units.Fire pump.tests.0.interval", "low": 100.0, "high": 900.0}
_OTHER = engine.example("system-pumps").changed(
    {("name",): "No switch", ("parameters", "positions", 0, "switch_failure"): 0}
)
STUDIES = {
    "sensitivity": {"measure": "mttf", "swing": 0.1, "together": False},
    "derivatives": {"measure": "b10"},
    "sweep": {"measure": "mttf", "inputs": [_SWITCH, _SCALE]},
    "contour": {"measure": "mission_unreliability", "inputs": [_SCALE, _SWITCH]},
    "importance": {"measure": "median"},
    "spares": {"measure": "mttf", "place": "Pumping", "most": 2, "target": 40000.0, "cost": 5.0, "worth": 0.001},
    "downtime": {"measure": "mean_unavailability"},
    "test_interval": {"measure": "mean_unavailability", "inputs": [_INTERVAL], "cost": 3.0, "worth": 9000.0},
    "goal_seek": {"measure": "mission_reliability", "inputs": [{"input": "mission_time"}], "target": 0.995},
    "compare": {"measure": "mission_reliability", "others": [_OTHER.to_mapping()]},
    "uncertainty": {
        "measure": "mission_reliability",
        "inputs": [_SWITCH, {"input": "units.Standby pump.dormancy", "factor": 3.0}],
        "target": 0.97,
        "seed": 4,
        "samples": 64,
        "fits": [FIT],
    },
    "simulation": {"measure": "mission_reliability", "seed": 7, "runs": 3000},
}
TABS = {"goal_seek": "Explore", "compare": "Explore", "uncertainty": "Explore", "simulation": "Simulation"}


def shared_study(tool):
    case = engine.example("system-fire-pump" if tool in ("downtime", "test_interval") else "system-pumps")
    extras = {"study": {"tool": tool, **STUDIES[tool]}} | ({"fits": [FIT]} if tool == "uncertainty" else {})
    return Shared(case, None, (_OTHER,) if tool == "compare" else (), TABS.get(tool, "Sensitivity"), extras)
