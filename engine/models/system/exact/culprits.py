"""Which combinations of failed units keep a solved system down, and for what share of the mission.

Each part says how likely each of its own combinations is. The parts are independent, so a combination of the
system has the product of their chances. The likeliest are found from the parts' averages, and then integrated.
"""

from collections.abc import Iterable, Sequence
from contextlib import suppress
from typing import NamedTuple

import numpy as np

from ....errors import LimitError
from ....numerics.arrays import Floats
from ..structure.culprits import Culprits
from ..structure.logic import Logic, settled
from .chain import ChainPart
from .part import Part
from .totals import Totals

_KEPT = 1500  # partial combinations of each kind, after each part
_INTEGRATED = 60


class _Candidate(NamedTuple):
    weight: float
    choices: tuple[int, ...]  # one of each part's cases so far
    left: Logic


def shares_of_mission(logic: Logic, parts: Sequence[Part], totals: Totals, mission: float) -> dict[Culprits, float]:
    """For the likeliest combinations with which the system is down."""
    parts = [_named(part) for part in parts]

    def chances(starts: Floats, offsets: Floats) -> list[Floats]:
        return [part.case_chances(starts, offsets) for part in parts]

    means = totals.over_mission(lambda at, after: list(np.vstack(chances(at, after))), mission) / mission
    candidates = [_Candidate(1.0, (), logic)]
    for part, own in zip(parts, np.split(means, np.cumsum([len(part.cases) for part in parts])), strict=False):
        longer = list(_extended(candidates, part, own))
        candidates = _likeliest(each for each in longer if each.left is False)
        candidates += _likeliest(each for each in longer if each.left is not False)
    down = [each.choices for each in candidates if each.left is False][:_INTEGRATED]
    if not down:
        return {}

    def products(starts: Floats, offsets: Floats) -> list[Floats]:
        chosen = [
            own[list(cases)] for own, cases in zip(chances(starts, offsets), zip(*down, strict=True), strict=True)
        ]
        return list(np.prod(chosen, axis=0))

    shares: dict[Culprits, float] = {}
    for choices, time in zip(down, totals.over_mission(products, mission), strict=True):
        culprits = frozenset().union(*(part.cases[case][0] for part, case in zip(parts, choices, strict=True)))
        shares[culprits] = shares.get(culprits, 0) + float(time) / mission
    return shares


def _named(part: Part) -> Part:
    """A chain that counts like units is built again with their names, if it then still fits."""
    if isinstance(part, ChainPart):
        with suppress(LimitError):
            return part.with_names()
    return part


def _extended(candidates: list[_Candidate], part: Part, means: Floats) -> Iterable[_Candidate]:
    known = [{name: name not in down for name in part.layout.leaves} for down in part.patterns]
    left = {logic: [*(settled(logic, each) for each in known), False] for logic in {c.left for c in candidates}}
    cases = [int(case) for case in np.argsort(-means)[: _INTEGRATED * 5] if means[case] > 0]
    for weight, choices, logic in candidates:
        for case in cases:
            yield _Candidate(weight * means[case], (*choices, case), left[logic][part.cases[case][1]])


def _likeliest(candidates: Iterable[_Candidate]) -> list[_Candidate]:
    return sorted(candidates, key=lambda each: -each.weight)[:_KEPT]
