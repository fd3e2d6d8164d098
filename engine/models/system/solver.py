"""A system all of whose parts have an exact method."""

from collections.abc import Callable, Mapping, Sequence
from functools import cache

import numpy as np

from ...numerics.arrays import Floats
from ...numerics.integration import log_table
from ...numerics.lazy import lazy
from ...numerics.lifetime import Life
from ..base.solution import Snapshot, Solution, time_scales
from .decomposition import Decomposition, Split
from .exact.combination import Combination, part_states
from .exact.part import Chances
from .parameters import STATES
from .structure.layout import Layout


def system_states(up: Life, parts: Sequence[Chances]) -> dict[str, Floats]:
    intact = np.minimum(np.prod([part.intact for part in parts], axis=0), up.reliability)
    return dict(zip(STATES, (intact, up.reliability - intact, up.unreliability), strict=True))


def scales_of(layout: Layout) -> tuple[float, float]:
    typical, reach = time_scales(unit.life for unit in layout.units)
    return min([typical, *(1 / cause.rate for cause in layout.causes)]), reach * len(layout.units)


class SystemSolution(Solution):
    """`split` holds the parts that decide the first failure."""

    def __init__(self, decomposition: Decomposition, split: Split) -> None:
        super().__init__(*scales_of(decomposition.layout))
        self._decomposition, self._split = decomposition, split
        self.method, self.part_methods, self.error = decomposition.method, decomposition.part_methods(), 1e-9
        if "quadrature" in self.method:
            self.floor = 1e4 * log_table.FLOOR

    @lazy
    def _combination(self) -> Combination:
        return self._split.combination()

    def availability(self, times: Floats) -> dict[str, Floats]:
        if not self._decomposition.layout.repairable:
            return {}
        split = self._decomposition.availability
        up = split.combination().life([part.chances(times) for part in split.exact])
        return {"availability": up.reliability, "unavailability": up.unreliability}

    def life(self, times: Floats) -> Life:
        return self._combination.life(self._chances(times))

    def snapshot(self, times: Floats) -> Snapshot:
        chances, split, curves = self._chances(times), self._decomposition.availability, {}
        life = up = self._combination.life(chances)
        if self._decomposition.layout.repairable:
            chances = [part.chances(times) for part in split.exact]
            up = split.combination().life(chances)
            curves = {"availability": up.reliability, "unavailability": up.unreliability}
        parts = {
            part.layout.title: part_states(part.patterns, own) for part, own in zip(split.parts, chances, strict=True)
        }
        return Snapshot(life, system_states(up, chances), curves, parts if len(parts) > 1 else {})

    def own_measures(self) -> Mapping[str, Callable[[], float]]:
        split = self._decomposition.long_run

        @cache
        def late() -> Life:
            if False in split.terms:  # something that is needed fails for good
                return Life(np.zeros(1), np.ones(1), np.zeros(1))
            return split.combination().life([part.long_run() for part in split.exact])

        measures: dict[str, Callable[[], float]] = {
            "steady_availability": lambda: float(late().reliability[0]),
            "steady_unavailability": lambda: float(late().unreliability[0]),
        }
        return measures if self._decomposition.layout.repairable else {}

    def _chances(self, times: Floats) -> list[Chances]:
        chances = [part.chances(times) for part in self._split.exact]
        self.note_error(max(part.error for part in self._split.exact))
        return chances
