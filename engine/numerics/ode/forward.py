"""Probability flowing between states at rates that change with time.

The march runs in ln t, where a hazard that is infinite at 0 is smooth and a horizon of 1e15 is near.
It follows the state probabilities given survival, q, and the cumulative hazard H = ∫ q·exits dt.
So R = exp(−H) and 1 − R both keep their relative accuracy.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from ...errors import LimitError
from ..arrays import Floats, Ints
from ..interruption import checkpoint
from ..lifetime import Life
from .radau import PiecewisePolynomial, radau
from .stages import StageSolver, Step

FLOOR = 1e-20  # smaller chances are right in absolute terms only
FASTEST = 1e150  # events in one unit of ln t: as good as instant, and safe to multiply
_LONGEST_STEP = 5.0
_MOST_TRIES, _MOST_STATE_TRIES = 3000, 250_000
_MOST_RINGING = 300.0  # links with negative rates can leave noise of both signs and nothing else
_SPENT = 700.0  # a cumulative hazard past which R is 0


@dataclass(frozen=True)
class Network:
    """`rates(times)` gives the rate of each link, (n, links), and of each kind of exit, (n, kinds, states).

    All probability is in state 0 until `start`. Each row of `marks` holds times around which a rate
    changes. `outputs`, (k, states), are the sums of states to record; `watched` is one more,
    which is held to a relative tolerance.
    """

    size: int
    sources: Ints
    targets: Ints
    rates: Callable[[Floats], tuple[Floats, Floats]]
    start: float
    marks: Floats
    outputs: Floats | None = None
    watched: Floats | None = None


class ForwardEquations:
    """Advances only as far as it is asked to. `tolerance` bounds a term that is left out of each
    step; the error that remains is ten to a hundred times smaller. It is loosened where t·R(t), a time's
    stake in the mean life, has fallen below `tail` times its peak."""

    def __init__(
        self, network: Network, stages: int, tolerance: float, floor: float = FLOOR, tail: float = 0.0
    ) -> None:
        self._network, self._tolerance, self._floor = network, tolerance, floor
        self._tail, self._peak = tail, 0.0
        self._rule = radau(stages)
        self._solver = StageSolver(network.size, network.sources, network.targets, stages)
        self._now = math.log(max(network.start, 1e-290))
        self._given, self._exits, self._losses = (PiecewisePolynomial(self._rule, self._now) for _ in range(3))
        self._state = np.eye(1, network.size)[0]
        self._used, self._growth, self._width = 0.0, 1.0, 2.0
        self._exit_now = np.minimum(self._first_exits(np.exp([self._now]))[0] * math.exp(self._now), FASTEST)
        marks = np.log(np.maximum(network.marks, 1e-300))
        narrow = np.diff(marks) < 1
        self._marks = np.union1d(marks[:, :-1][narrow], marks[:, 1:][narrow])
        self._tries, self._most_tries = 0, min(_MOST_TRIES, 150 + _MOST_STATE_TRIES // network.size)
        self._cycles = 0.0  # transitions in one unit of ln t, at the last step

    def life(self, times: Floats, spent: float = _SPENT) -> Life:
        """R is given as 0 once the cumulative hazard is past `spent`."""
        log_times = self._reach(times, spent)
        early, late = log_times <= self._exits.edges[0], log_times > self._now
        used = np.where(late, np.inf, np.maximum(self._exits.integral(log_times)[:, 0], 0))
        hazard = np.where(late, np.nan, np.maximum(self._exits(log_times)[:, 0], 0) / times)
        if early.any():
            hazard[early] = self._first_exits(times[early]).sum(axis=1)
        return Life.from_hazards(used, hazard)

    def given_survival(self, times: Floats) -> Floats:
        """The outputs, or else all states, given that no exit has been taken; shape (n, k)."""
        return np.maximum(self._given(self._reach(times, _SPENT)), 0)

    def lost(self, times: Floats, spent: float = _SPENT) -> Floats:
        """The chance of having left by each kind of exit, shape (n, kinds)."""
        return np.maximum(self._losses.integral(self._reach(times, spent)), 0)

    def _first_exits(self, times: Floats) -> Floats:
        return self._network.rates(times)[1][:, :, 0]

    def _reach(self, times: Floats, spent: float) -> Floats:
        log_times = np.log(times)
        goal = log_times.max()
        while (self._now < goal and self._used < spent) or len(self._exits.edges) == 1:
            checkpoint()
            self._tries += 1
            if self._tries > self._most_tries or self._width < 1e-11 or self._cycles > self._solver.most_cycles:
                raise LimitError(
                    f"the solver cannot follow this system past time {math.exp(self._now):.3g}: "
                    "it has too many states for how often it cycles, or its rates change too abruptly"
                )
            ahead = self._marks[self._marks > self._now + 1e-9][1:2]
            width = min(self._width, _LONGEST_STEP, *(ahead - self._now))
            misfit = self._try(width)
            self._width = width * min(max(0.85 * (misfit + 1e-30) ** (-1 / self._rule.count), 0.25), 2.5)
        return log_times

    def _try(self, width: float) -> float:
        """Take a step if it is accurate enough. Gives its error as a multiple of the allowed one."""
        rule, network = self._rule, self._network
        times = np.exp(self._now + width * rule.stages)
        rates, exits = network.rates(times)
        rates, exits = np.minimum(rates * times[:, None], FASTEST), np.minimum(exits * times[:, None, None], FASTEST)
        exit_total = exits.sum(axis=1)
        # Adding the expected hazard back keeps the solution level, so steps stay long in the tail.
        expected = max(self._exit_now.sum(), 0) * np.exp(self._growth * width * rule.stages)
        slope = rule.derivative / width
        step = Step(slope - np.diag(expected), rates, exit_total, np.outer(slope.sum(axis=1), self._state))
        watched = exit_total if network.watched is None else network.watched

        def converged(solution: Floats, change: Floats) -> bool:
            size, moved = (np.abs(watched * values).sum(axis=1) for values in (solution, change))
            limit = 0.03 * self._tolerance
            return bool(np.abs(change).sum(axis=1).max() < limit and (moved < limit * (size + self._floor)).all())

        solution = self._solver.solve(step, self._state, converged)
        if solution is None or not (solution.sum(axis=1) > 0).all():
            return 4.0**rule.count / 100
        solution = np.vstack([self._state, solution])
        mass = solution.sum(axis=1)
        given = solution / mass[:, None]
        by_kind = np.vstack([self._exit_now, (exits @ given[1:, :, None])[..., 0]])
        exit_rate = by_kind.sum(axis=1)
        used = self._used + width * (rule.areas @ exit_rate)
        losses = by_kind * np.exp(-used)[:, None]
        outputs = given if network.outputs is None else given @ network.outputs.T

        def roughness(values: Floats, floor: float) -> float:
            return float((np.abs(rule.roughness @ values) / (np.abs(values).sum(axis=0) / len(values) + floor)).max())

        errors = [
            roughness(mass, 0) / 10,
            roughness(outputs, 0.05),
            roughness(exit_rate, self._floor + 1e-3 * min(self._used, 1)),
            roughness(losses, self._floor + min(self._used, 1)),
            0 if network.watched is None else roughness(given @ network.watched, self._floor),
        ]
        stake = math.exp(self._now - self._used)
        self._peak = max(self._peak, stake)
        tolerance = min(self._tolerance * max(self._tail * self._peak / (stake + 1e-300), 1), 0.02)
        misfit = max(errors) / tolerance if math.isfinite(sum(errors)) else 1e30
        if misfit <= 1:
            self._now += width
            self._cycles = float(rates[-1] @ given[-1, network.sources])
            self._given.append(self._now, outputs)
            self._exits.append(self._now, exit_rate[:, None])
            self._losses.append(self._now, losses)
            self._state, self._used, self._exit_now = given[-1], used[-1], by_kind[-1]
            if np.abs(self._state).sum() > _MOST_RINGING:
                self._used = math.inf
            if exit_rate[-2:].min() > 0.1:
                self._growth = math.log(exit_rate[-1] / exit_rate[-2]) / (width * (1 - rule.stages[-2]))
        return misfit
