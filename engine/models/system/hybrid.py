"""A system with some parts solved and some simulated.

The curves combine both exactly, so a rare failure of a solved part is never lost. They are linear
in each simulated part's frequencies, which gives their errors. For the mean life and quantiles,
each history draws the first failure of the solved blocks from their exact distribution.
"""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace

import numpy as np

from ...distributions.tabulated import tabulated
from ...errors import LimitError
from ...numerics.arrays import Floats, Ints
from ...numerics.interruption import checkpoint
from ...numerics.lazy import lazy
from ...numerics.lifetime import Life
from ...numerics.sampling.statistics import Z95, TimeGrid
from ...numerics.sampling.streams import exponential, history_keys, substream
from ...schema.measures import COMMON_MEASURES, MEASURES, Question
from ..base.hybrid import Estimates, Hybrid
from ..base.rare_events import Estimator
from ..base.simulation import Batch, Estimate, Influence, Outcome
from ..base.solution import Solution
from .decomposition import Decomposition, Simulated, Split
from .exact.combination import part_states
from .exact.part import Chances
from .hybrid_totals import in_long_run, in_mission
from .parameters import STATES, System
from .rare.horizon import failure_rate
from .rare_system import SystemEstimator, rough_outages
from .simulation.long_run import can_settle
from .simulation.simulator import ever_failed, simulate_block, simulate_patterns
from .solver import SystemSolution, system_states
from .structure.layout import Layout

_PILOT_RUNS = 2000
_PILOT_ERROR, _RENEWED_PILOT_ERROR = 0.12, 0.06  # relative; the usual number of runs makes it a seventh of that
_COMMON_OUTAGES, _FEW_FAILURES, _FEW_TESTS = 0.1, 30, 60  # in a mission
_UNSEEN = 3.7  # events that may have been missed, at the end of a 95% interval
_IMAGINED = 2  # runs added at each extreme, as Agresti and Coull do, which keep an error above 0
# The solved blocks' lives are drawn from a table between these cumulative hazards, with this many points between two.
_TABLE_LEVELS, _TABLE_POINTS = np.geomspace(1e-9, 30, 40), 40


def methods(system: System, quick: bool = False) -> dict[str, Callable[[System], Solution]] | Hybrid:
    decomposition = Decomposition(system, quick)
    if "simulation" in decomposition.method:
        return SystemHybrid(decomposition)
    return {decomposition.method: lambda _: SystemSolution(decomposition, decomposition.reliability)}


class SystemHybrid(Hybrid):
    def __init__(self, decomposition: Decomposition) -> None:
        self._decomposition, self.warnings = decomposition, list(dict.fromkeys(decomposition.warnings))
        parts = [
            *decomposition.simulated_blocks,
            *(part for split in decomposition.splits.values() for part in split.parts),
        ]
        self._jobs = {
            part: str(n) for n, part in enumerate(dict.fromkeys(p for p in parts if isinstance(p, Simulated)))
        }
        # With one simulated part and nothing else, there is nothing to combine.
        self.method = decomposition.method if len(self._jobs) > 1 or decomposition.method != "simulation" else ""

    def solution_for(self, question: Question) -> Solution | None:
        split = self._decomposition.splits.get(question, Split())
        return self._solution if split.down_for_good or not split.simulated else None

    def estimator(self, mission_time: float) -> Estimator | None:
        layout = self._decomposition.layout
        if layout.has_order or layout.has_endless_units or self._plain_will_do(mission_time):
            return None
        try:
            return SystemEstimator(self._decomposition, mission_time)
        except LimitError:
            return None

    def _plain_will_do(self, mission_time: float) -> bool:
        """Where failures are common, plain histories say more of the whole life for the same work."""
        renewed = [part.layout for part in self._jobs if part.layout.recovers]
        if not all(_is_quick_to_fail(layout, mission_time) for layout in renewed):
            return False
        times = np.array([mission_time])
        batch = Batch(
            history_keys(0, 0, _PILOT_RUNS), TimeGrid(times), math.inf, checkpoint, False, False, mission_time
        )
        try:
            failure = self.estimates(times, _PILOT_RUNS, self.simulate(batch).parts).curves["unreliability"]
        except LimitError:  # from a solved part
            return True
        return bool(failure.error[0] <= (_RENEWED_PILOT_ERROR if renewed else _PILOT_ERROR) * failure.value[0])

    def influence(self, outcome: Outcome, measure: str, mission_time: float) -> Influence | None:
        question = Question.AVAILABILITY if measure == "mission_unavailability" else MEASURES[measure].question
        split, runs = self._decomposition.splits[question], len(outcome.lives)
        simulated = split.simulated
        if measure == "mean_outage":
            return None
        if question in (Question.IN_MISSION, Question.LONG_RUN):  # blocks in series, each of which is nearly always up
            own = [Influence.on_ratio(*outcome.pieces[self._jobs[part]].ratios[measure]) for part in simulated]
            return Influence(np.sum([each.terms for each in own], axis=0), max(each.reach for each in own))
        ends = {part: self._ends(part, outcome, question, mission_time) for part in simulated}
        chances = []
        for part in split.parts:
            if isinstance(part, Simulated):
                shares = np.bincount(ends[part], minlength=len(part.patterns) + 1)[:, None] / runs
                chances.append(Chances(shares[:-1], shares[-1], np.ones(1)))
            else:
                chances.append(part.chances(np.array([mission_time])))
        gaps = {part: _gaps(split, chances, split.parts.index(part))[:, 0] for part in simulated}
        terms = np.sum([gaps[part][ends[part]] for part in simulated], axis=0)
        return Influence(terms, max(float(np.ptp(each)) for each in gaps.values()))

    def _ends(self, part: Simulated, outcome: Outcome, question: Question, mission_time: float) -> Ints:
        """For each history, the number of the part's pattern at the end of the mission; one more if it is stopped."""
        own = outcome.pieces[self._jobs[part]]
        assert own.mission_states is not None
        if not part.whole:
            return np.maximum(own.mission_states - 1, 0)  # "intact" comes first, and is one way of being all up
        if question is Question.FIRST_FAILURE:
            return (own.lives <= mission_time).astype(np.intp)
        return np.equal(own.mission_states, STATES.index("failed")).astype(np.intp)

    @lazy
    def _solution(self) -> SystemSolution:
        return SystemSolution(self._decomposition, self._decomposition.reliability)

    def simulate(self, batch: Batch) -> Outcome:
        lives, known_until = np.full(batch.size, np.inf), math.inf
        counts, pieces, warnings = {}, {}, list[str]()
        ratios: dict[str, tuple[Floats, Floats]] = {}
        for number, (part, name) in enumerate(self._jobs.items(), 1):
            decides = part in self._decomposition.simulated_blocks
            own = replace(batch, keys=substream(batch.keys, number), budget=batch.budget / len(self._jobs))
            own.follow_to_failure &= decides
            own.long_run &= (
                part in self._decomposition.long_run.parts and not self._decomposition.long_run.down_for_good
            )
            outcome = (simulate_block if part.whole else simulate_patterns)(self._fast[part], own)
            pieces[name] = outcome
            counts[name] = {**outcome.states, **outcome.parts.get("bins", {}), "ever": batch.grid.count(outcome.lives)}
            ratios |= {f"{name} {measure}": pair for measure, pair in outcome.ratios.items()}
            warnings += outcome.warnings
            if decides or outcome.known_until < batch.horizon:
                lives, known_until = np.minimum(lives, outcome.lives), min(known_until, outcome.known_until)
        if self._decomposition.solved_blocks.parts:
            draws = np.log(exponential(batch.keys, 0))
            lives = np.minimum(lives, self._solved_life_at(draws))
        # A life is known if it ended before any simulated block was lost from sight.
        known_until = math.inf if (lives <= known_until).all() else known_until
        lives = np.where(lives <= known_until, lives, np.inf)
        events = ever_failed(self._decomposition.layout, lives)
        return Outcome(
            lives, {}, known_until, parts=counts, ratios=ratios, events=events, warnings=tuple(warnings), pieces=pieces
        )

    def estimates(self, times: Floats, runs: int, counts: Mapping[str, Mapping[str, Floats]]) -> Estimates:
        decomposition = self._decomposition

        def chances(split: Split, ever: bool) -> list[Chances]:
            return [
                _counted(part, counts[self._jobs[part]], runs, ever)
                if isinstance(part, Simulated)
                else part.chances(times)
                for part in split.parts
            ]

        shown, own = decomposition.reliability, chances(decomposition.reliability, ever=True)
        up, failure = _estimated(shown, own, runs)
        curves: dict[str, Estimate] = {}
        reliability = up.reliability
        if decomposition.layout.has_downtime:
            shown, own = decomposition.availability, chances(decomposition.availability, ever=False)
            up, outage = _estimated(shown, own, runs)
            # A system that is down has failed. Where chance has it otherwise, the simulated one gives way.
            if decomposition.simulated_blocks:
                failure = failure.moved_to(np.maximum(failure.value, np.maximum.accumulate(outage.value)))
                reliability = np.minimum(reliability, np.minimum.accumulate(up.reliability))
            outage = outage.moved_to(np.minimum(outage.value, failure.value))
            curves = {
                "availability": outage.complement(np.maximum(up.reliability, reliability)),
                "unavailability": outage,
            }
        curves = {"reliability": failure.complement(reliability), "unreliability": failure, **curves}
        parts = {part.layout.title: part_states(part, each) for part, each in zip(shown.parts, own, strict=True)}
        return Estimates(self.method, decomposition.part_methods(), curves, system_states(up, own), parts)

    def averages(
        self,
        question: Question,
        mission_time: float,
        runs: int,
        counts: Mapping[str, Mapping[str, Floats]],
        ratios: Mapping[str, tuple[float, float]],
    ) -> Mapping[str, tuple[float, float]]:
        if (split := self._decomposition.splits.get(question)) is None:
            return {}
        if self.solution_for(question):
            return dict.fromkeys(COMMON_MEASURES[question], (math.nan, math.nan))
        jobs = [self._jobs[part] for part in split.simulated]
        own = [{name: ratios[key] for name in MEASURES if (key := f"{job} {name}") in ratios} for job in jobs]
        if question is Question.LONG_RUN:
            return in_long_run(split, own)
        return in_mission(split, mission_time, runs, [counts[job] for job in jobs], own)

    @lazy
    def _fast(self) -> dict[Simulated, Layout]:
        return {part: replace(part.layout, units=tabulated(part.layout.units)) for part in self._jobs}

    def _solved_life_at(self, log_levels: Floats) -> Floats:
        levels, log_times, at_start = self._solved_lives
        return np.where(
            np.exp(log_levels) <= at_start, 0, np.exp(np.interp(log_levels, levels, log_times, right=np.inf))
        )

    @lazy
    def _solved_lives(self) -> tuple[Floats, Floats, float]:
        """ln H against ln t, for the solved blocks in series; and H at time 0."""
        solution = SystemSolution(self._decomposition, self._decomposition.solved_blocks)
        marks = np.minimum(solution.time_at(_TABLE_LEVELS), solution.end_of_time)
        if self._decomposition.layout.is_dynamic or self._decomposition.layout.has_endless_units:
            typical, reach = solution.time_scales  # H may not begin at 0, and may level off
            marks = np.union1d(marks[marks > 0], np.geomspace(1e-9 * typical, 10 * reach, _TABLE_POINTS))
        log_times = np.unique(np.linspace(np.log(marks[:-1]), np.log(marks[1:]), _TABLE_POINTS))
        levels = np.maximum.accumulate(solution.life(np.exp(log_times)).cumulative_hazard)
        return np.log(np.clip(levels, 1e-300, 1e3)), log_times, solution.life(np.zeros(1)).cumulative_hazard[0]


def _is_quick_to_fail(layout: Layout, mission_time: float) -> bool:
    failures = mission_time * sum(failure_rate(layout, unit) for unit in range(len(layout.units)))
    if not layout.repairable:  # its troubles never end, which gives the branches' weights a heavy tail
        return sum(mission_time / test.interval for unit in layout.units for test in unit.tests) <= _FEW_TESTS
    if layout.tested or failures > _FEW_FAILURES or not can_settle(layout):
        return False
    return rough_outages(layout, mission_time) > _COMMON_OUTAGES


def _counted(part: Simulated, counts: Mapping[str, Floats], runs: int, ever: bool) -> Chances:
    if part.whole:
        down = counts["ever" if ever else STATES[-1]]
        return Chances((runs - down)[None] / runs, down / runs, counts[STATES[0]] / runs)
    patterns = np.array([counts[str(mask)] for mask in range(len(part.patterns))])
    patterns[0] += counts["intact"]
    return Chances(patterns / runs, counts["stopped"] / runs, counts["intact"] / runs)


def _estimated(split: Split, chances: Sequence[Chances], runs: int) -> tuple[Life, Estimate]:
    """The combination, and the chance of being down with its error."""
    life = split.combination.life(chances)
    variance, rise, fall = np.zeros((3, len(life.reliability)))
    for index, (part, own) in enumerate(zip(split.parts, chances, strict=True)):
        if not isinstance(part, Simulated):
            continue
        shares, gaps = np.vstack([own.patterns, own.stopped]), _gaps(split, chances, index)
        worst, best = np.max(gaps, axis=0), np.min(gaps, axis=0)
        seen = (shares[: len(gaps)] * np.square(gaps)).sum(axis=0)
        variance += (seen + _IMAGINED * (worst**2 + best**2) / runs) / runs
        rise, fall = rise + np.maximum(worst, 0), fall + np.maximum(-best, 0)
    error, down = np.sqrt(variance), life.unreliability
    low = down - np.minimum(Z95 * error + fall / runs, fall)
    high = down + np.minimum(Z95 * error + (_UNSEEN - Z95 * math.sqrt(_IMAGINED)) * rise / runs, rise)
    return life, Estimate(down, error, np.clip(low, 0, 1), np.clip(high, 0, 1))


def _gaps(split: Split, chances: Sequence[Chances], index: int) -> Floats:
    """How the chance of being down would change if one simulated part were sure to have each pattern, or to have
    stopped the system where it can; shape (outcomes, times)."""
    combination, part, own = split.combination, split.parts[index], chances[index]
    assert isinstance(part, Simulated)
    down = combination.life(chances).unreliability
    can_stop = part.whole or part.layout.can_go_uncovered
    gaps = []
    for outcome in range(len(part.patterns) + 1 if can_stop else len(part.patterns)):
        certain = np.zeros((len(part.patterns) + 1, len(down)))
        certain[outcome] = 1
        given = [*chances[:index], Chances(certain[:-1], certain[-1], own.intact), *chances[index + 1 :]]
        gaps.append(combination.life(given).unreliability - down)
    return np.array(gaps)
