"""The figures of a system whose parts have exact methods, for one question or for all."""

import math
from collections.abc import Callable, Mapping, Sequence

import numpy as np

from ...numerics.arrays import Floats
from ...numerics.lazy import lazy
from ...numerics.lifetime import Life
from ...schema.digits import number, outward
from ...schema.measures import COMMON_MEASURES, Question
from ..base.solution import LongRun, Snapshot, Solution, mission_totals, steady_measures, time_scales
from .decomposition import Decomposition, Split
from .exact.chain import ChainPart
from .exact.combination import part_states
from .exact.cut_chain import WORST_ERROR, CutChain
from .exact.part import Chances
from .exact.position import PositionPart
from .parameters import STATES
from .structure.layout import Layout

_SPENT = 60.0  # a cumulative hazard past which nothing adds to the mean life
_SMOOTH = 1e-9  # a chance of failing between two tests, below which the reliability's ripple does not count
_MOST_SEGMENTS, _SAMPLED_CYCLES = 15_000, 150  # to integrate a mean life; about so many cycles are sampled
_NO_CHANCE = 1e-100  # of lasting for ever
_BRACKET_POINTS = 20_000


def system_states(up: Life, parts: Sequence[Chances]) -> dict[str, Floats]:
    intact = np.minimum(np.prod([part.intact for part in parts], axis=0), up.reliability)
    return dict(zip(STATES, (intact, up.reliability - intact, up.unreliability), strict=True))


def scales_of(layout: Layout) -> tuple[float, float]:
    lives = [unit.life for unit in layout.units if unit.fails_by_itself]
    typical, reach = time_scales(lives) if lives else (1.0, 1.0)
    return min([typical, *(1 / cause.rate for cause in layout.causes if cause.rate)]), reach * len(layout.units)


class SystemSolution(Solution):
    """`split` holds the parts that decide the first failure."""

    def __init__(self, decomposition: Decomposition, split: Split) -> None:
        super().__init__(*scales_of(decomposition.layout))
        self._decomposition, self._split = decomposition, split
        self.method, self.part_methods, self.error = decomposition.method, decomposition.part_methods(), 1e-9
        self._note_cuts()
        self.floor = max([self.floor, *(part.floor for each in decomposition.splits.values() for part in each.exact)])

    def life(self, times: Floats) -> Life:
        return self._split.combination.life(self._chances(self._split, times))

    @lazy
    def _in_the_end(self) -> Life:
        return self.life(np.array([self.end_of_time]))

    def mttf(self) -> float:
        layout = self._decomposition.layout
        if layout.may_never_fail and self._in_the_end.reliability[0] > _NO_CHANCE:
            return math.inf
        if layout.starts_failed and not self.life(np.zeros(1)).reliability[0]:
            return 0.0
        parts, calendar = self._split.exact, self._split.totals.calendar
        if calendar is None:
            known = parts[0].mean_life() if len(parts) == 1 and isinstance(parts[0], PositionPart) else None
            return known or super().mttf()
        if len(parts) == 1 and isinstance(parts[0], ChainPart):
            mean = parts[0].mean_life()
            self._note_drift(["mttf"], calendar.error if mean > calendar.cycle / _SPENT else 0)
            return mean
        typical, end = self.time_at(np.array([1.0, _SPENT]))
        ripple = calendar.longest / typical
        if ripple < _SMOOTH or math.isinf(end):
            return super().mttf()
        segments = min(end / calendar.cycle, _SAMPLED_CYCLES) * len(calendar.lengths)
        if end <= calendar.edges[-1] or (segments <= _MOST_SEGMENTS and not calendar.error):
            mean, error = self._split.totals.up_time(float(end))
            self.note_error(error)
            return mean
        # Reliability never rises, so sums over the left and the right ends of any grid bracket its integral.
        times = typical * np.sinh(np.linspace(0, np.arcsinh(end / typical), _BRACKET_POINTS))
        reliability = self.life(times).reliability
        mean = float(np.trapezoid(reliability, times))
        self._note_drift(["mttf"], min(float(-np.diff(reliability) @ np.diff(times)) / (2 * mean), ripple))
        return mean

    def time_at(self, levels: Floats) -> Floats:
        layout, times = self._decomposition.layout, np.zeros_like(levels)
        later = levels > (self.life(np.zeros(1)).cumulative_hazard[0] if layout.starts_failed else 0)
        if layout.may_never_fail:
            times[levels >= self._in_the_end.cumulative_hazard[0] * (1 - _SMOOTH)] = np.inf
            times[~later] = 0
            later &= times == 0
        if later.any():
            times[later] = self._scan.time_at(levels[later], smooth=self._split.totals.calendar is None)
        return times

    def availability(self, times: Floats) -> dict[str, Floats]:
        return self._up(times)[0] if self._decomposition.layout.has_downtime else {}

    def snapshot(self, times: Floats) -> Snapshot:
        chances, curves = self._chances(self._split, times), dict[str, Floats]()
        life = up = self._split.combination.life(chances)
        if self._decomposition.layout.has_downtime:
            curves, up, chances = self._up(times)
        parts = {
            part.layout.title: part_states(part, own)
            for part, own in zip(self._decomposition.availability.parts, chances, strict=True)
        }
        return Snapshot(life, system_states(up, chances), curves, parts if len(parts) > 1 else {})

    def mission_measures(self, mission_time: float) -> Mapping[str, Callable[[], float]]:
        split = self._decomposition.in_mission

        def totals() -> tuple[float, float]:
            (down,), (outages,) = split.totals.in_mission(np.array([mission_time]))
            self._note_parts(split)
            return float(down), float(outages)

        return mission_totals(totals, mission_time) if self._decomposition.layout.has_downtime else {}

    def own_measures(self) -> Mapping[str, Callable[[], float]]:
        measures = steady_measures(lambda: self._long_run) if self._decomposition.layout.repairable else {}
        if self._decomposition.layout.may_never_fail:
            measures["ever_fails"] = lambda: float(self._in_the_end.unreliability[0])
        return measures

    @lazy
    def _long_run(self) -> LongRun:
        split = self._decomposition.long_run
        if split.down_for_good:
            return LongRun(0.0, 1.0, 0.0)
        late = split.totals.long_run()
        self._note_parts(split)
        self._note_drift(COMMON_MEASURES[Question.LONG_RUN], late.error)
        return late

    def _note_cuts(self) -> None:
        cuts = [
            part for split in self._decomposition.splits.values() for part in split.parts if isinstance(part, CutChain)
        ]
        if (error := max((part.error for part in cuts), default=0)) > self.aim:
            self.aim = WORST_ERROR
            self.warnings.append(
                "The Markov chain is cut where many units have failed at once. "
                f"What is left out changes a figure by at most {number(outward(100 * error, up=True), 2)}% of itself."
            )

    def _note_drift(self, measures: Sequence[str], error: float) -> None:
        if error > self.error:
            self.errors |= dict.fromkeys(measures, error)
            what = "mean life has" if len(measures) == 1 else "long-run figures have"
            self.warnings.append(
                f"The tests have no short common cycle, so the {what} an estimated relative error of {error:.1g}."
            )

    def _up(self, times: Floats) -> tuple[dict[str, Floats], Life, list[Chances]]:
        split = self._decomposition.availability
        chances = self._chances(split, times)
        up = split.combination.life(chances)
        return {"availability": up.reliability, "unavailability": up.unreliability}, up, chances

    def _chances(self, split: Split, times: Floats) -> list[Chances]:
        chances = [part.chances(times) for part in split.exact]
        self._note_parts(split)
        return chances

    def _note_parts(self, split: Split) -> None:
        self.note_error(max(part.error for part in split.exact))
