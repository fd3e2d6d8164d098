"""Kolmogorov's forward equations, p′ = p·Q(t), by Radau collocation with steps that adapt.

The solver steps in ln t, where a hazard that is infinite at 0 is smooth and a horizon of 1e15 is near.
It follows the state probabilities given survival, q, and the cumulative hazard H = ∫ q·exits dt.
So R = exp(−H) and 1 − R both keep their relative accuracy.

scipy's `solve_ivp` takes p·Q as one sum, in which a slow leak is lost beside fast repair. Here the links and
the exits stay apart down to the linear algebra; see `stages`.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from ...errors import LimitError
from ..arrays import EARLIEST, TINY, Floats, Ints
from ..interruption import checkpoint
from ..lifetime import Life
from .radau import FAILED_MISFIT, PiecewisePolynomial, radau, step_factor
from .stages import StageSolver, Step

FLOOR = 1e-20  # smaller chances are right in absolute terms only
FASTEST = 1e150  # events in one unit of ln t: as good as instant, and safe to multiply
SPENT = 700.0  # a cumulative hazard past which R is 0
START_MARGIN = 1e-8  # what happens before a network's `start` should be this share of the floor

# Widths in ln t.
_FIRST_STEP, _LONGEST_STEP, _SHORTEST_STEP = 2.0, 5.0, 1e-11
_NARROW_FEATURE = 1.0  # a step could pass over marks this close together without noticing
_AT_MARK = 1e-9  # a mark this near has been reached
_MOST_SHRINKING, _MOST_GROWTH = 0.25, 2.5  # from one step to the next

# The budget of steps: the fewest, and more for a small network, whose steps are cheap.
_FEWEST_TRIES, _MOST_TRIES, _MOST_STATE_TRIES = 150, 3000, 250_000
_MOST_RINGING = 300.0  # links with negative rates can leave noise of both signs and nothing else
_ITERATION_SHARE = 0.03  # of the tolerance, that an unfinished iteration may use
_LOOSEST_TOLERANCE = 0.02  # however little is at stake
_SMALL_OUTPUT = 0.05  # smaller outputs are held to an absolute error
_SMALL_EXIT_RATE = 1e-3  # as a share of H: a smaller rate hardly moves it
_MASS_SLACK = 10  # the total is divided out, so it may be rougher
_BRISK_EXIT_RATE = 0.1  # in one unit of ln t; above it, the hazard's growth is worth predicting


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
        self, network: Network, *, stages: int, tolerance: float, floor: float = FLOOR, tail: float = 0.0
    ) -> None:
        self._network, self._tolerance, self._floor = network, tolerance, floor
        self._tail, self._peak = tail, 0.0
        self._rule = radau(stages)
        self._solver = StageSolver(network.size, network.sources, network.targets, stages)
        self._now = math.log(max(network.start, EARLIEST))
        self._given, self._exits, self._losses = (PiecewisePolynomial(self._rule, self._now) for _ in range(3))
        self._state = np.eye(1, network.size)[0]
        self._used, self._growth, self._width = 0.0, 1.0, _FIRST_STEP
        self._exit_now = np.minimum(self._first_exits(np.exp([self._now]))[0] * math.exp(self._now), FASTEST)
        marks = np.log(np.maximum(network.marks, TINY))
        narrow = np.diff(marks) < _NARROW_FEATURE
        self._marks = np.union1d(marks[:, :-1][narrow], marks[:, 1:][narrow])
        self._tries, self._most_tries = 0, min(_MOST_TRIES, _FEWEST_TRIES + _MOST_STATE_TRIES // network.size)
        self._cycles = 0.0  # transitions in one unit of ln t, at the last step

    def life(self, times: Floats, spent: float = SPENT) -> Life:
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
        return np.maximum(self._given(self._reach(times, SPENT)), 0)

    def lost(self, times: Floats, spent: float = SPENT) -> Floats:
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
            stalled = self._tries > self._most_tries or self._width < _SHORTEST_STEP
            if stalled or self._cycles > self._solver.most_cycles:
                raise LimitError(
                    f"the solver cannot follow this system past time {math.exp(self._now):.3g}: "
                    "it has too many states for how often it cycles, or its rates change too abruptly"
                )
            width = min(self._width, _LONGEST_STEP)
            ahead = self._marks[self._marks > self._now + _AT_MARK]
            if len(ahead) > 1:  # pass one mark at most
                width = min(width, ahead[1] - self._now)
            misfit = self._try(width)
            self._width = width * step_factor(misfit, self._rule.count, least=_MOST_SHRINKING, most=_MOST_GROWTH)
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
        load = np.outer(slope.sum(axis=1), self._state)
        step = Step(slope=slope - np.diag(expected), rates=rates, exits=exit_total, load=load)
        watched = exit_total if network.watched is None else network.watched

        def converged(solution: Floats, change: Floats) -> bool:
            size, moved = (np.abs(watched * values).sum(axis=1) for values in (solution, change))
            limit = _ITERATION_SHARE * self._tolerance
            return bool(np.abs(change).sum(axis=1).max() < limit and (moved < limit * (size + self._floor)).all())

        solution = self._solver.solve(step, self._state, converged)
        if solution is None or not (solution.sum(axis=1) > 0).all():
            return 4.0**rule.count / 100  # a misfit that cuts the step to a half or a third
        solution = np.vstack([self._state, solution])
        mass = solution.sum(axis=1)
        given = solution / mass[:, None]
        by_kind = np.vstack([self._exit_now, (exits @ given[1:, :, None])[..., 0]])
        exit_rate = by_kind.sum(axis=1)
        used = self._used + width * (rule.areas @ exit_rate)
        losses = by_kind * np.exp(-used)[:, None]
        outputs = given if network.outputs is None else given @ network.outputs.T

        errors = [
            self._roughness(mass, floor=0) / _MASS_SLACK,
            self._roughness(outputs, floor=_SMALL_OUTPUT),
            self._roughness(exit_rate, floor=self._floor + _SMALL_EXIT_RATE * min(self._used, 1)),
            self._roughness(losses, floor=self._floor + min(self._used, 1)),
        ]
        if network.watched is not None:
            errors.append(self._roughness(given @ network.watched, floor=self._floor))
        stake = math.exp(self._now - self._used)
        self._peak = max(self._peak, stake)
        loosening = max(self._tail * self._peak / (stake + TINY), 1)
        tolerance = min(self._tolerance * loosening, _LOOSEST_TOLERANCE)
        misfit = max(errors) / tolerance if math.isfinite(sum(errors)) else FAILED_MISFIT
        if misfit <= 1:
            self._now += width
            self._cycles = float(rates[-1] @ given[-1, network.sources])
            self._given.append(self._now, outputs)
            self._exits.append(self._now, exit_rate[:, None])
            self._losses.append(self._now, losses)
            self._state, self._used, self._exit_now = given[-1], used[-1], by_kind[-1]
            if np.abs(self._state).sum() > _MOST_RINGING:
                self._used = math.inf
            if exit_rate[-2:].min() > _BRISK_EXIT_RATE:
                self._growth = math.log(exit_rate[-1] / exit_rate[-2]) / (width * (1 - rule.stages[-2]))
        return misfit

    def _roughness(self, values: Floats, floor: float) -> float:
        """The highest Legendre coefficient of values over a step, as a share of their mean size plus `floor`."""
        size = np.abs(values).sum(axis=0) / len(values) + floor
        return float((np.abs(self._rule.roughness @ values) / size).max())
