"""A unit that always runs and shares nothing, in closed form."""

import math

import numpy as np

from ....numerics.arrays import Floats
from ....numerics.calendar import SAME_MOMENT, Recurrence
from ..structure.layout import Layout
from .part import Chances, Part, life_marks, recurrences_of

# Its outcomes are up, down and stopped.
MOVES = [(0, 1), (0, 2), (1, 2), (1, 0)]


def is_lone(group: Layout) -> bool:
    """One unit, for which it makes no difference whether it is in a position."""
    if len(group.units) > 1 or group.causes or group.dependencies or group.orders or group.sequences:
        return False
    return group.always_at_work[0] or not (group.units[0].start_failure or group.has_test_outages)


class LoneUnit(Part):
    """Up to its first time down, by a failure or a test. With a repair, its long run is known here too."""

    method, error = "closed_form", 1e-12

    def __init__(self, layout: Layout) -> None:
        self.layout, self.patterns, self.moves = layout, [frozenset(), frozenset(layout.leaves)], MOVES
        (self._unit,) = layout.units
        self._first_outage = min((test.start for test in self._unit.tests if test.duration), default=math.inf)

    @property
    def recurrences(self) -> list[Recurrence]:
        return [each for each in recurrences_of(self.layout) if each.duration]

    @property
    def marks(self) -> Floats:
        return life_marks(self.layout)

    def chances(self, times: Floats) -> Chances:
        life = self._unit.life
        up, down, failing = life.survival(times), life.cdf(times), life.density(times)
        if not self._unit.fails_by_itself:
            up, down, failing = np.ones_like(up), np.zeros_like(up), np.zeros_like(up)
        if math.isfinite(self._first_outage):
            out = times * (1 + SAME_MOMENT) >= self._first_outage
            up, down, failing = np.where(out, 0.0, up), np.where(out, 1.0, down), np.where(out, 0.0, failing)
        chances, early = self._split(up, down, failing), self._unit.failed_at_start
        if not early:
            return chances
        later = {field: (1 - early) * values for field, values in vars(chances).items()}
        later["patterns"][1] += early
        return Chances(**later)

    def long_run(self) -> Chances:
        life, repair = self._unit.life, self._unit.repair
        if not self._unit.fails_by_itself:
            return self._split(np.ones(1), np.zeros(1), np.zeros(1))
        if repair is None:
            return self._split(np.zeros(1), np.ones(1), np.zeros(1))
        cycle = life.mean_time() + repair.mean_time()
        return self._split(*np.array([[life.mean_time()], [repair.mean_time()], [1.0]]) / cycle)

    def _split(self, up: Floats, down: Floats, failing: Floats) -> Chances:
        c, none = self._unit.coverage, np.zeros_like(up)
        flows = np.array([c * failing, (1 - c) * failing, none, none])
        return Chances(np.array([up, c * down]), (1 - c) * down, up, np.array([-failing, flows[0]]), flows[1], flows)
