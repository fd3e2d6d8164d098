"""Two questions for a built system: which unit matters, and how many spares to hold."""

import copy
import math
from dataclasses import dataclass
from typing import Any

import numpy as np

from ..errors import InputError, quoted
from ..exhibits import BarChart, Bars, Exhibit, Line, LineChart, Table, with_unit
from ..formatting import number, signed
from ..models.model import exponential
from ..models.system import editing
from ..models.system.parameters import System
from ..numerics.arrays import Floats
from ..parameters import SMALLEST
from .gauge import Change, Gauge, Reading, combined

MOST_SPARES = 12
_NEVER = 1e-20  # a perfect unit fails this much more rarely than the best real one


def importance(gauge: Gauge) -> tuple[BarChart, str]:
    """The gain if each unit could not fail: not at work, not in standby, not by a common cause."""
    system = System.model_validate(gauge.scenario.parameters)
    longest = max(unit.life.mean_time() for unit in system.units)
    gauge = gauge.alike([{}])
    base, gains, unbounded = gauge.base(), {}, []
    for index in gauge.counted(range(len(system.units))):
        data, name = system.model_dump(mode="json"), system.units[index].name
        data["units"][index] |= {
            "life": exponential(max(_NEVER / longest, SMALLEST)),
            "dormancy": 0,
            "standby_life": None,
        }
        for cause in data["common_causes"]:
            cause["units"] = [unit for unit in cause["units"] if unit != name]
        data["common_causes"] = [cause for cause in data["common_causes"] if cause["units"]]
        gain = combined([(1, gauge.read({("parameters",): data})), (-1, base)])
        if abs(gain.value) < 1e-6 / _NEVER * abs(base.value) or abs(gain.value) <= 1:
            gains[name] = gain
        else:
            unbounded.append(name)
    rows = sorted(gains, key=lambda name: -gauge.sense * gains[name].value)
    ends, errors = np.array([(gains[name].value, gains[name].error) for name in rows]).reshape(-1, 2).T
    bars = Bars("Gain", rows, np.zeros_like(ends), ends, 0, errors=errors if errors.any() else None)
    chart = BarChart("Unit importance", with_unit(f"Change in: {gauge.label}", gauge.unit), rows, [bars])
    if unbounded:
        return (
            chart,
            f"With “{'” or “'.join(unbounded)}” perfect, the system all but never fails, so it has no figure.",
        )
    effect = f"{signed(ends[0], errors[0])} {gauge.unit}".strip()
    return chart, f"“{rows[0]}” matters most: if it were perfect, {gauge.label} would change by {effect}."


@dataclass(frozen=True)
class Prices:
    """The cost of a spare, and what a gain of 1 in the measure is worth, in the same money."""

    spare: float
    gain: float


def with_spares(system: System, position: str, count: int) -> dict[str, Any]:
    """The system with that many spares for the position. New ones are like its last spare, or else
    like its unit, and serve every position that the last spare does."""
    data = system.model_dump(mode="json")
    listed = next((p.units for p in system.positions if p.name == position), None)
    if listed is None:
        raise InputError(f"there is no position {quoted(position)}")
    spares = spares_of(system, position)
    like = (spares or [listed[0]])[-1]
    for name in spares[count:]:
        editing.remove(data, name)
    last = like
    for _ in range(count - len(spares)):
        name = editing.free_name(data, "Extra spare")
        # Next to its twin in every list, which keeps the Markov chain small.
        at = [unit["name"] for unit in data["units"]].index(last)
        data["units"].insert(at + 1, copy.deepcopy(data["units"][at]) | {"name": name})
        for owner in (*data["positions"], *data["common_causes"]):
            if last in owner["units"] and (spares or owner.get("name", position) == position):
                owner["units"].insert(owner["units"].index(last) + 1, name)
        last = name
    return data


def spares_of(system: System, position: str) -> list[str]:
    """Those on its list that have no job of their own."""
    employed = system.named() | {each.units[0] for each in system.positions}
    return [name for each in system.positions if each.name == position for name in each.units if name not in employed]


def spares_study(gauge: Gauge, position: str, most: int, prices: Prices | None = None) -> tuple[list[Exhibit], str]:
    system, counts = System.model_validate(gauge.scenario.parameters), np.arange(most + 1.0)
    changes: list[Change] = [{("parameters",): with_spares(system, position, count)} for count in range(most + 1)]
    readings = [gauge.read(change) for change in gauge.counted(changes)]
    gains = [gauge.sense * combined([(1, reading), (-1, readings[0])]).value for reading in readings]
    if math.isnan(gains[0]):
        raise InputError(f"there is no figure for “{gauge.label}” with no spares; pick another measure")
    scores = np.array(gains) * prices.gain - prices.spare * counts if prices else gauge.sense * _ranks(readings)
    best = int(np.nanargmax(scores))
    values, errors = np.array([(reading.value, reading.error) for reading in readings]).T
    band = (values - 1.96 * errors, values + 1.96 * errors) if errors.any() else None
    mark = (float(best), "best")
    line = Line(gauge.label, counts, values, style="joined", band=band)
    exhibits: list[Exhibit] = [
        LineChart("Spares", "Number of spares", with_unit(gauge.label, gauge.unit), [line], mark=mark)
    ]
    rows = [
        [str(count), gauge.text(reading), *([number(scores[count])] if prices else [])]
        for count, reading in enumerate(readings)
    ]
    exhibits.append(Table("Values", ["Spares", gauge.label, *(["Gain less cost"] if prices else [])], rows))
    finding = (
        f"{best} spare{'s are' if best != 1 else ' is'} best for “{position}”, giving {gauge.text(readings[best])}"
    )
    if best == most:
        return exhibits, f"{finding}, but that is the most tried; more may be better still."
    if any(abs(combined([(1, other), (-1, readings[best])]).value) < 2 * other.error for other in readings[best + 1 :]):
        return exhibits, f"{finding}, though the simulation cannot tell that from more."
    return (
        exhibits,
        f"{finding}; {'more would cost more than they gain' if prices else 'more gain nothing, or make it worse'}.",
    )


def _ranks(readings: list[Reading]) -> Floats:
    """The readings less a common offset, which keeps apart chances that all round to 1."""
    offset = max(reading.offset for reading in readings)
    return np.array([reading.offset - offset + reading.part for reading in readings])
