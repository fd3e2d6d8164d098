"""What causes a built system's downtime: which combinations of failed units, and which kinds of failure."""

import math
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from ..distributions.tabulated import tabulated
from ..errors import LimitError
from ..figure import Figure
from ..models.system.decomposition import Decomposition
from ..models.system.exact.culprits import shares_of_mission
from ..models.system.exact.cut_chain import CutChain
from ..models.system.parameters import System
from ..models.system.rare_system import estimate_block
from ..models.system.simulation.culprits import times_down
from ..models.system.structure.culprits import Culprits
from ..models.system.structure.layout import Layout
from ..models.system.structure.logic import all_of
from ..numerics.arrays import Floats, limits_allowed
from ..numerics.interruption import interruptible
from ..numerics.sampling.replicates import standard_error
from ..numerics.sampling.statistics import Z95
from .evaluator import Evaluation, Evaluator
from .ranking import Ranking, ranked
from .system_studies import with_perfect

MEASURE = "mean_unavailability"
MOST_COMBINATIONS = 10
_LEAST_SHARE = 1e-4
_LEAST_HISTORIES = 10  # with any time down, to split it at all
_SHARE_ERROR = 1e-6  # of a solved share; relative
_UNSEEN = 2  # typical outages that are added to a simulated share's variance, which keeps its error above 0

Data = dict[str, Any]


@dataclass(frozen=True)
class Combinations:
    """Shares of the time down in the mission, the largest first. With the `rest` they add up to 1.
    There are none if too little time down was found."""

    shares: dict[Culprits, Figure]
    rest: float
    ranking: Ranking | None


@dataclass(frozen=True)
class Downtime:
    """`kinds` has the share of the downtime that would go with each kind of failure. These overlap."""

    total: Figure
    combinations: Combinations
    kinds: dict[str, Figure]
    kind_ranking: Ranking | None


def downtime_causes(evaluator: Evaluator) -> Downtime:
    """The evaluator's measure must be `MEASURE`."""
    system, base = System.model_validate(evaluator.scenario.parameters), evaluator.at()
    if not base.figure.value > 0:
        return Downtime(base.figure, Combinations({}, 1, None), {}, None)
    present = {name: data for name, remove in _KINDS.items() if (data := _without(system, remove))}
    cured = {name: evaluator.at({("parameters",): present[name]}) for name in evaluator.counted(list(present))}
    kinds, each = {name: _share_gone(evaluator, own, base) for name, own in cured.items()}, list(cured.values())
    ranking = ranked([*kinds.values()], lambda i, j: evaluator.difference(each[j], each[i])) if kinds else None
    return Downtime(base.figure, _combinations(evaluator, system, base.figure), kinds, ranking)


def unit_shares(evaluator: Evaluator, sets: list[list[str]]) -> dict[str, Figure]:
    """For each unit, the share of the measure that would go if its set of units never failed. These overlap.
    There are none if the measure is too small to be known."""
    system, base = System.model_validate(evaluator.scenario.parameters), evaluator.at()
    shares: dict[str, Figure] = {}
    for units in evaluator.counted(sets) if base.figure.value > 0 else ():
        kept = {"dependencies": system.model_dump(mode="json")["dependencies"]}  # those failures are their triggers'
        cured = evaluator.at({("parameters",): with_perfect(system, units) | kept})
        shares |= dict.fromkeys(units, _share_gone(evaluator, cured, base))
    return shares


def _share_gone(evaluator: Evaluator, cured: Evaluation, base: Evaluation) -> Figure:
    now = base.figure.value
    if not cured.figure.is_known:
        return cured.figure
    left = cured.figure.part / now
    # This sum is 0, and has the error of the ratio.
    doubt = evaluator.combined([(-1 / now, cured), (left / now, base)])
    return replace(doubt, part=1 - left, is_bound=cured.figure.is_bound or abs(1 - left) < doubt.below / Z95)


def _without(system: System, remove: Callable[[Data], None]) -> Data | None:
    """None if the system has nothing of that kind."""
    data = system.model_dump(mode="json")
    remove(data)
    return None if data == system.model_dump(mode="json") else data


def _setting(**values: tuple[tuple[str, ...], Any]) -> Callable[[Data], None]:
    def remove(data: Data) -> None:
        for owner, (keys, value) in values.items():
            for item in data[owner]:
                item.update(dict.fromkeys(keys, value))

    return remove


def _no_test_outages(data: Data) -> None:
    for unit in data["units"]:
        for test in unit["tests"]:
            test["duration"] = 0


def _no_common_causes(data: Data) -> None:
    data["common_causes"] = [cause for cause in data["common_causes"] if not (cause["rate"] or cause["beta"])]


def _no_queues(data: Data) -> None:
    for owner in (data, *data["teams"]):
        owner["crews"] = None


_KINDS: dict[str, Callable[[Data], None]] = {
    "Failures going unseen": _setting(units=(("hidden", "standby_hidden"), 0), common_causes=(("hidden",), 0)),
    "Failures to start": _setting(units=(("start_failure",), 0)),
    "Time out for tests": _no_test_outages,
    "Common causes": _no_common_causes,
    "Switch failures": _setting(positions=(("switch_failure",), 0)),
    "Uncovered failures": _setting(units=(("coverage", "standby_coverage"), 1)),
    "Waiting for a crew": _no_queues,
}


@limits_allowed
def _combinations(evaluator: Evaluator, system: System, total: Figure) -> Combinations:
    split, mission = Decomposition(system, quick=True).in_mission, evaluator.scenario.mission_time
    is_cut = any(isinstance(part, CutChain) for part in split.parts)  # such a chain keeps no names
    if is_cut or (total.simulated and evaluator.plan(evaluator.scenario).estimator):
        with suppress(LimitError), interruptible(evaluator.heartbeat):
            block = estimate_block(Layout.of(system), mission, evaluator.request(), named=True)
            return _from_rows(block.time_down_by_culprits(mission))
    if is_cut or total.simulated:
        return _simulated(times_down(Layout.of(tabulated(system)), evaluator.batch()))
    with interruptible(evaluator.heartbeat):
        found = shares_of_mission(all_of(split.terms), split.exact, split.totals, mission)
    shares = {each: Figure.solved(min(found[each] / total.value, 1), _SHARE_ERROR) for each in _largest(found)}
    shares = {each: share for each, share in shares.items() if share.value >= _LEAST_SHARE}
    return Combinations(shares, _rest(shares), ranked([*shares.values()]) if shares else None)


def _simulated(times: dict[Culprits, Floats]) -> Combinations:
    down = np.sum([*times.values()], axis=0)
    if np.count_nonzero(down) < _LEAST_HISTORIES:
        return Combinations({}, 1, None)
    typical = float(down @ down / down.sum())

    def share(own: Floats) -> Figure:
        value = float(own.sum() / down.sum())
        error = float(np.sqrt(np.square(own - value * down).sum() + _UNSEEN * typical**2) / down.sum())
        return Figure.estimated(value, error)

    largest = _largest({each: float(own.sum()) for each, own in times.items() if each})
    shares = {each: share(times[each]) for each in largest}
    ranking = ranked([*shares.values()], lambda i, j: share(times[largest[i]] - times[largest[j]]))
    return Combinations(shares, _rest(shares), ranking)


def _from_rows(times: dict[Culprits, Floats]) -> Combinations:
    """Of a rare-event simulation."""
    down = np.sum([*times.values()], axis=0)

    def share(own: Floats) -> Figure:
        return Figure.estimated(float(own[0] / down[0]), math.hypot(standard_error(own / down), _LEAST_SHARE))

    largest = _largest({each: float(own[0]) for each, own in times.items() if own[0] > _LEAST_SHARE * down[0]})
    shares = {each: share(times[each]) for each in largest}
    ranking = ranked([*shares.values()], lambda i, j: share(times[largest[i]] - times[largest[j]])) if shares else None
    return Combinations(shares, _rest(shares), ranking)


def _largest(sizes: dict[Culprits, float]) -> list[Culprits]:
    return sorted(sizes, key=lambda each: (-float(f"{sizes[each]:.7g}"), sorted(each)))[:MOST_COMBINATIONS]


def _rest(shares: dict[Culprits, Figure]) -> float:
    return max(1 - sum(share.value for share in shares.values()), 0)
