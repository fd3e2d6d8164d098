"""A system whose simulated blocks are estimated by rare events, in series with its solved ones."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np

from ...distributions.tabulated import tabulated
from ...numerics.arrays import Floats
from ...numerics.sampling.replicates import REPLICATES
from ...schema.measures import Question
from ..base.rare_events import METHOD, Estimation, Estimator, Request
from .decomposition import Decomposition, Simulated
from .exact.combination import part_states
from .exact.part import calendar_of
from .exact.rules import Rules
from .exact.twins import Twins
from .hybrid_totals import in_series, joint_doubt
from .parameters import STATES
from .rare.block import BlockEstimate
from .rare.graph import Graph, graph_key
from .rare.horizon import failure_rate, horizon_of
from .rare.importance import Importance
from .rare.sampling import Run
from .solver import SystemSolution
from .structure.layout import Layout

_BINS = 100  # equal parts of the mission, for combining the totals of blocks
_MEMO_GRAPHS = 40
_FREE_STEPS = 150  # past so many in a history, there are fewer histories
_BRANCHES_A_HISTORY = 4  # where nothing wears out or fails for good, and so histories are much alike
_LEAST_BRANCHES = 256
_CELLS_A_PASS, _CELLS_A_BRANCH = 50_000, 10  # branches times units, and what each has besides; this bounds the memory


def estimate_block(
    layout: Layout, mission: float, request: Request, number: int = 0, named: bool = False
) -> BlockEstimate:
    """`number` picks its random numbers, and `named` keeps like units apart."""
    calendar = calendar_of(layout)
    moments = list(dict.fromkeys(calendar.moments)) if calendar else []
    twins = None if named else Twins(layout, absorbing=False, roughly=True)
    key, memo = graph_key(layout, twins, moments), request.memo
    graph = memo.pop(key, None) or Graph(layout, twins, moments)
    memo[key] = graph
    if len(memo) > _MEMO_GRAPHS:
        del memo[next(iter(memo))]
    horizon = horizon_of(layout, calendar, mission, early=request.early, late=request.late)
    wears = not all(unit.as_spare().constant_rates() for unit in layout.units)
    steps = horizon.pace * horizon.edges[-1] if layout.recovers else 0
    histories = request.branches / max(steps / _FREE_STEPS, 1) ** 0.5
    if layout.recovers and not wears:
        histories /= _BRANCHES_A_HISTORY
    fast, rng = replace(layout, units=tabulated(layout.units)), np.random.default_rng([request.seed, number])
    passes = math.ceil(request.branches * (_CELLS_A_BRANCH + len(layout.units)) / _CELLS_A_PASS)
    run = Run(fast, graph, calendar, horizon, rng, request.branches // passes)
    record = run.follow(REPLICATES * math.ceil(histories / passes / REPLICATES), passes)
    return BlockEstimate(record, graph, calendar, horizon)


def rough_outages(layout: Layout, mission: float) -> float:
    """A generous guess at those in the mission, from the importance of each first failure."""
    calendar = calendar_of(layout)
    graph = Graph(layout, None, list(dict.fromkeys(calendar.moments)) if calendar else [])
    rates = [
        *(failure_rate(layout, unit) for unit in range(len(layout.units))),
        *(shock.rate for shock in Rules.shocks_of(layout)),
    ]
    return mission * float(Importance(layout, graph, mission).of(np.zeros(1, dtype=np.intp))[0][0, :-1] @ rates)


class SystemEstimator(Estimator):
    """Raises LimitError if some block does not suit the method."""

    def __init__(self, decomposition: Decomposition, mission: float) -> None:
        self.decomposition, self.mission = decomposition, mission
        self.questions = tuple(decomposition.splits)
        self.blocks: dict[Question, list[Simulated]] = {Question.FIRST_FAILURE: decomposition.simulated_blocks}
        if decomposition.layout.has_downtime:
            self.blocks[Question.AVAILABILITY] = self.blocks[Question.IN_MISSION] = decomposition.in_mission.simulated
        if decomposition.layout.repairable and not decomposition.long_run.down_for_good:
            self.blocks[Question.LONG_RUN] = decomposition.long_run.simulated
        self.all_blocks = list(dict.fromkeys(block for blocks in self.blocks.values() for block in blocks))
        for layout in (block.layout for block in self.all_blocks):
            horizon_of(layout, calendar_of(layout), mission, early=False, late=False)
        whole = decomposition.as_whole_blocks()
        self.method = "+".join(sorted(METHOD if each == "simulation" else each for each in whole.method.split("+")))
        self.part_methods = {
            name: METHOD if each == "simulation" else each for name, each in whole.part_methods().items()
        }

    def run(self, request: Request) -> Estimation:
        wanted = {block for question in request.questions for block in self.blocks.get(question, ())}
        # Each block's error is its own, so their sum is closer than any one of them.
        branches = max(round(request.branches / math.sqrt(len(wanted))), min(_LEAST_BRANCHES, request.branches))
        estimates = {
            block: estimate_block(block.layout, self.mission, replace(request, branches=branches), number)
            for number, block in enumerate(self.all_blocks)
            if block in wanted
        }
        return _SystemEstimation(self, estimates)


class _SystemEstimation(Estimation):
    def __init__(self, estimator: SystemEstimator, estimates: Mapping[Simulated, BlockEstimate]) -> None:
        self._decomposition, self._mission = estimator.decomposition, estimator.mission
        self._estimates, self._blocks = estimates, estimator.blocks
        first = [estimates[block] for block in self._blocks[Question.FIRST_FAILURE] if block in estimates]
        self.work = sum(each.work for each in estimates.values())
        self.histories = min(each.histories for each in estimates.values())
        self.known_until = min((each.known_until for each in first), default=math.inf)
        self.end = min((each.end for each in estimates.values() if not each.horizon.settled), default=math.inf)
        self.grid = np.unique(np.concatenate([[0.0], *(each.grid for each in first)]))
        self.lives = [unit.life for block in estimates for unit in block.layout.units]
        solved = self._decomposition.solved_blocks
        self._solution = SystemSolution(self._decomposition, solved) if solved.parts else None

    def _of(self, question: Question) -> list[BlockEstimate]:
        return [self._estimates[block] for block in self._blocks[question]]

    def least_error(self, question: Question) -> float:
        span = math.inf if question is Question.LONG_RUN else self._mission
        unseen = max(each.unseen_error(span) for each in self._of(question))
        split = self._decomposition.as_whole_blocks().splits[question]
        solved = max((part.error for part in split.exact), default=0)
        if question in (Question.IN_MISSION, Question.LONG_RUN) and any(part.layout.tested for part in split.parts):
            shares = [
                float(each.time_down(np.array([self._mission]))[0, 0]) / self._mission for each in self._of(question)
            ]
            if split.exact:
                shares.append(float(split.totals.in_mission(np.array([self._mission]))[0][0]) / self._mission)
            solved += joint_doubt(split, shares)
        return unseen + solved

    def cumulative_hazard(self, times: Floats) -> Floats:
        levels = np.sum([each.cumulative_hazard(times) for each in self._of(Question.FIRST_FAILURE)], axis=0)
        if self._solution:
            levels += np.minimum(self._solution.life(times).cumulative_hazard, 1e3)
        return np.asarray(levels)

    def unavailability(self, times: Floats) -> Floats:
        split = self._decomposition.in_mission
        downs = [each.unavailability(times, self._mission) for each in self._of(Question.AVAILABILITY)]
        if split.exact:
            downs.append(split.totals.combination.life([part.chances(times) for part in split.exact]).unreliability)
        return in_series([(down, np.zeros_like(down)) for down in downs])[0]

    def in_mission(self) -> tuple[Floats, Floats]:
        split = self._decomposition.in_mission
        edges = np.linspace(0, self._mission, _BINS + 1 if len(split.parts) > 1 else 2)
        blocks = [
            (np.diff(each.time_down(edges)), np.diff(each.outages(edges))) for each in self._of(Question.IN_MISSION)
        ]
        if split.exact:
            blocks.append(split.totals.in_mission(edges[1:]))
        down, outages = in_series([(down / edges[1], outages) for down, outages in blocks])
        return down.mean(axis=1), outages.sum(axis=1)

    def long_run(self) -> tuple[Floats, Floats]:
        split, blocks = self._decomposition.long_run, [each.long_run() for each in self._of(Question.LONG_RUN)]
        if split.exact:
            solved = split.totals.long_run()
            blocks.append((np.array([solved.unavailability]), np.array([solved.frequency])))
        return in_series(blocks)

    def states(self, times: Floats, down: Floats) -> tuple[Mapping[str, Floats], Mapping[str, Mapping[str, Floats]]]:
        repaired = self._decomposition.layout.has_downtime
        split = self._decomposition.in_mission if repaired else self._decomposition.solved_blocks
        intact, parts = np.ones(len(times)), {}
        for part in split.exact:
            chances = part.chances(times)
            intact, parts[part.layout.title] = intact * chances.intact, part_states(part, chances)
        blocks: Sequence[Simulated] = self._blocks[Question.AVAILABILITY if repaired else Question.FIRST_FAILURE]
        for block in blocks:
            own = self._estimates[block]
            failed = (
                own.unavailability(times, self._mission)[0] if repaired else -np.expm1(-own.cumulative_hazard(times)[0])
            )
            intact = intact * (1 - own.troubled(times))
            parts[block.layout.title] = {"up": 1 - failed, "failed, and the system with it": failed}
        intact = np.minimum(intact, 1 - down)
        return dict(zip(STATES, (intact, 1 - down - intact, down), strict=True)), parts
