"""What the solver of one independent part gives to the combination."""

from dataclasses import dataclass
from typing import Protocol

import numpy as np

from ....numerics.arrays import Floats
from ..structure.layout import Layout

Pattern = frozenset[str]  # the part's leaves that are down


@dataclass(frozen=True)
class Chances:
    """`patterns` is (patterns, times). `stopped` is the rest: the part alone has taken the system
    down. `intact` is the chance that nothing in it has failed. The slopes are in time."""

    patterns: Floats
    stopped: Floats
    intact: Floats
    pattern_slopes: Floats | float = 0.0
    stopped_slope: Floats | float = 0.0


class Part(Protocol):
    method: str
    error: float
    layout: Layout
    patterns: list[Pattern]

    def chances(self, times: Floats) -> Chances: ...

    def long_run(self) -> Chances:
        """At one time, infinitely late."""


class LoneUnit:
    """A unit that always runs and shares nothing. With a repair, only its long run is known here."""

    method, error = "closed_form", 1e-12

    def __init__(self, layout: Layout) -> None:
        self.layout, self.patterns = layout, [frozenset(), frozenset(layout.leaves)]
        (self._unit,) = layout.units

    def chances(self, times: Floats) -> Chances:
        life = self._unit.life
        return self._split(life.survival(times), life.cdf(times), life.density(times))

    def long_run(self) -> Chances:
        up, down = (self._unit.life.mean_time(), self._unit.repair.mean_time()) if self._unit.repair else (0, 1)
        return self._split(*np.array([[up], [down], [0]]) / (up + down))

    def _split(self, up: Floats, down: Floats, failing: Floats) -> Chances:
        c = self._unit.coverage
        return Chances(
            np.array([up, c * down]), (1 - c) * down, up, np.array([-failing, c * failing]), (1 - c) * failing
        )
