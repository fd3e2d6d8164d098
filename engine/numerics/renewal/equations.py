"""The Markov renewal equations of a `Process`, solved by collocation on panels that adapt.

The unknowns are the probability of each state without a repair, and the rate x(t) of fresh entries
to each state with one. Such a state's probability and its flow of finished repairs are
convolutions of x with the repair time. Those are integrated exactly, so a panel may be thousands
of repair times long. State 0 takes the probability that the others leave, so nothing drifts.

For the equations see Çinlar, Introduction to Stochastic Processes (1975), chapter 10; for the method, Brunner,
Collocation Methods for Volterra Integral and Related Functional Equations (2004). scipy has no Volterra solver.
"""

import math

import numpy as np
from numpy.polynomial import legendre

from ...errors import LimitError
from ..arrays import TINY, Bools, Floats
from ..interruption import checkpoint
from ..lifetime import Life
from ..ode.radau import FAILED_MISFIT, PiecewisePolynomial, radau, step_factor
from .regenerative import Process
from .repair_kernel import RepairKernel

FLOOR = 1e-20  # smaller chances are right in absolute terms only
_STAGES = 9
_TOLERANCE = 1e-7
_STATE_STRICTNESS = 3  # the state probabilities are held to this many times less
_STEADY = 1e-8  # a relative change of the hazard that counts as none
_SPENT = 150.0  # a cumulative hazard past which the hazard is taken to be steady

_FIRST_PANEL = 0.05  # of the shortest scale of time
_NARROWEST_PANEL = 1e-10  # of the time so far
_MOST_SHRINKING, _MOST_GROWTH = 0.2, 8.0  # from one panel to the next
_FULL_PANEL = 0.99  # of the width asked for; a shorter one was cut by an echo
_AT_EDGE = 1e-9  # relative: an echo this near a panel's edge is on it
_SAME_ECHO = 1e-11  # relative: sums that differ only by rounding

# The budget.
_TRIES_PER_DIGIT, _MOST_TRIES = 400, 2400
_MOST_ECHOES = 1500
_MOST_PIECES = 1_000_000  # of convolution integrals


class Renewal:
    """With `stopped`, the first down state ends the process; otherwise it runs on for ever, and the chance of
    each of the `kinds` of state, (states, kinds), keeps its relative accuracy too."""

    def __init__(self, process: Process, up: Bools, *, stopped: bool, kinds: Floats | None = None) -> None:
        self._process, self._stopped = process, stopped
        self._size = len(process.rates)
        self._leaving = process.rates.sum(axis=1)
        if stopped:  # watch the flow into the down states
            self._kept = np.flatnonzero(up)
            self._watched = np.where(up, process.rates[:, ~up].sum(axis=1), 0.0)
        else:  # watch the chance of being in one
            self._kept = np.arange(self._size)
            self._watched = (~up).astype(float)
        self._timed = [int(state) for state in self._kept if state in process.repairs]
        self._kinds = self._watched[:, None] if stopped or kinds is None else kinds
        self._kernels = [RepairKernel(course) for course in process.courses(up | (not stopped))]
        # Each kept state has a column of unknowns for each stage.
        self._place = np.searchsorted(self._kept, np.arange(self._size))

        self._rule = radau(_STAGES)
        self._to_legendre = np.linalg.inv(legendre.legvander(2 * self._rule.stages - 1, _STAGES - 1))
        self._to_start = (-1.0) ** np.arange(_STAGES) @ self._to_legendre
        self._entries = np.zeros((0, _STAGES, self._size))  # Legendre coefficients of x on each panel
        self._chances, self._repairs = PiecewisePolynomial(self._rule, 0.0), PiecewisePolynomial(self._rule, 0.0)
        self._state = np.eye(1, self._size)[0]
        self._width = _FIRST_PANEL * min([1 / self._leaving[self._kept].max(), *(k.scale for k in self._kernels)])
        self._echoes = _echoes(sorted({time for kernel in self._kernels for time in kernel.fixed}))
        self._pieces = 0
        self._tries, self._steady_since, self._hazard = 0, 0.0, 0.0

    @property
    def error(self) -> float:
        """The tolerance is loosened in steps if the solution keeps oscillating."""
        return _TOLERANCE * 10.0 ** (self._tries // _TRIES_PER_DIGIT)

    def probabilities(self, times: Floats) -> Floats:
        self._reach(times.max())
        return np.clip(self._chances(times), 0, 1)

    def repairs_ending(self, times: Floats) -> Floats:
        """Their rate in each state, at times that have been reached."""
        return np.maximum(self._repairs(times), 0)

    def shares_of_survivors(self, times: Floats) -> Floats:
        """The states' chances as shares of their sum, at times whose `life` has been asked for."""
        chances = np.maximum(self._chances(times), 0)
        return np.asarray(chances / (chances.sum(axis=1, keepdims=True) + TINY))

    def totals(self, times: Floats) -> tuple[Floats, Floats]:
        """The expected time in each state up to each time, and the repairs that ended in it."""
        self._reach(times.max())
        return np.maximum(self._chances.integral(times), 0), np.maximum(self._repairs.integral(times), 0)

    def life(self, times: Floats, spent: float = _SPENT) -> Life:
        """Once the hazard has settled, or its integral has passed `spent`, it is held constant."""
        self._reach(times.max(), math.exp(-spent))
        chances = self._chances(times)
        failed = self._chances.integral(times) @ self._watched
        life = Life.from_density(chances.sum(axis=1), failed, chances @ self._watched)
        beyond = np.maximum(times - self._chances.edges[-1], 0)
        return Life.from_hazards(life.cumulative_hazard + life.hazard * beyond, life.hazard)

    def _settled(self) -> bool:
        memory = max((kernel.reach for kernel in self._kernels), default=0)
        return self._stopped and self._chances.edges[-1] > self._steady_since + memory + self._steady_since / 2

    def _reach(self, time: float, least: float = 0.0) -> None:
        edges = self._chances.edges
        while len(edges) == 1 or (edges[-1] < time and self._state.sum() > least and not self._settled()):
            checkpoint()
            self._tries += 1
            now = edges[-1]
            if self._tries > _MOST_TRIES or self._pieces > _MOST_PIECES or self._width < _NARROWEST_PANEL * now:
                raise LimitError(f"the renewal equations cannot be followed past time {now:.3g} within their budget")
            end = self._panel_end(now, order=1)
            misfit = self._try(end)
            if misfit > 1 and (echo := self._panel_end(now, order=_MOST_ECHOES, before=end)) < end:
                end, misfit = echo, self._try(echo)
            width = (end - now) * step_factor(misfit, _STAGES, least=_MOST_SHRINKING, most=_MOST_GROWTH)
            cut_short = misfit <= 1 and end - now < _FULL_PANEL * self._width
            self._width = max(width, self._width) if cut_short else width

    def _panel_end(self, now: float, order: int, before: float = math.inf) -> float:
        """A full step, or else the strongest jump within it that has at most this order."""
        end = min(now + self._width, before)
        times, orders = self._echoes
        inside = np.flatnonzero((times > now * (1 + _AT_EDGE)) & (times < end * (1 - _AT_EDGE)) & (orders <= order))
        return float(times[inside[0]]) if len(inside) else end

    def _try(self, end: float) -> float:
        """Add a panel if it is accurate enough. Gives its error as a multiple of the allowed one."""
        edges = np.array([*self._chances.edges, end])
        width = end - edges[-2]
        times = edges[-2] + width * self._rule.stages
        chances, finished = self._affine(times, edges)
        unknowns = self._solve(chances, finished, width)
        chances, finished = np.vstack([self._state, (chances @ unknowns).T]), (finished @ unknowns).T
        kinds, alive = chances @ self._kinds, chances.sum(axis=1)
        floor = FLOOR / end * alive[-1] if self._stopped else FLOOR
        errors = [
            np.abs(self._rule.roughness @ chances).max() / abs(alive[-1]) * _STATE_STRICTNESS,
            (np.abs(self._rule.roughness @ kinds) / (np.abs(kinds).mean(axis=0) + floor)).max(),
        ]
        misfit = float(np.nan_to_num(np.max(errors) / self.error, nan=FAILED_MISFIT))
        if misfit <= 1:
            entries = np.zeros((_STAGES, self._size))
            entries[:, self._kept] = self._to_legendre @ unknowns[:-1].reshape(-1, _STAGES).T
            self._entries = np.concatenate([self._entries, entries[None]])
            self._chances.append(end, chances)
            self._repairs.append(end, np.vstack([self._to_start @ finished, finished]))
            self._state = chances[-1]
            hazard = chances @ self._watched / alive
            if np.abs(hazard - self._hazard).max() > _STEADY * self._hazard:
                self._steady_since, self._hazard = end, hazard[-1]
        return misfit

    def _affine(self, times: Floats, edges: Floats) -> tuple[Floats, Floats]:
        """Probabilities and finished repairs at the stages, (states, stages, unknowns + 1), as linear
        functions of this panel's unknowns. The last column is what earlier panels contribute."""
        now = np.zeros((2, self._size, _STAGES, len(self._kept), _STAGES))
        past = np.zeros((2, self._size, _STAGES, 1))
        for state in set(self._kept.tolist()).difference(self._timed):
            now[0, state, :, self._place[state]] = np.eye(_STAGES)
        entries = np.concatenate([self._entries, np.zeros((1, _STAGES, self._size))])
        for kernel in self._kernels:
            states, weights = kernel.course.states, kernel.course.weights
            owner, panel, moments = kernel.moments(times, edges, _STAGES)
            self._pieces += len(owner)
            by_time = (owner == np.arange(_STAGES)[:, None]).astype(float)
            # Indices: stage, lasting or ending, shape, then the unknown's stage or the state entered.
            present = np.tensordot(by_time * (panel == len(self._entries)), moments, 1) @ self._to_legendre
            earlier = np.tensordot(by_time, moments @ entries[:, None, :, states][panel], 1)
            now[:, :, :, self._place[states]] += np.tensordot(present, weights, (2, 0)).transpose(1, 4, 0, 3, 2)
            past[..., 0] += np.tensordot(earlier, weights, 2).transpose(1, 2, 0)
        both = np.concatenate([now.reshape(2, self._size, _STAGES, -1), past], axis=3)
        return both[0], both[1]

    def _solve(self, chances: Floats, finished: Floats, width: float) -> Floats:
        """The unknowns at the stages, followed by 1."""
        process = self._process
        arriving = np.tensordot(process.fresh.T, chances, 1) + np.tensordot(process.after_repair.T, finished, 1)
        slope, identity = self._rule.derivative / width, np.eye(_STAGES)
        equations = -arriving[self._kept]
        for n, state in enumerate(self._kept.tolist()):
            own = slice(n * _STAGES, (n + 1) * _STAGES)
            if state in self._timed:
                equations[n, :, own] += identity
            else:
                equations[n, :, own] += slope + self._leaving[state] * identity
                equations[n, :, -1] -= slope.sum(axis=1) * self._state[state]
        equations[0] = chances.sum(axis=0)
        equations[0, :, -1] -= self._state.sum()
        if self._stopped:
            equations[0] += width * self._rule.integral @ np.tensordot(self._watched, chances, 1)
        flat = equations.reshape(-1, equations.shape[-1])
        # Scaled to the size of each unknown, so that small probabilities keep their digits.
        flat = flat / np.abs(flat[:, :-1]).max(axis=1, keepdims=True)
        try:
            found = np.linalg.solve(flat[:, :-1], -flat[:, -1])
            found -= np.linalg.solve(flat[:, :-1], flat[:, :-1] @ found + flat[:, -1])
        except np.linalg.LinAlgError:
            found = np.full(len(flat), np.nan)
        return np.append(found, 1.0)


def _echoes(fixed: list[float]) -> tuple[Floats, Floats]:
    """Sums of fixed repair times, at which flows jump, and the number of terms in each; fewest first."""
    if len(fixed) == 1:
        counts = np.arange(1.0, _MOST_ECHOES + 1)
        return fixed[0] * counts, counts
    times: list[float] = []
    orders: list[float] = []
    sums, order = np.zeros(1), 0
    while fixed and len(times) < _MOST_ECHOES:
        sums = np.sort(np.add.outer(sums, fixed), axis=None)
        sums = sums[np.diff(sums, prepend=0) > _SAME_ECHO * sums]
        order += 1
        orders += [order] * len(sums)
        times += sums.tolist()
    return np.array(times), np.array(orders)
