import numpy as np
from scipy import linalg, stats

from engine.distributions import Deterministic, Gamma
from engine.numerics.arrays import limits_allowed
from engine.numerics.renewal.equations import Renewal
from tests.support import close, one_crew

FAILURE = 0.3
TIMES = np.array([0.01, 0.9, 2.5, 12])


def erlang_pair(*, stopped):
    """A cold standby pair with one crew. The repair has two exponential phases of rate 1."""
    repair = Gamma(shape=2, scale=1)
    process = one_crew([FAILURE, FAILURE], repair)
    return Renewal(process, np.array([True, True, False]), stopped=stopped)


def by_phases(*, stopped):
    """The same pair as a Markov chain: none failed, one failed in each phase, two failed in each phase."""
    rates = np.zeros((5, 5))
    rates[[0, 1, 2], [1, 3, 4]] = FAILURE
    rates[[1, 2], [2, 0]] = 1
    if not stopped:
        rates[[3, 4], [4, 1]] = 1
    chances = np.array([linalg.expm((rates - np.diag(rates.sum(axis=1))) * t)[0] for t in TIMES])
    return np.add.reduceat(chances, [0, 1, 3], axis=1)


@limits_allowed
def test_an_erlang_repair_matches_its_phases():
    close(erlang_pair(stopped=False).probabilities(TIMES), by_phases(stopped=False), 1e-6)


@limits_allowed
def test_so_does_the_first_failure():
    close(erlang_pair(stopped=True).life(TIMES).unreliability, by_phases(stopped=True)[:, 2], 1e-6)


@limits_allowed
def test_one_unit_with_a_fixed_repair_time():
    """With repairs of length 1, it is up after n of them if it has failed n times in t − n at work."""
    process = one_crew([FAILURE], Deterministic(value=1))
    renewal = Renewal(process, np.array([True, False]), stopped=False)
    counts = np.arange(20)
    worked = FAILURE * np.maximum(TIMES[:, None] - counts, 0)
    close(renewal.probabilities(TIMES)[:, 0], stats.poisson.pmf(counts, worked).sum(axis=1), 1e-7)
    stays, repairs = renewal.totals(TIMES)
    close(stays[:, 0], stats.poisson.sf(counts, worked).sum(axis=1) / FAILURE, 1e-7)
    close(repairs[:, 1], stats.poisson.sf(counts - 1, worked)[:, 1:].sum(axis=1), 1e-6, 1e-12)
