"""The inputs that an analysis can vary, and sensible ways to vary each kind."""

import math
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from ..errors import InputError, Path, path_text
from ..figure import Figure
from ..numerics.arrays import Floats
from ..scenario import Scenario
from ..schema.measures import MEASURES
from ..schema.parameters import Kind, Number, numbers


def parameters_of(scenario: Scenario) -> list[Number]:
    """Those for a tool to vary unasked. To switch on a kind of failure would be another system, not a small change."""
    off = scenario.parameters.switched_off()
    return [number for path, number in inputs_of(scenario).items() if path[0] == "parameters" and path[1:] not in off]


def inputs_of(scenario: Scenario) -> dict[Path, Number]:
    """The parameters that have an effect, and then the mission time. Those that move as one come once."""
    found = sorted(numbers(scenario), key=lambda number: number.path[0] != "parameters")
    inert, by_path = scenario.parameters.inert(), {number.path: number for number in found}
    inputs: dict[Path, Number] = {}
    taken: set[Path] = set()
    for path, number in by_path.items():
        if path in taken or any(path[1:end] in inert for end in range(2, len(path) + 1)):
            continue
        together = [("parameters", *each) for each in scenario.parameters.studied_with(path[1:])] if path[1:] else []
        taken.update(together)
        inputs[path] = _as_one(number, [by_path[each] for each in together if each in by_path])
    return inputs


def levers_of(scenario: Scenario, together: bool) -> list[tuple[Number, list[Path]]]:
    """The inputs to try, each with the paths that take its value: with `together`, those of like units too."""
    left, levers = {number.path: number for number in parameters_of(scenario)}, []
    while left:
        number = next(iter(left.values()))
        paths = scenario.parameters.of_like_parts(number.path[1:]) if together else [number.path[1:]]
        like = [left.get(("parameters", *path)) for path in paths]
        same = [left.pop(each.path) for each in like if each and each.value == number.value]
        levers.append((_as_one(number, same), [each.path for each in same]))
    return levers


def with_like_units(scenario: Scenario, number: Number) -> tuple[Number, list[Path]]:
    """The input, named for its like units too; and their paths, unless they move with it anyway."""
    if number.path[0] != "parameters":
        return number, []
    inputs, paths = inputs_of(scenario), scenario.parameters.of_like_parts(number.path[1:])
    like = [each for path in paths if (each := inputs.get(("parameters", *path))) and each.value == number.value]
    others = [each.path for each in like if each.path != number.path]
    return (_as_one(number, like) if others else number), others


def is_ideal(number: Number) -> bool:
    return number.value == number.quantity.ideal


def _as_one(number: Number, together: list[Number]) -> Number:
    """Named for all that move with it."""
    names = list(dict.fromkeys(each.owners[0] for each in together if each.owners))
    if len(names) < 2:
        return number
    owner = f"{names[0]} and {names[1]}" if len(names) == 2 else f"{names[0]} and {len(names) - 1} more"
    return replace(number, owners=(owner, *number.owners[1:]))


def changes_for(scenario: Scenario, values: Mapping[Path, Any]) -> dict[Path, Any]:
    """These values, and those of the inputs that move with them."""
    changes: dict[Path, Any] = {}
    for path, value in values.items():
        if path[0] == "parameters" and path[1:]:
            changes |= {("parameters", *each): own for each, own in scenario.parameters.moved(path[1:], value).items()}
    return changes | dict(values)


def with_inputs(scenario: Scenario, values: Mapping[Path, Any]) -> Scenario:
    return scenario.changed(changes_for(scenario, values))


def input_at(scenario: Scenario, path: Path) -> Number:
    if (number := inputs_of(scenario).get(path)) is None:
        raise InputError(f"this scenario has no number at {path_text(path)}")
    return number


def size_of(number: Number, mission_time: float) -> float:
    """How large the input is, or would be if it were not 0."""
    power = number.quantity.kind.time_power
    return abs(number.value) or (0.1 / mission_time if power < 0 else mission_time**power)


def swung(number: Number, swing: float, mission_time: float) -> tuple[float, float]:
    """Lower and higher by a share. A chance moves by that share of its distance from 0 or 1, a count by one."""
    value, quantity = number.value, number.quantity
    if quantity.kind is Kind.COUNT:
        step = 1.0
    elif quantity.kind is Kind.PROBABILITY:
        step = swing * (min(value, 1 - value) or 0.1)
    else:
        step = swing * size_of(number, mission_time)
    return max(value - step, min(quantity.low, value)), min(value + step, quantity.high)


def usual_range(number: Number, mission_time: float) -> tuple[float, float]:
    value, quantity = number.value, number.quantity
    size = size_of(number, mission_time)
    if quantity.kind is Kind.COUNT:
        low, high = value - 3, value + 4
    elif quantity.kind is Kind.PROBABILITY:
        reach = 10 * (min(value, 1 - value) or 0.02)
        low, high = value - reach, value + reach
    else:
        low, high = (value / 4, value * 4) if value > 0 else (value - size, value + 4 * size)
    return float(f"{max(low, min(quantity.low, value)):.12g}"), float(f"{min(high, quantity.high):.12g}")


def is_logarithmic(number: Number, low: float, high: float) -> bool:
    return number.quantity.kind not in (Kind.COUNT, Kind.PROBABILITY) and 0 < 8 * low < high


def check_range(number: Number, low: float | None, high: float | None) -> tuple[float, float]:
    ends = [number.quantity.check(end) for end in (low, high)]
    if ends[0] is None or ends[1] is None or not ends[0] < ends[1]:
        raise InputError(f"{number.label}: the low end of the range must be below the high end")
    return ends[0], ends[1]


def spaced(number: Number, low: float | None, high: float | None, count: int) -> Floats:
    low, high = check_range(number, low, high)
    values = (np.geomspace if is_logarithmic(number, low, high) else np.linspace)(low, high, count)
    return np.unique(values.round() if number.quantity.kind is Kind.COUNT else values)


def modest_target(measure: str, now: Figure) -> float | None:
    """A round target a little better than the present figure."""
    about, value = MEASURES[measure], now.value
    if not (value and math.isfinite(value)):
        return None
    if about.kind is Kind.PROBABILITY and about.sense > 0:
        return float(f"{1 - float(f'{0.9 * (1 - value):.2g}'):.15g}") if value < 1 - 1e-13 else None
    return float(f"{value + 0.1 * about.sense * abs(value):.2g}")
