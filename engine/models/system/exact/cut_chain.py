"""A block whose Markov chain is too large, cut where too many units have failed, with a bound on what that loses.

A failure that would lead past the cut is left out. Each such failure can add at most one outage while it keeps the
chain beyond the cut, and a birth and death chain bounds how long that is. So their rate bounds the error.
"""

import math

import numpy as np
import scipy

from ....errors import LimitError
from ....numerics.arrays import Floats
from ....numerics.markov.sparse_walk import SparseWalk
from ..structure.layout import Layout
from .cut_space import CutSpace
from .part import Chances, Part

WORST_ERROR = 2e-3  # relative
_GOOD_ERROR, _CHEAP_LINKS = 1e-7, 30_000  # it goes on to this error while a level has no more links than that
MOST_LINKS = 600_000  # in one level
_WALK_SHARE = 0.03  # of the error, for stopping the walk


class CutChain(Part):
    """Its one pattern is "up". With `first_failure` it is followed only until it is down.
    Raises LimitError if no cut within `most_links` is good enough."""

    method = "markov_chain"

    def __init__(self, layout: Layout, space: CutSpace, most_links: int, *, first_failure: bool) -> None:
        self.layout, self._first_failure = layout, first_failure
        self.patterns, self.moves = [frozenset()], [(0, 1)]
        self._space, self._depth = space, self._deep_enough(space, most_links)
        self.error = self._solve()
        while self.error > WORST_ERROR:
            self._depth += 1
            if self._depth >= len(space.levels):
                _grow(space, most_links)
            self.error = self._solve()

    def chances(self, times: Floats) -> Chances:
        left, gone, means = self._walk.at(times)
        return self._chances(left, gone, means)

    def long_run(self) -> Chances:
        return self._chances(np.ones(1), np.zeros(1), self._walk.settled[:, None])

    @property
    def pace(self) -> float:
        return self._walk.pace

    def _chances(self, left: Floats, gone: Floats, means: Floats) -> Chances:
        up, down, intact, outages = means[:4]
        up, down = (left, gone) if self._first_failure else (up, down)
        return Chances(up[None], down, intact, -outages[None], outages, outages[None])

    def _deep_enough(self, space: CutSpace, most_links: int) -> int:
        """By rough chances, as if each level were reached only from the one below."""
        chances, down = np.ones(1), 0.0
        for depth in range(1, len(self.layout.units) + 1):
            if depth >= len(space.levels):
                _grow(space, most_links)
            level = space.levels[depth]
            (sources, targets, rates), (repaired, _, speeds) = level.failures, level.repairs
            chances = np.bincount(targets, chances[sources] * rates) / np.bincount(repaired, speeds)
            down += chances[~level.up].sum()
            cut = chances @ (level.failing / np.bincount(repaired, speeds))
            self._expected_error = cut / down if down else math.inf
            cheap = depth + 1 < len(space.levels) or space.next_size() <= _CHEAP_LINKS
            if self._expected_error < (_GOOD_ERROR if cheap else WORST_ERROR):
                return depth
        return len(self.layout.units)

    def _solve(self) -> float:
        levels = self._space.levels[: self._depth + 1]
        starts = np.cumsum([0, *(len(level.up) for level in levels)])
        links = [
            (starts[n - 1] + f[0], starts[n] + f[1], f[2]) for n in range(1, len(levels)) for f in [levels[n].failures]
        ]
        links += [
            (starts[n] + r[0], starts[n - 1] + r[1], r[2]) for n in range(1, len(levels)) for r in [levels[n].repairs]
        ]
        sources, targets, rates = map(np.concatenate, zip(*links, strict=True))
        up, size = np.concatenate([level.up for level in levels]), starts[-1]
        outages = np.bincount(sources, np.where(up[sources] & ~up[targets], rates, 0), size).astype(float)
        cut = np.append(np.zeros(starts[-2]), levels[-1].failing)
        going_on = up[sources] | self.layout.fail_while_down | (targets < sources)
        kept = up[sources] & up[targets] if self._first_failure else going_on
        values = np.column_stack([up, ~up, np.arange(size) == 0, outages, cut])
        chain = scipy.sparse.csr_array((rates[kept], (sources[kept], targets[kept])), shape=(size, size))
        tolerance = max(_WALK_SHARE * min(self._expected_error, WORST_ERROR), 1e-10)
        self._walk = SparseWalk(chain, outages if self._first_failure else np.zeros(size), values, tolerance)
        _, down, _, frequency, lost = self._walk.settled
        if not lost:
            return 3 * tolerance
        # Beyond the cut, repairs are at least as quick as in the slowest state at its edge, and failures no quicker.
        slowest, quickest = np.bincount(levels[-1].repairs[0], levels[-1].repairs[2]).min(), cut.max()
        if slowest <= quickest:
            return math.inf
        stay = 1 / (slowest - quickest)
        error = lost / frequency if self._first_failure else lost * max(slowest * stay / frequency, stay / down)
        return float(error) + tolerance


def _grow(space: CutSpace, most_links: int) -> None:
    if space.next_size() > most_links:
        raise LimitError("too many of its units can be failed at once to cut its Markov chain")
    space.grow()
