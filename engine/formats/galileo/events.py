"""From a fault tree's basic event to a unit."""

import math
from collections.abc import Iterator, Mapping
from typing import Any

from ...errors import InputError, quoted
from ...schema.parameters import LARGEST, SMALLEST
from .parsing import SPARE_GATES, Element

_LIVES = (("prob",), ("lambda", "phases"), ("rate", "shape"), ("mean", "stddev"))  # the attributes of each kind
_NEUTRAL = {"cov": 1, "res": 0, "repl": 1}
_MOST_PHASES = 10_000


def unit_of(name: str, event: Element, waits_at: Mapping[str, Element], notes: list[str]) -> dict[str, Any]:
    """`waits_at` are the spare gates that keep it in standby."""
    values, where = event.attributes, f"line {event.line}: {quoted(name)}"
    for key in sorted(values.keys() & _NEUTRAL):
        if values[key] != _NEUTRAL[key]:
            raise InputError(
                f"line {event.line}: {quoted(key)} of {quoted(name)} is not supported unless it is {_NEUTRAL[key]}"
            )
    kinds = [keys for keys in _LIVES if values.keys() & keys]
    if len(kinds) > 1:
        both = " and ".join(quoted(next(key for key in keys if key in values)) for keys in kinds[:2])
        raise InputError(f"line {event.line}: {both} of {quoted(name)} are not supported together")
    if missing := [key for key in (kinds[0] if kinds else ("lambda",)) if key not in values and key != "phases"]:
        raise InputError(f"{where} has no {missing[0]}")
    dormancy = values.get("dorm")
    if dormancy is None:
        dormancy = 1.0 if any(gate.kind != "csp" for gate in waits_at.values()) else 0.0
    unit = {"name": name, **_life(where, values, dormancy)}
    if values.get("repair"):
        unit["repair"] = {"family": "exponential", "rate": values["repair"]}
    if unit.get("fails_by_itself", True):
        notes += _doubts(name, event, waits_at, dormancy)
    return unit


def idle_attributes(event: Element) -> list[str]:
    """Those that change nothing. Only an inspection module, which is refused, would read an interval."""
    neutral = {**_NEUTRAL, "phases": 1, "repair": 0}
    return [
        key if key == "interval" else f"{key}={value:g}"
        for key, value in event.attributes.items()
        if key == "interval" or value == neutral.get(key)
    ]


def _life(where: str, values: Mapping[str, float], dormancy: float) -> dict[str, Any]:
    if "prob" in values or values.get("lambda") == 0:
        if values.get("prob", 0) > 1:
            raise InputError(f"{where} has a prob above 1")
        never = {"life": {"family": "exponential", "rate": SMALLEST}, "fails_by_itself": False}
        return never | {"failed_at_start": values.get("prob", 0.0)}
    if "lambda" not in values:
        if dormancy > 1:
            raise InputError(f"{where} has a dorm above 1, which is supported only with a lambda")
        if "rate" in values:
            return {
                "life": {"family": "weibull", "scale": values["rate"], "shape": values["shape"]},
                "dormancy": dormancy,
            }
        median = math.exp(min(values["mean"], 2 * math.log(LARGEST)))
        return {"life": {"family": "lognormal", "median": median, "sigma": values["stddev"]}, "dormancy": dormancy}
    phases = values.get("phases", 1)
    if phases % 1 or not 1 <= phases <= _MOST_PHASES:
        raise InputError(f"{where} must have a whole number of phases, from 1 to {_MOST_PHASES:,}")

    def life(rate: float) -> dict[str, Any]:
        return (
            {"family": "exponential", "rate": rate}
            if phases == 1
            else {"family": "gamma", "shape": phases, "scale": 1 / rate}
        )

    # Each phase is slowed in standby, which for several is not the same as a share of the hazard.
    if dormancy > 1 or (phases > 1 and 0 < dormancy < 1):
        return {"life": life(values["lambda"]), "standby_life": life(max(values["lambda"] * dormancy, SMALLEST))}
    return {"life": life(values["lambda"]), "dormancy": dormancy}


def _doubts(name: str, event: Element, waits_at: Mapping[str, Element], dormancy: float) -> Iterator[str]:
    """Where Storm or DFTCalc would read a basic event otherwise, or its author may have meant otherwise.

    Both tools treat csp, wsp and hsp alike. A missing dorm is 1 in Storm and 0 in DFTCalc.
    """
    where, values = f"Line {event.line}:", event.attributes
    if "dorm" not in values and waits_at:
        if dormancy:
            taken = "hot (dorm=1), as in Storm. DFTCalc takes it as cold (dorm=0)"
        else:
            taken = "cold (dorm=0), as in DFTCalc. Storm takes it as hot (dorm=1)"
        yield (
            f"{where} the spare {quoted(name)} has no dorm, so it is taken as {taken}, whatever the gate. "
            "Give it a dorm to settle this."
        )
    for key, gate in waits_at.items():
        if "dorm" in values and SPARE_GATES[gate.kind] not in (None, dormancy):
            yield (
                f"Line {gate.line}: {quoted(key)} is a {gate.kind} gate, "
                f"but {quoted(name)} has dorm={dormancy:g}, which is what counts."
            )
    if dormancy > 1:
        yield (
            f"{where} {quoted(name)} has dorm={dormancy:.15g}, so it is taken to fail faster in standby than at work. "
            "Storm refuses a dorm above 1. Check that it is a multiple of lambda, not a rate or a percentage."
        )
    if event.bare_name_in_number:
        yield (
            f"{where} the numbers of {quoted(name)} are taken as written. Storm deletes a name without quotation "
            "marks from all of its line, and so from these numbers. Put the name in quotation marks to settle this."
        )
    if values.get("phases", 1) > 1 and waits_at and dormancy < 1:
        yield f"{where} dorm slows all phases of the spare {quoted(name)}. Storm slows only its last phase."
    if "rate" in values:
        yield f"{where} as in Storm, the rate of the Weibull event {quoted(name)} is taken as its scale, a time."
    if "mean" in values:
        yield f"{where} as in Storm, the mean and stddev of {quoted(name)} are taken as those of its life's logarithm."
    if "lambda" not in values and waits_at and 0 < dormancy < 1:
        yield f"{where} the dorm of {quoted(name)} is taken as a share of its hazard, and it ages by as much."
