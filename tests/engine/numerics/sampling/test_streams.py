import numpy as np
from scipy import stats

from engine.numerics.sampling.streams import exponential, history_keys, substream, uniform
from tests.support import close

RUNS = 20_000


def test_draws_are_those_of_splitmix64():
    from_seed_zero = [0xE220A8397B1DCDAF, 0x6E789E6AA1B965F4, 0x06C45D188009454F]
    close(uniform(np.zeros(3, np.uint64), np.arange(3)), [bits / 2**64 for bits in from_seed_zero], 0, 2**-52)


def test_a_number_depends_only_on_its_address():
    keys = history_keys(7, 0, 10)
    assert (history_keys(7, 6, 4) == keys[6:]).all()
    assert (uniform(keys, np.full(10, 3)) == uniform(keys, 3)).all()


def test_draws_have_their_distributions():
    keys = history_keys(1, 0, RUNS)
    assert stats.kstest(uniform(keys, 0), "uniform").pvalue > 1e-3
    assert stats.kstest(exponential(keys, 1), "expon").pvalue > 1e-3


def test_neighbouring_addresses_are_uncorrelated():
    keys = history_keys(1, 0, RUNS)
    others = [history_keys(2, 0, RUNS), history_keys(1, 1, RUNS), substream(keys, 0), substream(keys, 1)]
    draws = [uniform(keys, 0), uniform(keys, 1), *(uniform(other, 0) for other in others)]
    close(np.corrcoef(draws), np.eye(len(draws)), 0, 4 / np.sqrt(RUNS))
