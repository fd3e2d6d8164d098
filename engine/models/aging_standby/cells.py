"""Where to put the cells along ξ, the share of its time that the backup has worked.

They shrink geometrically towards both ends, so a very short repair costs only a few more of them.
After many repairs the share is nearly the same in all histories, and they crowd around that ridge;
so too where a backup with a narrow life reaches its end.
"""

from dataclasses import dataclass

import numpy as np

from ...numerics.arrays import Floats
from ...numerics.lifetime import MEDIAN_MARK
from .ode import clock_hazards
from .parameters import AgingStandby

_MOST_CELLS = 160  # bounds the cost of a step
_CALL_LEVELS = np.array([1e-3, 0.7, 10])  # the primary's cumulative hazard at an early, a typical and a late call
_FASTEST_PACE, _LEAST_WAIT = 1e12, 1e-6  # bound the number of cells at each end
_PLAIN_LAST_CELL = 0.25  # is enough unless the age changes quickly as the wait goes to 0
_ROUNDING = 1e-9

# A ridge needs cells of its own where all of these hold.
_MANY_CYCLES = 12  # the share has settled
_STILL_ALIVE = 10  # the system's cumulative hazard is below this
_NOTICEABLE_WEAR = 1e-3  # the backup's work makes up this share of it
_LEAST_SHARE = 1e-14  # the share is not lost in rounding
_NARROWEST_RIDGE = 2e-3  # of its centre; a narrower one is given this spread

_NARROW_LIFE = 3  # its last failures come within this multiple of its first
_DEVIATIONS = 6  # standard deviations between those two, roughly


@dataclass(frozen=True)
class Resolution:
    nodes: int  # in each cell
    ratio: float  # between neighbouring cells near the ends
    middle: int  # the widest cell is 1 / middle
    margin: float  # how far below the shortest expected share the cells go
    ridge: float  # a cell's width on the ridge, in standard deviations


def cell_edges(p: AgingStandby, resolution: Resolution) -> Floats:
    calls = p.primary.time_at(_CALL_LEVELS)
    work = float(p.backup_active.landmarks()[:, MEDIAN_MARK].min())
    paces = [calls[-1] / work, *(calls * clock_hazards(p, calls)[2])]
    centres, spreads = _ridge(p, calls[1])
    shortest_work = resolution.margin * min(1 / min(max(*paces, 1), _FASTEST_PACE), centres.min(initial=1))
    shortest_wait = _PLAIN_LAST_CELL
    if p.aging == "partial" and p.backup_standby:
        wait_over_work = calls[1] / float(p.backup_active.time_at(2.0))
        shortest_wait = 3 * resolution.margin * min(max(wait_over_work, _LEAST_WAIT), 1)

    centres, spreads = np.hstack([(centres, spreads), _cliffs(p, calls[-1])])

    def half(shortest: float) -> Floats:
        edges = [0.5]
        while edges[-1] > shortest * (1 + _ROUNDING):
            edges.append(max(edges[-1] / resolution.ratio, edges[-1] - 1 / resolution.middle))
        return np.array([*edges, 0])

    edges = np.concatenate([half(shortest_work)[::-1], 1 - half(shortest_wait)[1:]])
    while len(centres):
        left, right = edges[:-1, None], edges[1:, None]
        away = np.maximum(np.maximum(left - centres, centres - right) - 2 * spreads, 0)
        wide = np.diff(edges) > (resolution.ridge * (spreads + away / 2)).min(axis=1)
        if not wide.any() or len(edges) + wide.sum() > _MOST_CELLS:
            break
        edges = np.union1d(edges, (left + right)[wide] / 2)
    return edges


def _ridge(p: AgingStandby, typical: float) -> tuple[Floats, Floats]:
    """The rough mean and standard deviation of ξ, at times when the system has cycled often, may
    still be alive, and has worked its backup enough to matter."""
    edges = typical * np.exp(np.arange(-4, 30, 0.04))
    times, spans = edges[1:], np.diff(edges)
    failing, waiting, repair = clock_hazards(p, times)
    pace = failing + repair + 1 / times
    cycles = np.cumsum(failing * (repair / pace) * spans)
    worked = np.cumsum(failing / pace * spans)
    spread = np.sqrt(np.cumsum(2 * (failing / pace) * (repair / pace) / pace * spans))
    wear = np.cumsum(p.backup_active.hazard(p.backup().age(times - worked) + worked) * failing / pace * spans)
    used = wear + np.cumsum(waiting * spans) + (p.switch_failure + p.back_switch_failure) * cycles
    matters = (cycles > _MANY_CYCLES) & (used < _STILL_ALIVE)
    matters &= (wear > _NOTICEABLE_WEAR * used) & (worked > _LEAST_SHARE * times)
    return (worked / times)[matters], (np.maximum(spread, _NARROWEST_RIDGE * worked) / times)[matters]


def _cliffs(p: AgingStandby, last_call: float) -> Floats:
    """The shares at which a narrow life of the backup ends, and their spreads; (2, n)."""
    found = [np.zeros((2, 0))]
    for _, first, median, last, _ in p.backup_active.landmarks():
        if last < _NARROW_LIFE * first and p.aging != "full":
            waits = np.geomspace(median / 100, 2 * last_call, 200)
            work = median - p.backup().age(waits)
            waits, work = waits[work > 0], work[work > 0]
            spread = np.full_like(work, (last - first) / _DEVIATIONS)
            found.append(np.array([work, spread]) / (waits + work))
    return np.hstack(found)
