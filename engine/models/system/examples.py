"""Templates to start from.

The diesels' and the fire pump's failures to start and to run are generic figures from the NRC/INL 2020 update of
NUREG/CR-6928, as transcribed by Reliafy. All other figures are invented.
"""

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


def diesels(firsts: tuple[float, float] = (365, 730), **changes: Any) -> list[dict[str, Any]]:
    diesel = {
        "life": exponential(1.18e-3),
        "standby_life": exponential(1e-5),
        "standby_hidden": 1,
        "start_failure": 2.22e-3,
        "repair": exponential(0.04),
    }
    mains = {"name": "Mains", "life": exponential(2.5e-4), "repair": exponential(0.25)}
    tests = [[{"interval": 730, "first": first, "duration": 2}] for first in firsts]
    return [mains, *({"name": f"Diesel {n}", **diesel, "tests": own} | changes for n, own in enumerate(tests, 1))]


def fire_pump(**changes: Any) -> list[dict[str, Any]]:
    pump = {
        "name": "Fire pump",
        "life": exponential(8.12e-6),
        "standby_life": exponential(5e-6),
        "standby_hidden": 1,
        "start_failure": 5.88e-4,
        "repair": exponential(0.02),
        "tests": [{"interval": 168, "duration": 0.25}],
    }
    return [{"name": "Town main", "life": exponential(1e-4), "repair": exponential(0.125)}, pump | changes]


FULL_STROKE, PARTIAL_STROKE = {"interval": 26_280}, {"interval": 2190, "coverage": 0.6}


def valves(*tests: dict[str, Any]) -> list[dict[str, Any]]:
    return _units("Valve A", "Valve B", life=exponential(2e-6), hidden=1, repair=exponential(0.04), tests=tests)


def transmitters(*firsts: float) -> list[dict[str, Any]]:
    channel = {"life": exponential(3e-6), "hidden": 0.4, "repair": exponential(0.125)}
    return [
        {"name": f"Transmitter {n}", **channel, "tests": [{"interval": 8760, "first": first}]}
        for n, first in enumerate(firsts, 1)
    ]


_DIESELS = ["Diesel 1", "Diesel 2"]
_SUPPLY = {
    "units": diesels(),
    "trains": [{"name": "Diesels", "needs": 1, "of": _DIESELS}],
    "positions": [{"name": "Supply", "units": ["Mains", "Diesels"], "switch_back": True}],
    "structure": {"needs": "all", "of": ["Supply"]},
    "common_causes": [{"beta": 0.03, "units": _DIESELS}],
    "teams": [{"name": "Mechanics", "units": _DIESELS, "crews": 1}],
}
_FIRE_WATER = {
    "units": fire_pump(),
    "positions": [{"name": "Fire water", "units": ["Town main", "Fire pump"], "switch_back": True}],
    "structure": {"needs": "all", "of": ["Fire water"]},
}
_SHUTDOWN = {
    "units": valves(FULL_STROKE, PARTIAL_STROKE),
    "structure": {"needs": 1, "of": ["Valve A", "Valve B"]},
    "common_causes": [{"beta": 0.1, "units": ["Valve A", "Valve B"]}],
}
_TRANSMITTERS = [f"Transmitter {n}" for n in (1, 2, 3)]
_TRIP = {
    "units": transmitters(8760, 8760, 8760),
    "structure": {"needs": 2, "of": _TRANSMITTERS},
    "common_causes": [{"beta": 0.05, "units": _TRANSMITTERS}],
}

EXAMPLES = (
    Example("system-pumps", "Duty and standby pump", "h", 8760, _PUMPS),
    Example("system-pool", "N + 1 pool with one crew", "h", 8760, _POOL),
    Example("system-trains", "Two trains sharing a spare", "h", 8760, _TRAINS),
    Example("system-voting", "2-of-3 voting with a common cause", "h", 8760, _VOTING),
    Example("system-repaired", "Repaired pumps that wear out (simulated)", "h", 8760, _REPAIRED),
    Example(
        "system-diesels", "Mains backed by diesels (NRC/INL start and run figures; others invented)", "h", 8760, _SUPPLY
    ),
    Example(
        "system-fire-pump", "Standby fire pump (NRC/INL start and run figures; others invented)", "h", 8760, _FIRE_WATER
    ),
    Example("system-valves", "1oo2 shutdown valves, partial-stroke tests (invented figures)", "h", 52_560, _SHUTDOWN),
    Example("system-trip", "2oo3 trip (invented figures)", "h", 43_800, _TRIP),
)
