import numpy as np
import pytest
from scipy import stats

from engine.numerics.arrays import limits_allowed
from engine.numerics.integration.log_table import LogTable
from tests.support import close

EDGES = np.array([1e-6, 1, 50])


def chances(times):
    return np.array([stats.gamma.cdf(times, 3), stats.gamma.sf(times, 3)])


def test_small_values_keep_their_digits():
    table, times = LogTable(chances, EDGES), np.geomspace(2e-6, 49, 200)
    close(table(times), chances(times), 1e-8)
    close(table(times, rows=slice(1, 2)), chances(times)[1:], 1e-8)
    assert table.error < 1e-8


@pytest.mark.parametrize(("lasting", "afterwards"), [(False, 0), (True, 1)])
def test_outside_the_edges(lasting, afterwards):
    look_up = limits_allowed(LogTable(chances, EDGES, lasting))
    close(look_up(np.array([0, 1e-7, 1e3]))[0], [0, 0, afterwards], 1e-8)


def test_zero_stays_zero():
    table = LogTable(lambda times: np.zeros((1, len(times))), EDGES)
    close(table(np.array([0.5, 2])), [[0, 0]], 0)
