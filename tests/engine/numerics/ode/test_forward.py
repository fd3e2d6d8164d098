import numpy as np
import pytest
from scipy import stats

from engine.errors import LimitError
from engine.numerics.arrays import limits_allowed
from engine.numerics.ode.forward import ForwardEquations, Network
from tests.support import close


def equations(links, exits, hazard=np.ones_like):
    """`links` maps (source, target) to a rate, and `exits` is (kinds, states). All are multiples of `hazard`."""
    sources, targets = np.array(list(links)).T

    def rates(times):
        return np.outer(hazard(times), list(links.values())), np.multiply.outer(hazard(times), exits)

    network = Network(len(exits[0]), sources, targets, rates, start=1e-60, marks=np.zeros((0, 2)))
    return ForwardEquations(network, stages=9, tolerance=3e-7)


@pytest.mark.parametrize("shape", [0.5, 1, 3])
@limits_allowed
def test_two_phases_on_a_weibull_clock(shape):
    clock = np.array([1e-8, 0.1, 2, 60])
    times = clock ** (1 / shape)

    def hazard(t):
        return shape * t ** (shape - 1)

    solver = equations({(0, 1): 1}, [[0, 1]], hazard)
    life = solver.life(times)
    close(life.unreliability, stats.erlang.cdf(clock, 2), 1e-7)
    close(life.reliability, stats.erlang.sf(clock, 2), 1e-7)
    close(life.hazard, hazard(times) * clock / (1 + clock), 1e-6)
    close(solver.given_survival(times)[:, 1], clock / (1 + clock), 1e-6)


@limits_allowed
def test_losses_are_told_apart_by_kind():
    times = np.array([0.01, 1, 20])
    lost = equations({(0, 1): 1}, [[2, 0], [0, 3]]).lost(times)
    expected = np.column_stack([2 / 3 * stats.expon.cdf(3 * times), 1 / 3 * stats.erlang.cdf(3 * times, 2)])
    total = expected.sum(axis=1, keepdims=True)  # each kind's error is controlled as a share of this
    close(lost / total, expected / total, 0, 1e-7)


@limits_allowed
def test_rare_failures_beside_fast_repair():
    """A cold standby pair is then exponential, with the rate λ² / μ."""
    failure, repair = 1e-9, 1e3
    levels = np.array([1e-6, 1, 10])
    life = equations({(0, 1): failure, (1, 0): repair}, [[0, failure]]).life(levels * repair / failure**2)
    close(life.cumulative_hazard, levels, 1e-7)


@limits_allowed
def test_rates_that_cannot_be_followed_are_refused():
    solver = equations({(0, 1): 1}, [[0, 1]], lambda t: np.where(t < 1, 1.0, np.nan))
    with pytest.raises(LimitError, match="cannot follow"):
        solver.life(np.array([2.0]))
