"""A unit's main inputs in an engineer's terms: mean times, in place of distributions and lists of tests."""

import copy
from collections.abc import Mapping
from dataclasses import replace
from types import MappingProxyType
from typing import Any

from ....distributions import TYPICAL, Exponential, Family, with_mean
from ....errors import InputError
from ....schema.parameters import Quantity, declarations, duration
from ..components import ProofTest, Unit
from .lookup import Data, index_of
from .parts import set_input

MEANS = ("life", "repair", "standby_life")


def _share(key: str, label: str) -> Quantity:
    note = declarations(Unit)[key]
    assert isinstance(note, Quantity)
    return replace(note, label=label)


def _optional(label: str, help: str, empty: str) -> Quantity:
    return replace(duration(label, "", help), or_null=empty)


FIELDS: Mapping[str, Quantity] = MappingProxyType(
    {
        "life": duration("MTBF", "", "The mean running time to a failure. A rate works too: 2/yr, or 200 FIT."),
        "repair": _optional("Repair time", "The mean time from finding a failure to having it as new.", "no repair"),
        "start_failure": _share("start_failure", "Fails to start"),
        "tests": _optional("Tested every", "A test finds the failures that nobody has noticed.", "never"),
        "standby_life": _optional("MTBF in standby", "The mean waiting time to a failure.", "never fails"),
        "dormancy": _share("dormancy", "Dormancy"),
        "hidden": _share("hidden", "Unseen at work"),
        "standby_hidden": _share("standby_hidden", "Unseen in standby"),
        "coverage": _share("coverage", "Coverage"),
    }
)


def value_of(unit: Data, key: str) -> Any:
    """None where there is none, or its distribution is not valid at present."""
    if key == "tests":
        return unit["tests"][0]["interval"] if unit["tests"] else None
    if key in MEANS:
        distribution = _parsed(unit[key])
        return distribution.mean_time() if distribution else None
    return unit[key]


def set_field(system: Data, names: list[str], key: str, value: float | None) -> None:
    """A distribution keeps its shape, and staggered tests their stagger."""
    value = FIELDS[key].check(value)
    for index in [index_of(system, "units", name) for name in names]:
        unit = system["units"][index]
        if key == "tests":
            unit["tests"] = _tested_every(unit["tests"], value)
        else:
            set_input(system, ("units", index, key), _with_mean(unit[key], value) if key in MEANS else value)
        if key == "standby_life" and value:
            set_input(system, ("units", index, "dormancy"), 0.0)
        if key == "life":
            set_input(system, ("units", index, "fails_by_itself"), True)


def set_family(system: Data, name: str, family: str) -> None:
    index = index_of(system, "units", name)
    life = with_mean(family, value_of(system["units"][index], "life") or 1)
    set_input(system, ("units", index, "life"), life.model_dump(mode="json"))


def make_alike(system: Data, model: str, others: list[str], key: str) -> None:
    """Gives the others one input of the model. Their tests keep their own first times."""
    value = system["units"][index_of(system, "units", model)][key]
    for index in [index_of(system, "units", name) for name in others if name != model]:
        own = copy.deepcopy(value)
        if key == "tests":
            for test, before in zip(own, system["units"][index]["tests"], strict=False):
                test["first"] = before["first"]
        set_input(system, ("units", index, key), own)


def stagger(system: Data, names: list[str], staggered: bool) -> None:
    """Spreads their tests evenly over each interval, or has them all at its end."""
    for turn, name in enumerate(names, 1):
        for test in system["units"][index_of(system, "units", name)]["tests"]:
            test["first"] = test["interval"] * turn / len(names) if staggered else None


def _tested_every(tests: list[Data], interval: float | None) -> list[Data]:
    if interval is None:
        return tests[1:]
    if not tests:
        return [ProofTest(interval=interval).model_dump()]
    first, before = tests[0]["first"], tests[0]["interval"]
    if isinstance(first, float) and isinstance(before, float) and before > 0:
        first *= interval / before
    return [tests[0] | {"interval": interval, "first": first}, *tests[1:]]


def _parsed(data: Data | None) -> Family | None:
    try:
        return type(TYPICAL[data["family"]]).model_validate(data) if data else None
    except ValueError:
        return None


def _with_mean(data: Data | None, mean: float | None) -> Data | None:
    if mean is None:
        return None
    distribution = _parsed(data) or TYPICAL["exponential"]
    if isinstance(distribution, Exponential):  # directly, so that no rounding creeps in
        return {"family": "exponential", "rate": 1 / mean}
    try:
        return distribution.rescaled(mean / distribution.mean_time()).model_dump(mode="json")
    except ValueError:
        raise InputError(f"a mean of {mean:g} puts this distribution's scale out of range") from None
