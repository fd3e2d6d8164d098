"""Two questions for a built system: which unit matters, and how many spares to hold."""

import math
from collections import Counter
from dataclasses import dataclass
from typing import Any

from ..errors import InputError, Path, quoted
from ..figure import SURE, Figure
from ..models.base.model import exponential
from ..models.system.components import Gate, mentions
from ..models.system.editing import lookup, parts
from ..models.system.parameters import System
from ..schema.measures import MEASURES, Question
from ..schema.parameters import SMALLEST, Kind, get
from .evaluator import Change, Evaluator
from .ranking import Ranking, ranked

MOST_SPARES = 12
_NEVER = 1e-20  # a perfect unit fails this much more rarely than the best real one
_ENDLESS = 1e14  # a life that grows this many times over is only a measure of `_NEVER`


@dataclass(frozen=True)
class Importance:
    """The change in the measure if each unit were perfect, and their ranking by gain."""

    units: list[str]
    changes: list[Figure]
    ranking: Ranking


def importance(evaluator: Evaluator) -> Importance:
    """A perfect unit cannot fail: not at work, not in standby, not at a start, not with others. It is still
    taken out for its tests."""
    system = System.model_validate(evaluator.scenario.parameters)
    base = evaluator.at()
    perfect = [
        evaluator.at({("parameters",): with_perfect(system, [unit.name])}) for unit in evaluator.counted(system.units)
    ]
    changes = [evaluator.difference(each, base) for each in perfect]
    about = MEASURES[evaluator.measure]
    if about.kind is Kind.TIME and about.question is Question.FIRST_FAILURE and math.isfinite(base.figure.high):
        changes = [Figure(math.inf) if each.low > _ENDLESS * base.figure.high else each for each in changes]

    def lead(winner: int, loser: int) -> Figure:
        if math.isinf(changes[winner].part) or math.isinf(changes[loser].part):
            return changes[winner].minus(changes[loser]).times(evaluator.sense)
        return evaluator.difference(perfect[winner], perfect[loser]).times(evaluator.sense)

    ranking = ranked([change.times(evaluator.sense) for change in changes], lead)
    return Importance([unit.name for unit in system.units], changes, ranking)


def with_perfect(system: System, names: list[str]) -> dict[str, Any]:
    data, longest = system.model_dump(mode="json"), max(unit.life.mean_time() for unit in system.units)
    for unit in (unit for unit in data["units"] if unit["name"] in names):
        unit |= {"life": exponential(max(_NEVER / longest, SMALLEST)), "dormancy": 0, "standby_life": None}
        unit |= {"hidden": 0, "standby_hidden": 0, "start_failure": 0, "failed_at_start": 0}
    for dependency in data["dependencies"]:
        others = [unit for unit in dependency["units"] if unit not in names]
        dependency.update({"units": others} if others else {"probability": 0})
    for cause in data["common_causes"]:
        cause["units"] = [unit for unit in cause["units"] if unit not in names]
    data["common_causes"] = [cause for cause in data["common_causes"] if cause["units"]]
    return data


@dataclass(frozen=True)
class Prices:
    """The cost of a spare, and what a gain of 1 in the measure is worth, in the same money."""

    spare: float
    gain: float


def spared_places(system: System) -> dict[str, int]:
    """What can be given spares, and how many each has: positions, and groups of like units that always run."""
    places = {position.name: len(spares_of(system, position.name)) for position in system.positions}
    return places | {name: len(group.of) - group.needed for name, (_, group) in _banks(system).items()}


def _banks(system: System) -> dict[str, tuple[Path, Gate]]:
    number, listed = {unit.name: n for n, unit in enumerate(system.units)}, Counter[str]()
    listed.update(name for name, _ in mentions(system.structure))
    listed.update(name for position in system.positions for name in position.units)
    banks = {}
    for path, data in lookup.groups(parts.editable(system)["structure"]):
        group = Gate.model_validate(data)
        units = [number[each] for each in group.of if isinstance(each, str) and each in number and listed[each] == 1]
        like = {each[1] for each in system.of_like_parts(("units", units[0]))} if units else set()
        if len(units) == len(group.of) and like.issuperset(units) and not group.order:
            name = str(group) if len(units) <= 3 else f"{group.needs} of ({group.of[0]}, …, {group.of[-1]})"
            banks[name] = path, group
    return banks


def _with_members(system: System, path: Path, group: Gate, count: int) -> dict[str, Any]:
    data, members = parts.editable(system), [str(each) for each in group.of]
    while len(members) < group.needed + count:
        members.append(parts.copy_of(data, members[-1], "Extra spare"))
    get(data["structure"], path).update(needs=group.needed, of=members)
    for name in members[group.needed + count :]:
        parts.remove(data, name)
    return data


def with_spares(system: System, position: str, count: int) -> dict[str, Any]:
    """The system with that many spares for the position. New ones are like its last spare, or else
    like its unit or train, and serve every position that the last spare does. In a group they run, as its others do."""
    if bank := _banks(system).get(position):
        return _with_members(system, *bank, count)
    data = parts.editable(system)
    listed = next((p.units for p in system.positions if p.name == position), None)
    if listed is None:
        raise InputError(f"there is no position {quoted(position)}")
    spares = spares_of(system, position)
    like = (spares or [listed[0]])[-1]
    for name in spares[count:]:
        for gone in (name, *system.members([name])):
            parts.remove(data, gone)
    for _ in range(count - len(spares)):
        name = parts.copy_of(data, like, "Extra spare")
        for each in data["positions"]:
            if like in each["units"] and (spares or each["name"] == position):
                each["units"].insert(each["units"].index(like) + 1, name)
        like = name
    return data


def spares_of(system: System, position: str) -> list[str]:
    """Those on its list that have no job of their own."""
    employed = system.named() | {each.units[0] for each in system.positions}
    return [name for each in system.positions if each.name == position for name in each.units if name not in employed]


@dataclass(frozen=True)
class SparesStudy:
    """For 0, 1, 2, … spares: the measure, and with prices the worth of its gain less the cost."""

    position: str
    figures: list[Figure]
    net_gains: list[Figure] | None
    ranking: Ranking


def spares_study(evaluator: Evaluator, position: str, most: int, prices: Prices | None = None) -> SparesStudy:
    system = System.model_validate(evaluator.scenario.parameters)
    changes: list[Change] = [{("parameters",): with_spares(system, position, count)} for count in range(most + 1)]
    evaluations = [evaluator.at(change) for change in evaluator.counted(changes)]

    def lead(more: int, fewer: int) -> Figure:
        gain = evaluator.difference(evaluations[more], evaluations[fewer]).times(evaluator.sense)
        if prices and not gain.is_known and MEASURES[evaluator.measure].kind is Kind.PROBABILITY:
            gain = _least_gain(evaluations[more].figure, evaluations[fewer].figure, evaluator.sense)
        return gain.times(prices.gain).plus(prices.spare * (fewer - more)) if prices else gain

    figures = [each.figure for each in evaluations]
    if prices:
        net_gains = [lead(count, 0) for count in range(most + 1)]
        return SparesStudy(position, figures, net_gains, ranked(net_gains, lead))
    return SparesStudy(position, figures, None, ranked([each.times(evaluator.sense) for each in figures], lead))


def _least_gain(one: Figure, other: Figure, sense: int) -> Figure:
    """Of one chance over another. Even one that is not known lies between 0 and 1, and its price may outweigh that."""
    if sense < 0:
        one, other = one.complement(), other.complement()
    least = max(one.offset + one.part - SURE * one.below, 0) - min(other.offset + other.part + SURE * other.above, 1)
    return Figure(least, above=math.inf, simulated=True, is_bound=True)
