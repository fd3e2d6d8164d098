import json
import math

import numpy as np
import pytest
from scipy import optimize, stats

import engine
from engine.life_data import FAMILIES, LifeData, Options, fit, interpret, rank, read_table
from engine.life_data.fitting.nonparametric import survival_of
from engine.life_data.sample import sample_file
from engine.presentation.fits import probability_plot, ranking_finding
from tests.support import ROOT, close

PUBLIC = ROOT.parent / "shared" / "reference" / "life-data"


def life_data(failures, suspensions=(), counts=None):
    times = np.array([*failures, *suspensions], dtype=float)
    counts = np.ones(len(times)) if counts is None else np.array(counts, dtype=float)
    return LifeData(times, np.arange(len(times)) < len(failures), counts, list(range(2, len(times) + 2)))


SAMPLE = interpret(read_table(sample_file(), Options()), Options())
CENSORED = stats.CensoredData.right_censored(SAMPLE.times / 1000, ~SAMPLE.failed)


def tight(function, start, args=(), disp=0):
    return optimize.fmin(function, start, args, xtol=1e-10, ftol=1e-13, maxfun=5000, maxiter=5000, disp=disp)


@pytest.mark.parametrize(
    ("family", "peer", "ours"),
    [
        ("exponential", stats.expon, lambda d: [1e-3 / d.rate]),
        ("rayleigh", stats.rayleigh, lambda d: [d.scale / 1000]),
        ("weibull", stats.weibull_min, lambda d: [d.shape, d.scale / 1000]),
        ("gamma", stats.gamma, lambda d: [d.shape, d.scale / 1000]),
        ("lognormal", stats.lognorm, lambda d: [d.sigma, d.median / 1000]),
    ],
)
def test_against_scipys_censored_fit(family, peer, ours):
    *shape, _, scale = peer.fit(CENSORED, floc=0, optimizer=tight)
    close(ours(fit(SAMPLE, family).distribution), [*shape, scale], 1e-6)


def test_the_normal_is_conditioned_on_positive_times():
    times = stats.truncnorm(-0.5, np.inf, 50, 100).rvs(400, random_state=1)
    found = fit(life_data(times), "normal")
    # An exponential family matches its first two moments at the maximum.
    mean, sd = found.distribution.mean, found.distribution.sd
    peer = stats.truncnorm(-mean / sd, np.inf, mean, sd)
    close([peer.mean(), peer.std()], [times.mean(), times.std()], 1e-6)
    close(found.log_likelihood, peer.logpdf(times).sum(), 1e-10)


def test_heavy_censoring_against_the_weibull_profile_equation():
    data = life_data([230, 410, 980, 1500], [100, 700, 1400, 2000], [1, 1, 1, 1, 4000, 3000, 900, 60])
    t, n = data.times, data.counts
    shape = optimize.brentq(lambda b: (n * t**b) @ np.log(t) / (n @ t**b) - 1 / b - np.log(t[:4]).mean(), 0.1, 20)
    found = fit(data, "weibull").distribution
    close([found.shape, found.scale], [shape, (n @ t**shape / 4) ** (1 / shape)], 1e-6)


@pytest.mark.parametrize("family", FAMILIES)
def test_a_change_of_unit_changes_only_the_scale(family):
    scaled = LifeData(SAMPLE.times * 1e6, SAMPLE.failed, SAMPLE.counts, SAMPLE.rows)
    before, after = fit(SAMPLE, family), fit(scaled, family)
    close(after.distribution.time_at([0.1, 2]), 1e6 * before.distribution.time_at([0.1, 2]), 1e-8)
    close(after.log_likelihood, before.log_likelihood - SAMPLE.failures * math.log(1e6), 1e-10)


def test_intervals_and_aicc_where_they_have_closed_forms():
    times = np.exp(np.random.default_rng(2).normal(5, 0.4, 30))
    found, sigma = fit(life_data(times), "lognormal"), np.log(times).std()
    close(found.covariance, np.diag([sigma**2 / 30, 1 / 60]), 1e-5, 1e-8)
    # The profile of the log-median is −n/2 · ln(1 + d²/σ²).
    reach = sigma * math.sqrt(math.expm1(stats.chi2.ppf(0.95, 1) / 30))
    close(np.log(found.intervals["median"]), np.log(times).mean() + np.array([-reach, reach]), 1e-6)
    close(found.aicc, 4 - 2 * found.log_likelihood + 12 / 27, 1e-12)


def test_one_family_without_a_maximum_does_not_stop_the_others():
    ranking = rank(life_data(np.random.default_rng(0).weibull(0.5, 200)))
    assert ranking.fits[0].family == "weibull"
    assert list(ranking.not_fitted) == ["normal"]
    assert [each.aicc for each in ranking.fits] == sorted(each.aicc for each in ranking.fits)


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (life_data([], [5, 6]), "no failures"),
        (life_data([5], [6, 7]), "only one failure"),
        (life_data([5, 5, 5]), "all failure times are equal"),
        (life_data([5, 0, 7]), "row 3 is a failure at time zero"),
    ],
)
def test_data_that_cannot_be_fitted_is_explained(data, message):
    with pytest.raises(engine.InputError, match=message):
        fit(data, "weibull")


def test_kaplan_meier_and_the_probability_plot():
    seen = survival_of(SAMPLE)
    close(seen.survival, stats.ecdf(CENSORED).sf.evaluate(seen.times / 1000), 1e-12)
    points = probability_plot(seen, fit(SAMPLE, "weibull")).lines[0]
    assert np.corrcoef(np.log(points.x), np.log(points.y))[0, 1] > 0.97


@pytest.mark.skipif(not PUBLIC.exists(), reason="the public data sets are not part of this repository")
def test_public_data_sets():
    for case in json.loads((PUBLIC / "index.json").read_text()):
        options = Options(failed=("1",) * ("1=failed" in case["columns"]))
        data = interpret(read_table((PUBLIC / case["file"]).read_bytes(), options), options)
        assert (data.failures, data.failures + data.suspensions) == (case["failures"], case["units"])
        w, ln, e = (fit(data, family) for family in ("weibull", "lognormal", "exponential"))
        ours = [w.distribution.shape, w.distribution.scale, w.log_likelihood, math.log(ln.distribution.median)]
        ours += [ln.distribution.sigma, ln.log_likelihood, 1 / e.distribution.rate]
        listed = [case["maximum_likelihood"][family] for family in ("weibull", "lognormal", "exponential")]
        close(ours, [value for each in listed for value in each.values()], 1e-5)


@pytest.mark.skipif(not PUBLIC.exists(), reason="the public data sets are not part of this repository")
def test_a_public_fleet_with_entry_ages():
    for case in json.loads((PUBLIC.parent / "fleet-data" / "index.json").read_text()):
        options = Options(failed=("1",))
        data = interpret(read_table((PUBLIC.parent / "fleet-data" / case["file"]).read_bytes(), options), options)
        found, expected = fit(data, "weibull").distribution, case["maximum_likelihood"]["weibull"]
        close([found.shape, found.scale], [expected["shape"], expected["scale"]], 1e-5)


def weibull_profile(data, shape):
    """For a given shape the best scale has a closed form."""
    t, n, failures = data.times, data.counts, data.failures
    exposure = n @ (t**shape - data.watched_from**shape)
    return failures * math.log(shape * failures / exposure) + (shape - 1) * (n * data.failed) @ np.log(t) - failures


@pytest.mark.parametrize(
    "data",
    [
        life_data([1.0, 1.4], [2, 3]),
        life_data([0.23, 0.41, 0.98, 1.5], [0.1, 0.7, 1.4, 2], [1, 1, 1, 1, 4000, 3000, 900, 60]),
        life_data(np.random.default_rng(1).weibull(2, 5000), np.linspace(0.1, 2, 3000)),
        life_data([0.5, 0.9, 1.2], np.random.default_rng(1).uniform(0.1, 2, 20_000)),
    ],
    ids=["two failures", "heavy censoring", "many rows", "many survivors"],
)
def test_the_shapes_interval_ends_where_the_profile_has_fallen_by_half_the_chi_square(data):
    found = fit(data, "weibull")
    drops = [found.log_likelihood - weibull_profile(data, end) for end in found.intervals["shape"]]
    close(drops, [stats.chi2.ppf(0.95, 1) / 2] * 2, 1e-3)


def test_the_scales_interval_against_a_search_over_shapes():
    data = life_data([0.23, 0.41, 0.98, 1.5], [0.1, 0.7, 1.4, 2], [1, 1, 1, 1, 4000, 3000, 900, 60])
    found, shapes = fit(data, "weibull"), np.geomspace(0.1, 10, 20_001)[:, None]
    for scale in found.intervals["scale"]:
        peer = stats.weibull_min(shapes, scale=scale)
        best = (np.where(data.failed, peer.logpdf(data.times), peer.logsf(data.times)) @ data.counts).max()
        close(found.log_likelihood - best, stats.chi2.ppf(0.95, 1) / 2, 1e-4)


@pytest.mark.parametrize(
    ("family", "peer"), [("weibull", stats.weibull_min), ("lognormal", stats.lognorm), ("gamma", stats.gamma)]
)
@pytest.mark.filterwarnings("ignore:divide by zero")  # in scipy's search
def test_intervals_of_failure_against_scipy(family, peer):
    lower, upper = np.array([0, 0, 0.5, 1, 1.2, 0.8, 2, 1.7]), np.array([0.6, 1, 1, 1.5, 1.2, 2, 2, 1.7])
    failed = np.arange(8) < 7
    data = LifeData(upper, failed, np.ones(8), list(range(8)), lower=lower)
    censored = stats.CensoredData.interval_censored(lower, np.where(failed, upper, np.inf))
    close(
        fit(data, family).distribution.cdf([0.5, 2]),
        peer(*peer.fit(censored, floc=0, optimizer=tight)).cdf([0.5, 2]),
        1e-5,
    )


def test_kaplan_meier_counts_a_unit_only_after_its_entry():
    data = LifeData(
        np.array([2.0, 4, 5, 6]),
        np.array([1, 1, 0, 1], bool),
        np.ones(4),
        [1, 2, 3, 4],
        entries=np.array([0, 1, 3, 4.0]),
    )
    close(survival_of(data).survival, [1 / 2, 1 / 4, 0], 1e-12)


def test_turnbull_pools_inspections_that_are_out_of_order():
    """With one look at each unit it is the isotonic regression of the shares found failed: 20%, 50% and 30%, 80%."""
    times, failed = np.tile([1.0, 2, 3, 4], 2), np.arange(8) < 4
    data = LifeData(
        times, failed, np.array([2.0, 5, 3, 8, 8, 5, 7, 2]), list(range(8)), lower=np.where(failed, 0, times)
    )
    seen = survival_of(data)
    close([seen.times, seen.survival], [[1, 2, 4], [0.8, 0.6, 0.2]], 1e-5)


def test_few_failures_get_the_weibull_unless_another_is_clearly_better():
    ranking = rank(life_data(1000 * np.sqrt(-np.log1p(-(np.arange(7) + 0.5) / 7))))
    assert (ranking.fits[0].family, ranking.recommended.family) == ("rayleigh", "weibull")
    assert ranking_finding(ranking).startswith("Weibull is recommended")
    assert rank(life_data([*np.linspace(10, 12, 16), 20, 60, 900])).recommended.family == "lognormal"


def test_one_inspection_cannot_show_a_shape():
    data = LifeData(
        np.array([100.0, 100]), np.array([True, False]), np.array([4.0, 16]), [2, 3], lower=np.array([0, 100.0])
    )
    (only,) = rank(data).fits
    close(only.distribution.rate, -math.log(0.8) / 100, 1e-6)
