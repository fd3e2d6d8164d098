"""The linear equations of one collocation step for probability flowing between n states.

For each stage j:  Σ_l slope[j, l]·Y[l] + leaving[j] ∘ Y[j] − arriving_j(Y[j]) = load[j].
Arrays run over stages first: Y, `exits` and `load` are (s, n), and `rates` is (s, links).

They are solved by LAPACK's LU, dense or banded; by iterating on scipy's sparse LU, with the stages
separated as in Hairer and Wanner (Solving Ordinary Differential Equations II, §IV.8); or, where fast
cycling would make any LU round a slow leak away, by an elimination that keeps the balance.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

import numpy as np
import scipy

from ..arrays import Floats, Ints

_BANDED_WORK = 6e7  # floating-point operations, past which iterating is quicker
_NARROW_BAND = 100  # a half-width that is worth factorising at any length
_MOST_STATES_ELIMINATED = 150  # the balanced elimination is dense, and loops in Python
# LU loses one part in 1e16 for each cycle: past the first it is avoided, and past the second refused.
_MANY_CYCLES, _MOST_CYCLES = 1e7, 1e12
_MILD = 0.12  # rates below this share of the slope converge with no factorisation at all
_MOST_ITERATIONS = 40
_DIVERGED = 1e3  # a change in what should be probabilities


@dataclass(frozen=True)
class Step:
    slope: Floats
    rates: Floats
    exits: Floats
    load: Floats


class StageSolver:
    """Picks a method by the size of the system, and by how often probability cycles within the step."""

    def __init__(self, size: int, sources: Ints, targets: Ints, stages: int) -> None:
        self._size, self._sources, self._targets = size, sources, targets
        links = np.arange(len(sources))
        self._out, self._in = (
            scipy.sparse.csr_array((np.ones(len(links)), (ends, links)), shape=(size, len(links)))
            for ends in (sources, targets)
        )
        self._half = max(int(np.abs(sources - targets).max(initial=0)) * stages, stages - 1)
        unknowns = self._unknowns = size * stages
        self._dense = 3 * self._half > unknowns
        work = 2 * unknowns**3 / 3 if self._dense else 4 * unknowns * self._half**2
        self.direct = work < _BANDED_WORK or self._half <= _NARROW_BAND
        self.most_cycles = np.inf if size <= _MOST_STATES_ELIMINATED else _MOST_CYCLES
        if self.direct:
            stage, first = np.arange(stages), np.arange(size)[:, None, None] * stages
            self._link_slots = self._slots(targets * stages + stage[:, None], sources * stages + stage[:, None])
            self._block_slots = self._slots(first + stage[:, None], first + stage)

    def leaving(self, step: Step) -> Floats:
        return np.asarray((self._out @ step.rates.T).T + step.exits)

    def solve(self, step: Step, start: Floats, converged: Callable[[Floats, Floats], bool]) -> Floats | None:
        """None if the step is too long. `converged(Y, change)` ends an iteration."""
        leaving = self.leaving(step)
        cycles = (leaving @ np.abs(start)).max() / step.slope[-1, -1] * len(leaving)
        if abs(cycles) > _MANY_CYCLES and self._size <= _MOST_STATES_ELIMINATED:
            return self._balanced(step)
        if self.direct:
            return self._factorised(step, leaving)
        return self._iterated(step, leaving, start, converged)

    def _slots(self, rows: Ints, columns: Ints) -> Ints:
        """Places in LAPACK's column-major storage, full or banded."""
        if self._dense:
            return np.asarray(columns * self._unknowns + rows)
        return np.asarray(columns * (3 * self._half + 1) + 2 * self._half + rows - columns)

    def _factorised(self, step: Step, leaving: Floats) -> Floats | None:
        stages, unknowns = len(leaving), self._unknowns
        matrix = np.zeros((unknowns, unknowns if self._dense else 3 * self._half + 1))
        flat = matrix.reshape(-1)
        flat[self._link_slots] = -step.rates
        flat[self._block_slots] = step.slope + leaving.T[:, :, None] * np.eye(stages)
        load = step.load.T.ravel()
        if self._dense:
            *_, solution, failed = scipy.linalg.lapack.dgesv(matrix.T, load, overwrite_a=True)
        else:
            *_, solution, failed = scipy.linalg.lapack.dgbsv(self._half, self._half, matrix.T, load, overwrite_ab=True)
        return None if failed else np.asarray(solution).reshape(self._size, stages).T

    def _balanced(self, step: Step) -> Floats | None:
        """Elimination in the manner of Grassmann, Taksar and Heyman, on s × s blocks: each pivot is
        the sum of what leaves its state, never a difference, so a slow leak survives fast cycling."""
        size, stages = self._size, len(step.slope)
        flows = np.zeros((size, size, stages, stages))  # [target, source]
        stage = np.arange(stages)[:, None]
        flows[self._targets, self._sources, stage, stage] = step.rates
        leaks = step.slope + step.exits.T[:, :, None] * np.eye(stages)
        load = step.load.T.copy()
        pivots = np.empty_like(leaks)
        for last in range(size - 1, -1, -1):
            pivot = leaks[last] + flows[:last, last].sum(axis=0)
            scale = np.abs(pivot).max(axis=0)
            try:
                pivots[last] = np.linalg.inv(pivot / scale) / scale[:, None]
            except np.linalg.LinAlgError:
                return None
            sources = np.flatnonzero(flows[last, :last].any(axis=(1, 2)))
            targets = np.flatnonzero(flows[:last, last].any(axis=(1, 2)))
            onward = flows[targets, last] @ pivots[last]
            flows[np.ix_(targets, sources)] += onward[:, None] @ flows[last, sources]
            leaks[sources] += leaks[last] @ pivots[last] @ flows[last, sources]
            load[targets] += onward @ load[last]
        solution = np.zeros((size, stages))
        for state in range(size):
            arriving = np.einsum("kjl,kl->j", flows[state, :state], solution[:state])
            solution[state] = pivots[state] @ (load[state] + arriving)
        return solution.T

    def _iterated(
        self, step: Step, leaving: Floats, start: Floats, converged: Callable[[Floats, Floats], bool]
    ) -> Floats | None:
        correct: Callable[[Floats], Floats]
        if leaving.max() < _MILD * abs(step.slope[-1, -1]):
            correct = partial(np.matmul, np.linalg.inv(step.slope))
        else:
            correct = self._frozen(step, leaving)
        solution = np.tile(start, (len(leaving), 1))
        for _ in range(_MOST_ITERATIONS):
            arriving = (self._in @ (step.rates * solution[:, self._sources]).T).T
            change = correct(step.load + arriving - leaving * solution - step.slope @ solution)
            solution += change
            if converged(solution, change):
                return solution
            if not np.abs(change).max() < _DIVERGED:
                break
        return None

    def _frozen(self, step: Step, leaving: Floats) -> Callable[[Floats], Floats]:
        """Solves the equations as if all rates kept their proportions. The stages then come apart
        into one sparse n × n system for each eigenvalue, and conjugate pairs share the work."""
        pace = leaving.sum(axis=1)[:, None]
        rates, mean_leaving = (step.rates / pace).mean(axis=0), (leaving / pace).mean(axis=0)
        values, vectors = np.linalg.eig(step.slope / pace)
        upper = values.imag >= 0
        apart = (np.linalg.inv(vectors) / pace.T)[upper]
        together = (vectors * np.where(values.imag > 0, 2, 1))[:, upper]
        states = np.arange(self._size)
        where = np.append(self._targets, states), np.append(self._sources, states)
        # The pattern is nearly symmetric and the diagonal large, so these options keep the factors sparse.
        factors = [
            scipy.sparse.linalg.splu(
                scipy.sparse.csc_array((np.append(-rates, mean_leaving + complex(value)), where)),
                permc_spec="MMD_AT_PLUS_A",
                diag_pivot_thresh=0.1,
                relax=1,
                panel_size=1,
                options={"SymmetricMode": True},
            )
            for value in values[upper]
        ]

        def correct(residual: Floats) -> Floats:
            loads = (apart @ residual).astype(complex)
            parts = [factor.solve(load) for factor, load in zip(factors, loads, strict=True)]
            return np.asarray((together @ np.array(parts)).real)

        return correct
