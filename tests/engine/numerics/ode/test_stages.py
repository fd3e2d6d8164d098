"""Each method is reached by a system of the kind that it is chosen for."""

import mpmath as mp
import numpy as np
import pytest
from scipy import sparse
from scipy.sparse.linalg import spsolve

from engine.numerics.ode.stages import StageSolver, Step
from tests.support import close

STAGES = 2
SLOPE = np.array([[1.5, 0.5], [-4.5, 2.5]])  # the inverse of the two-stage Radau IIA matrix


def first_step(size, rates, exits):
    """From state 0, with rates that differ between the stages."""
    start, change = np.eye(size)[0], np.array([[1.0], [1.25]])
    return Step(SLOPE, change * rates, change * exits, np.outer(SLOPE.sum(axis=1), start)), start


def converged(_, change):
    return np.abs(change).max() < 1e-14


@pytest.mark.parametrize(
    ("size", "stride", "pace", "direct"),
    [
        pytest.param(4, 3, 5, True, id="dense"),
        pytest.param(60, 2, 5, True, id="banded"),
        pytest.param(400, 150, 0.02, False, id="iterated, slow rates"),
        pytest.param(400, 150, 5, False, id="iterated, fast rates"),
    ],
)
def test_the_equations_are_solved(size, stride, pace, direct):
    states, random = np.arange(size), np.random.default_rng(0)
    sources = np.concatenate([states[:-1], states[stride:]])
    targets = np.concatenate([states[1:], states[:-stride]])
    step, start = first_step(size, pace * random.random(len(sources)), pace * random.random(size))
    outflows = []
    for rates, exits in zip(step.rates, step.exits, strict=True):
        links = sparse.coo_array((rates, (targets, sources)), shape=(size, size))
        outflows.append(sparse.diags_array(links.sum(axis=0) + exits) - links)
    matrix = sparse.kron(SLOPE, sparse.eye_array(size)) + sparse.block_diag(outflows)

    solver = StageSolver(size, sources, targets, STAGES)
    assert solver.direct == direct
    close(solver.solve(step, start, converged).ravel(), spsolve(matrix.tocsc(), step.load.ravel()), 0, 1e-12)


def test_a_slow_leak_survives_fast_cycling():
    """Plain LU loses the slope and the exit when it adds them to a rate of 1e18."""
    step, start = first_step(2, rates=np.array([1e18, 3e18]), exits=np.array([0, 0.5]))
    with mp.workdps(60):
        matrix = mp.matrix(np.kron(SLOPE, np.eye(2)).tolist())
        for at, (there, back), (_, leak) in zip((0, 2), step.rates, step.exits, strict=True):
            matrix[at : at + 2, at : at + 2] += mp.matrix([[there, -back], [-there, mp.mpf(back) + leak]])
        expected = list(mp.lu_solve(matrix, step.load.ravel().tolist()))
    solver = StageSolver(2, np.array([0, 1]), np.array([1, 0]), STAGES)
    close(solver.solve(step, start, converged).ravel(), expected, 1e-12)


def test_an_iteration_that_does_not_converge_gives_no_answer():
    step, start = first_step(400, rates=np.ones(1), exits=np.ones(400))
    assert StageSolver(400, np.array([0]), np.array([399]), STAGES).solve(step, start, lambda *_: False) is None
