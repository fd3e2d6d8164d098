"""Templates to start from. Their figures are invented."""

from typing import Any

from ..base.model import Example, exponential, lognormal, weibull


def _units(*names: str, **shared: Any) -> list[dict[str, Any]]:
    return [{"name": name, **shared} for name in names]


_PUMPS = {
    "units": _units("Duty pump", "Standby pump", life=weibull(20_000, 1.8), dormancy=0.1),
    "positions": [{"name": "Pumping", "units": ["Duty pump", "Standby pump"], "switch_failure": 0.02}],
    "structure": {"needs": "all", "of": ["Pumping"]},
}
_POOL = {
    "units": _units(
        "Fan 1",
        "Fan 2",
        "Fan 3",
        "Spare fan",
        life=exponential(1e-4),
        dormancy=0.2,
        repair=exponential(0.02),
    ),
    "positions": [
        {
            "name": f"Bay {n}",
            "units": [f"Fan {n}", "Spare fan", *(f"Fan {m}" for m in (1, 2, 3) if m != n)],
            "switch_failure": 0.01,
        }
        for n in (1, 2, 3)
    ],
    "structure": {"needs": "all", "of": ["Bay 1", "Bay 2", "Bay 3"]},
    "crews": 1,
}
_TRAINS = {
    "units": _units("Pump A", "Pump B", "Spare pump", life=exponential(6e-5), dormancy=0.1)
    + _units("Valve A", "Valve B", life=weibull(80_000, 1.5)),
    "positions": [{"name": f"Train {n}", "units": [f"Pump {n}", "Spare pump"], "switch_failure": 0.05} for n in "AB"],
    "structure": {"needs": 1, "of": [{"needs": "all", "of": [f"Train {n}", f"Valve {n}"]} for n in "AB"]},
}
_SENSORS = ["Sensor 1", "Sensor 2", "Sensor 3"]
_VOTING = {
    "units": _units(*_SENSORS, life=exponential(1e-5)) + _units("Voter", life=exponential(2e-7)),
    "structure": {"needs": "all", "of": [{"needs": 2, "of": _SENSORS}, "Voter"]},
    "common_causes": [{"rate": 1e-6, "units": _SENSORS}],
}
_REPAIRED = _PUMPS | {
    "units": _units("Duty pump", "Standby pump", life=weibull(4000, 1.8), dormancy=0.1, repair=lognormal(300, 0.7))
}

EXAMPLES = (
    Example("system-pumps", "Duty and standby pump", "h", 8760, _PUMPS),
    Example("system-pool", "N + 1 pool with one crew", "h", 8760, _POOL),
    Example("system-trains", "Two trains sharing a spare", "h", 8760, _TRAINS),
    Example("system-voting", "2-of-3 voting with a common cause", "h", 8760, _VOTING),
    Example("system-repaired", "Repaired pumps that wear out (simulated)", "h", 8760, _REPAIRED),
)
