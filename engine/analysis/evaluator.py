"""One measure of many related scenarios, each got as `solve` gets it, in a way that lets them be subtracted.

Simulated scenarios share their random numbers. Each history's influence on the estimates then gives the
error of a difference, which is far smaller than that of either figure.
"""

import math
from collections.abc import Hashable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import Any, TypeVar

import numpy as np

from ..errors import InputError, LimitError, Path, quoted, suggestion
from ..figure import Figure, total
from ..models.base.hybrid import Estimates
from ..models.base.rare_events import Request
from ..models.base.simulation import Batch, Estimate, Influence, Outcome
from ..numerics.arrays import Floats, limits_allowed
from ..numerics.interruption import interruptible
from ..numerics.sampling.statistics import Z95, TimeGrid
from ..scenario import Scenario
from ..schema.measures import COMPLEMENTS, FAILED_BY, MEASURES, Question
from ..schema.parameters import Kind
from ..solving import monte_carlo
from ..solving.estimates import estimated_curves, estimated_figures
from ..solving.monte_carlo import Progress, Tally
from ..solving.plan import SIMULATION, Plan
from ..solving.rare_figures import RareFigures
from ..solving.rare_result import branches_for
from .inputs import parameters_of, with_inputs

T = TypeVar("T")

Change = dict[Path, Any]

RUNS = 10_000
# A difference may lie in histories too rare to have been drawn. Its variance allows for this many of them, so
# that where none differed its interval is about that of a count of 0.
_UNSEEN = 4
# With no later windows to spend them on, a scenario gets so many times the branches; unless it has very many inputs.
_MISSION_ALONE, _MANY_INPUTS = 3, 40
_NO_TIMES = np.zeros(0)


@dataclass(eq=False)
class Evaluation:
    """`scenario` is None where the change is not valid."""

    figure: Figure
    scenario: Scenario | None
    influence: Influence | None = None
    wholly_simulated: bool = False
    simulated_twin: "Evaluation | None" = None


class Evaluator:
    """Evaluates `measure` on changed copies of `scenario`. `method` is as for `solve`."""

    def __init__(
        self,
        scenario: Scenario,
        measure: str,
        progress: Progress | None = None,
        *,
        method: str | None = None,
        runs: int = RUNS,
        seed: int = 0,
    ) -> None:
        if measure not in MEASURES:
            raise InputError(f"unknown measure {quoted(measure)}; {suggestion(measure, MEASURES)}")
        self.scenario, self.measure, self.sense = scenario, measure, MEASURES[measure].sense
        self._progress, self._done = progress, 0.0
        self._method, self._runs, self._seed = method, runs, seed
        self._many_inputs = len(parameters_of(scenario)) > _MANY_INPUTS
        self._memo: dict[Hashable, Any] = {}
        self.followers: dict[Path, list[Path]] = {}  # inputs that take whatever value the key is given

    def changed(self, change: Change) -> Scenario:
        followed = {each: value for path, value in change.items() for each in self.followers.get(path, ())}
        return with_inputs(self.scenario, followed | change)

    def report(self, done: float) -> None:
        self._done = done
        if self._progress:
            self._progress(done)

    def heartbeat(self) -> None:
        self.report(self._done)

    def plan(self, scenario: Scenario) -> Plan:
        return Plan(scenario, self._method, quick=True)

    def request(self, *questions: Question, early: bool = False, late: bool = False) -> Request:
        """For a rare-event simulation."""
        runs = self._runs if late or self._many_inputs else _MISSION_ALONE * self._runs
        return Request(branches_for(runs), self._seed, questions, early, late, self._memo)

    def batch(self) -> Batch:
        """Histories over the mission, for a tool with a simulation of its own."""
        grid = TimeGrid(np.array([self.scenario.mission_time]))
        return monte_carlo.tool_batch(self._runs, self._seed, grid, self.heartbeat, self.scenario.mission_time)

    def counted(self, items: Sequence[T]) -> Iterator[T]:
        for index, item in enumerate(items):
            self.report(index / len(items))
            yield item

    @limits_allowed
    def at(self, change: Change | None = None) -> Evaluation:
        scenario = self._changed(change)
        if scenario is None:
            return Evaluation(Figure.unknown(), None)
        plan = self.plan(scenario)
        try:
            with interruptible(self.heartbeat):
                figure = plan.solved(self.measure)
        except LimitError:
            self.heartbeat()  # if it was the caller who stopped the work, this stops it again
            if not self.measure.startswith("mission_"):
                return Evaluation(Figure.unknown(), scenario)
            figure, plan = None, Plan(scenario, SIMULATION)
        if figure:
            return Evaluation(figure, scenario)
        return self._by_rare_events(plan) or self._simulated(plan)

    @limits_allowed
    def simulates(self, change: Change | None = None) -> bool:
        scenario = self._changed(change)
        return scenario is not None and not self.plan(scenario).solution_for(MEASURES[self.measure].question)

    @limits_allowed
    def with_reliability(self, scenario: Scenario, times: Floats) -> tuple[Figure, Estimate]:
        """The measure, and the reliability at these ascending times. Raises LimitError if that is out of reach."""
        plan = self.plan(scenario)
        try:
            figure, solution = plan.solved(self.measure), plan.solution_for(Question.FIRST_FAILURE)
            curve = Estimate.exact(solution.life(times).reliability) if solution else None
        except LimitError:
            figure, curve, plan = None, None, Plan(scenario, SIMULATION)
        if figure and curve:
            return figure, curve
        if found := self._rare_figures(plan, with_curve=not curve):
            with suppress(LimitError):
                return figure or found.figure(self.measure), curve or (failed := found.unreliability(times)).complement(
                    1 - failed.value
                )
        tally, _ = monte_carlo.one_batch(plan, self._runs, self._seed, self.measure, times, self.heartbeat)
        estimates = estimated_curves(plan, tally)
        figure = figure or self._figure(plan, tally, estimates)
        return figure, curve or estimates.curves["reliability"].at(np.searchsorted(tally.times, times))

    def difference(self, after: Evaluation, before: Evaluation) -> Figure:
        return Figure(0.0) if after is before else self.combined([(1, after), (-1, before)])

    @limits_allowed
    def combined(self, terms: Sequence[tuple[float, Evaluation]]) -> Figure:
        """A weighted sum of evaluations."""
        figure = _weighted_sum(terms)
        solved = [each for _, each in terms if not each.figure.simulated]
        if not (figure.is_known and solved and any(each.wholly_simulated for _, each in terms)):
            return figure
        # A solved figure shares no noise with a simulated one. Simulating it too may cancel more than it adds.
        twins = _weighted_sum([(weight, self._twin(each) if each in solved else each) for weight, each in terms])
        return min(figure, twins, key=lambda each: each.below + each.above)

    def _twin(self, solved: Evaluation) -> Evaluation:
        if solved.simulated_twin is None and solved.scenario:
            solved.simulated_twin = self._simulated(Plan(solved.scenario, SIMULATION))
        return solved.simulated_twin or solved

    def _changed(self, change: Change | None) -> Scenario | None:
        try:
            return self.changed(change) if change else self.scenario
        except InputError:
            return None

    def _figure(self, plan: Plan, tally: Tally, estimates: Estimates) -> Figure:
        figures = estimated_figures(plan, tally, estimates, [MEASURES[self.measure].question])
        return figures.get(self.measure, Figure.unknown())

    def _rare_figures(self, plan: Plan, with_curve: bool = False) -> RareFigures | None:
        about = MEASURES[self.measure]
        if plan.estimator is None or about.question not in plan.estimator.questions:
            return None
        whole_life = about.question is Question.FIRST_FAILURE and about.kind is Kind.TIME
        questions = [about.question, *([Question.FIRST_FAILURE] if with_curve else [])]
        request = self.request(
            *questions, early=with_curve, late=with_curve or whole_life or about.question is Question.LONG_RUN
        )
        try:
            with interruptible(self.heartbeat):
                return RareFigures(plan.estimator.run(request), plan.scenario.mission_time)
        except LimitError:
            self.heartbeat()
            return None

    def _by_rare_events(self, plan: Plan) -> Evaluation | None:
        found = self._rare_figures(plan)
        try:
            if found is None or not (figure := found.figure(self.measure)).is_known:
                return None
        except LimitError:  # from a solved part
            return None
        return Evaluation(figure, plan.scenario, None if figure.is_bound else found.influence(self.measure))

    def _simulated(self, plan: Plan) -> Evaluation:
        try:
            tally, outcome = monte_carlo.one_batch(
                plan, self._runs, self._seed, self.measure, _NO_TIMES, self.heartbeat
            )
        except LimitError:
            self.heartbeat()
            return Evaluation(Figure.unknown(simulated=True), plan.scenario)
        figure = self._figure(plan, tally, estimated_curves(plan, tally))
        two_sided = figure.simulated and math.isfinite(figure.below + figure.above)
        # A total that is only bounded rests on too few events for any one's influence to be known.
        too_few = figure.is_bound and MEASURES[self.measure].question is Question.IN_MISSION
        influence = _influence(plan, outcome, self.measure, figure) if two_sided and not too_few else None
        return Evaluation(figure, plan.scenario, influence, wholly_simulated=plan.hybrid is None)


def _weighted_sum(terms: Sequence[tuple[float, Evaluation]]) -> Figure:
    apart = total([each.figure.times(weight) for weight, each in terms])
    simulated = [(weight, each.influence) for weight, each in terms if each.figure.simulated]
    paired = [(weight, influence) for weight, influence in simulated if influence]
    if len(paired) < max(len(simulated), 2) or len({len(influence.terms) for _, influence in paired}) > 1:
        return apart
    if not math.isfinite(apart.part + apart.below + apart.above):
        return apart
    by_history = np.sum([weight * influence.terms for weight, influence in paired], axis=0)
    reach, runs = max(abs(weight) * influence.reach for weight, influence in paired), len(by_history)
    error = math.sqrt(by_history.var() / runs + _UNSEEN * (reach / runs) ** 2)
    return replace(apart, below=Z95 * error, above=Z95 * error, error=error, is_bound=abs(apart.part) < error)


def _influence(plan: Plan, outcome: Outcome, measure: str, figure: Figure) -> Influence | None:
    """None where the simulator does not say what each history did."""
    if measure in COMPLEMENTS:
        other = _influence(plan, outcome, COMPLEMENTS[measure], figure)
        return other and Influence(-other.terms, other.reach)
    lives, mission_time = outcome.lives, plan.scenario.mission_time
    if measure == "mttf":
        return Influence.on_ratio(lives, np.ones_like(lives))
    if measure in FAILED_BY:
        share = FAILED_BY[measure]
        per_share = figure.error / math.sqrt(share * (1 - share) / len(lives))  # 1 / density
        return Influence((share - (lives <= figure.part)) * per_share, per_share)
    if measure == "iqr":
        return None
    if plan.hybrid:
        return plan.hybrid.influence(outcome, measure, mission_time)
    if measure == "mission_unreliability":
        return Influence.on_ratio((lives <= mission_time).astype(float), np.ones_like(lives))
    return Influence.on_ratio(*outcome.ratios[measure]) if measure in outcome.ratios else None
