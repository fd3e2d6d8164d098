import math

import numpy as np
import pytest
from scipy import linalg, stats

from engine.distributions import Weibull
from engine.numerics.arrays import limits_allowed
from engine.numerics.repairable_chain import Links, RepairableChain
from tests.support import close

TIMES = np.array([0.01, 1, 5])
FAILURE, REPAIR = 0.2, 3.0
# Two units in parallel with one crew. The state is the number that have failed.
UP = np.array([True, True, False])
LINKS = Links(np.array([0, 1, 1, 2]), np.array([1, 2, 0, 1]), np.array([[2 * FAILURE, FAILURE, REPAIR, REPAIR]]))
GENERATOR = np.array([[-2 * FAILURE, 2 * FAILURE, 0], [REPAIR, -REPAIR - FAILURE, FAILURE], [0, REPAIR, -REPAIR]])


def test_merging_adds_parallel_links_and_drops_idle_ones():
    links = Links.merged(np.array([0, 0, 1, 1]), np.array([1, 1, 1, 0]), np.array([[1.0, 2, 5, 0]]))
    assert (links.sources.tolist(), links.targets.tolist(), links.weights.tolist()) == ([0], [1], [[3]])


@limits_allowed
def test_mean_life_and_long_run_of_a_parallel_pair():
    chain, load = RepairableChain(UP, LINKS), FAILURE / REPAIR
    close(chain.mean_life, (3 * FAILURE + REPAIR) / (2 * FAILURE**2), 1e-13)
    close(chain.long_run, np.array([1, 2 * load, 2 * load**2]) / (1 + 2 * load + 2 * load**2), 1e-13)


@pytest.mark.parametrize("shape", [1, 0.5, 2])
@limits_allowed
def test_one_hazard_for_all_links_only_changes_the_clock(shape):
    chain, clock = RepairableChain(UP, LINKS, [Weibull(scale=1, shape=shape)]), TIMES**shape
    error, _ = chain.accuracy
    assert chain.constant == (shape == 1)
    close(chain.probabilities(TIMES), [linalg.expm(GENERATOR * t)[0] for t in clock], error)
    stopped = np.vstack([GENERATOR[:2], np.zeros(3)])
    failed = [linalg.expm(stopped * t)[0, 2] for t in clock]
    close(chain.life(TIMES).unreliability, failed, error)
    close(chain.quick_life(TIMES).unreliability, failed, error)


@limits_allowed
def test_a_chain_too_large_to_square():
    """Each of n units fails at rate 1, and the system when the third does."""
    units, times = 1200, np.array([1e-5, 1e-3, 5e-3])
    failed = np.arange(units)
    links = Links(failed, failed + 1, (units - failed)[None].astype(float))
    life = RepairableChain(np.arange(units + 1) < 3, links).life(times)
    close(life.unreliability, stats.binom.sf(2, units, -np.expm1(-times)), 1e-7)


@limits_allowed
def test_the_mean_life_is_infinite_if_failure_can_be_escaped():
    links = Links(np.array([0, 0]), np.array([1, 2]), np.ones((1, 2)))
    assert RepairableChain(UP, links).mean_life == math.inf
