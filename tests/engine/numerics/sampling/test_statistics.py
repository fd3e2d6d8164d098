import math

import numpy as np
import pytest
from scipy import stats

from engine.numerics.arrays import limits_allowed
from engine.numerics.sampling import replicates
from engine.numerics.sampling.statistics import (
    LifeHistogram,
    Ratio,
    TimeGrid,
    positive_interval,
    proportion_error,
    proportion_interval,
)
from tests.support import close

RUNS = 100_000
LIVES = stats.expon.ppf((np.arange(RUNS) + 0.5) / RUNS)  # a sample without noise


def histogram_of(*batches):
    histogram = LifeHistogram()
    for lives in batches:
        histogram.add(lives)
    return histogram


@pytest.mark.parametrize("seen", [0, 1, 37, 100])
def test_the_interval_of_a_proportion(seen):
    close(proportion_interval(np.array(seen / 100), 100), stats.binomtest(seen, 100).proportion_ci(), 1e-8)


def test_the_error_of_a_proportion_is_never_zero():
    close(proportion_error(np.array([0.5, 0]), 10_000), [0.005, math.sqrt(2) / 10_000], 1e-3)


def test_a_sum_of_equal_terms_has_the_poisson_interval():
    close(positive_interval(9, 3), stats.chi2.ppf([0.025, 0.975], [18, 20]) / 2, 1e-12)


def test_a_mean_keeps_its_error_beside_a_large_offset():
    values, ratio = 1e9 + LIVES[::100], Ratio()
    for batch in np.array_split(values, 3):
        ratio.add(batch, np.ones_like(batch))
    close(ratio.estimate(), [values.mean(), stats.sem(values)], 1e-9)


def test_a_ratio_has_the_error_of_the_delta_method():
    (x, y), ratio = np.random.default_rng(0).random((2, 500)), Ratio()
    ratio.add(x[:10], y[:10])
    ratio.add(x[10:], y[10:])
    value = x.sum() / y.sum()
    close(ratio.estimate(), [value, stats.sem(x - value * y) / y.mean()], 1e-12)


@limits_allowed
def test_a_histogram_of_exponential_lives():
    early, middle, late = np.array_split(LIVES, 3)
    histogram, error = histogram_of(middle, early, late), RUNS**-0.5
    close(histogram.quantile(0.5), [math.log(2), error], 2e-3)
    close(histogram.quantile_interval(0.5), [math.log(2) - 2 * error, math.log(2) + 2 * error], 1e-4)
    close(histogram.mean_until(1)[0], 1 - 1 / math.e, 1e-3)
    close(histogram.hazard(np.array([0.5, 2]), known_until=math.inf)[0], [1, 1], 2e-3)


def test_a_quantile_among_unended_lives_is_unknown():
    histogram = histogram_of(np.where(LIVES < 0.5, LIVES, np.inf))
    assert np.isnan(histogram.quantile(0.5)).all()
    assert histogram.quantile_interval(0.5)[1] == math.inf


def test_a_time_grid_places_events_as_a_search_does():
    times = np.array([0, 1e-9, 0.25, 1, 3])
    events = np.concatenate([LIVES[::50], times, np.nextafter(times, 9), [np.inf]])
    close(TimeGrid(times).slots(events), np.searchsorted(times, events), 0)
    close(TimeGrid(times).count(events), (events <= times[:, None]).sum(axis=1), 0)


def test_the_replicates_errors_are_widened_by_students_t():
    assert pytest.approx(stats.t.ppf(0.975, replicates.REPLICATES - 1) / stats.norm.ppf(0.975)) == replicates._WIDENING
