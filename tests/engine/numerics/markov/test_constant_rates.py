import mpmath as mp
import numpy as np
import pytest

from engine.numerics.markov import constant_rates as markov
from tests.support import close


def stiff_rates(seed, size=6):
    rates = 10 ** np.random.default_rng(seed).uniform(-12, 2, (size, size))
    np.fill_diagonal(rates, 0)
    return rates


def generator(rates):
    matrix = mp.matrix(rates.tolist())
    return matrix - mp.diag([mp.fsum(row) for row in rates])


@pytest.mark.parametrize("seed", range(4))
def test_every_probability_keeps_its_relative_accuracy(seed):
    rates = stiff_rates(seed)
    rates[-1], rates[:, -1] = 0, rates[:, -1] * 1e-10
    times = np.array([1e-8, 3.7, 1e9, 1e13])
    with mp.workdps(80):
        expected = [mp.expm(generator(rates) * t)[0, :].tolist()[0] for t in times]
        stays = (-generator(rates)[:-1, :-1]) ** -1
    close(markov.Transient(rates, np.arange(6) == 5)(times), expected, 1e-9)
    close(markov.time_in_states(rates[:-1, :-1], rates[:-1, -1]), stays[0, :].tolist()[0], 1e-12)


def test_stationary_shares_span_hundreds_of_decades():
    rates = np.diag([1e-9] * 29, 1) + np.diag([10.0] * 29, -1)
    close(markov.stationary(rates), (1 - 1e-10) * 1e-10 ** np.arange(30), 1e-12)
    close(markov.stationary(rates[::-1, ::-1]), markov.stationary(rates)[::-1], 1e-12)


def test_the_long_run_weighs_each_closed_class():
    rates = np.zeros((4, 4))
    rates[0, 1], rates[0, 2], rates[2, 3], rates[3, 2] = 1, 3, 2, 1
    close(markov.long_run(rates), [0, 0.25, 0.25, 0.5], 1e-14)
