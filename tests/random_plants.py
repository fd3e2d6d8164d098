"""Seeded random systems of real standby equipment, with rates near 1 so that every rule comes into play."""

import numpy as np

import engine
from tests.support import exponential, scenario


def random_plant(seed):
    """A valid scenario of two to four exponential units."""
    rng = np.random.default_rng(seed)
    while True:
        try:
            return scenario("system", 2.7, **_plant(rng))
        except engine.InputError:
            continue


def keys_in(data):
    """Each key that has a value other than its default, with what it is a key of."""
    found = {key for key in ("trains", "teams") if data.get(key)}
    for owner in ("units", "positions", "common_causes", "teams"):
        for item in data.get(owner, ()):
            found |= {f"{owner}.{key}" for key, value in item.items() if value}
            found |= {f"order.{item['order']}"} if "order" in item else set()
            for test in item.get("tests", ()):
                found |= {f"tests.{key}" for key, value in test.items() if value not in (None, 0, 1)}
    return found


def _pick(rng, *options):
    return options[rng.integers(len(options))]


def _test(rng):
    return {
        "interval": _pick(rng, 0.5, 1, 1, 2),
        "first": _pick(rng, None, None, 0.25, 0.5, 0, 1.5),
        "coverage": _pick(rng, 1, 1, 0.6, 0.3),
        "duration": _pick(rng, 0, 0, 0.125, 0.25),
    }


def _unit(rng, repaired):
    return {
        "life": exponential(_pick(rng, 0.3, 0.7)),
        "dormancy": _pick(rng, 0, 0.5, 1),
        "coverage": _pick(rng, 1, 1, 1, 0.8),
        "standby_coverage": _pick(rng, 1, 1, 1, 0.8),
        "repair": exponential(_pick(rng, 1.5, 4)) if repaired else None,
        "hidden": _pick(rng, 0, 0, 0.5, 1),
        "standby_hidden": _pick(rng, 0, 0.6, 1),
        "start_failure": _pick(rng, 0, 0.25),
    }


def _some(rng, names, least=1):
    return [str(name) for name in rng.permutation(names)[: rng.integers(least, len(names) + 1)]]


def _plant(rng):
    names = [f"U{n}" for n in range(_pick(rng, 2, 3, 3, 4))]
    repaired = rng.random() < 0.8
    kinds = [_unit(rng, repaired), _unit(rng, repaired and rng.random() < 0.9)]
    kind_of = {name: rng.integers(2) for name in names}
    units = [
        {"name": name, **kinds[kind_of[name]], "tests": [_test(rng) for _ in range(_pick(rng, 0, 0, 1, 1, 2))]}
        for name in names
    ]
    trains, entries = [], list(names)
    if len(names) > 2 and rng.random() < 0.5:
        members = names[-_pick(rng, 2, len(names) - 1) :]
        nested = [members[0], {"needs": _pick(rng, 1, "all"), "of": members[1:]}]
        trains = [{"name": "T", "needs": _pick(rng, 1, 2, "all"), "of": _pick(rng, members, nested)}]
        entries = [*names[: -len(members)], "T"]
    positions = [
        {
            "name": f"P{n}",
            "units": _some(rng, entries, least=2),
            "switch_failure": _pick(rng, 0, 0, 0.2),
            "switch_back": _pick(rng, False, True),
        }
        for n in range(_pick(rng, 0, 1, 1, 1, 2))
    ]
    listed = {entry for position in positions for entry in position["units"]}
    leaves = [position["name"] for position in positions]
    leaves += [entry for entry in entries if entry not in listed or (entry != "T" and rng.random() < 0.05)]
    causes = []
    if rng.random() < 0.4:
        causes.append({"beta": 0.3, "units": [name for name in names if kind_of[name] == kind_of["U1"]]})
    if rng.random() < 0.3:
        causes.append({"rate": 0.2, "hidden": _pick(rng, 0, 0.5, 1), "units": _some(rng, names)})
    team = {"name": "Team", "units": _some(rng, names, 2), "crews": 1, "order": _pick(rng, "first_come", "priority")}
    return {
        "units": units,
        "trains": trains,
        "positions": positions,
        "structure": {"needs": int(rng.integers(1, len(leaves) + 1)), "of": leaves},
        "common_causes": causes,
        "teams": [team] if rng.random() < 0.5 else [],
        "crews": _pick(rng, None, 1),
        "fail_while_down": _pick(rng, True, True, False),
    }
