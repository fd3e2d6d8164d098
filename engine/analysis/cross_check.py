"""A simulated result set against a solved one."""

from dataclasses import dataclass

from ..numerics.sampling.statistics import Z95
from ..result import Result, figure_of

AGREEMENT = 4.0  # standard errors


@dataclass(frozen=True)
class CrossCheck:
    """`gaps` says how far each simulated figure lies from the solved one, in standard errors or their equivalent
    for a lopsided interval. Of those that are `bounded`, the simulation saw too little to give a value."""

    gaps: dict[str, float]
    bounded: list[str]
    unchecked: list[str]
    unsolved: list[str]


def cross_check(solved: Result, simulated: Result) -> CrossCheck:
    check = CrossCheck({}, [], [], [])
    for name in simulated.measures:
        exact, counted = figure_of(solved, name), figure_of(simulated, name)
        if not exact.is_known or exact.simulated:
            check.unsolved.append(name)
            continue
        if not counted.is_known:
            check.unchecked.append(name)
            continue
        gap = exact.minus(counted)
        margin = gap.below if gap.part > 0 else gap.above
        check.gaps[name] = Z95 * abs(gap.part) / margin if margin else 0.0
        if counted.is_bound:
            check.bounded.append(name)
    return check
