import numpy as np
import pytest
from scipy import stats

import engine
from engine.analysis.evaluator import Evaluator
from engine.analysis.inputs import input_at
from engine.analysis.uncertainty import Correlated, ErrorFactor, Range, propagate
from engine.presentation.uncertainty import spread_finding
from engine.presentation.wording import Wording
from tests.support import close, fault

CASE = engine.example("shared-spare")
RATE_C, RATE_D = (input_at(CASE, ("parameters", unit, "rate")) for unit in "cd")
COVERAGE = input_at(CASE, ("parameters", "coverage", "c"))
OTHERS = 0.756067598 * np.exp(0.08)  # the reliability without unit C


def spread(*doubts):
    return propagate(Evaluator(CASE, "mission_reliability"), doubts, np.array([800.0]), 1024)


def test_an_error_factor_sets_the_5th_and_95th_percentiles():
    found = spread(ErrorFactor(RATE_C, 3))
    close(np.ravel([found.band[0], found.band[2]]), OTHERS * np.exp(-0.08 * np.array([3, 1 / 3])), 2e-3)
    limit = -np.log(0.7 / OTHERS) / 800
    close(
        found.chance_of(0.7, 1).value, stats.lognorm(np.log(3) / stats.norm.ppf(0.95), scale=1e-4).cdf(limit), 0, 2e-3
    )


@pytest.mark.slow
def test_a_range_is_even_and_the_driver_is_named():
    close(spread(Range(COVERAGE, 0.7, 1)).chance_of(0.756067598, 1).value, 0.5, 0, 2e-3)
    found = spread(Range(COVERAGE, 0.84, 0.86), ErrorFactor(RATE_C, 3))
    assert found.shares[RATE_C.label] > 0.95 > 0.05 > found.shares[COVERAGE.label]
    assert "“Life of C: rate” drives" in spread_finding(Wording("mission_reliability", "h"), found, 0.7)


def test_correlated_inputs_keep_their_covariance():
    covariance = ((0.04, -0.03), (-0.03, 0.09))
    scores = np.random.default_rng(0).standard_normal((200_000, 2))
    values = Correlated("fit", (RATE_C, RATE_D), covariance, (True, True)).values(scores)
    close(np.cov(np.log(values).T), covariance, 0.02)


@pytest.mark.parametrize(
    ("doubt", "message"),
    [
        (Range(COVERAGE, 0.5, 1.2), "from 0 to 1"),
        (Range(COVERAGE, 0.9, 0.8), "low end"),
        (ErrorFactor(RATE_C, 0.5), "above 1"),
    ],
)
def test_bad_doubts_are_named(doubt, message):
    with pytest.raises(engine.InputError, match=message):
        spread(doubt)


@pytest.mark.slow
@pytest.mark.usefixtures("plain_only")
def test_samples_that_saw_no_failure_do_not_meet_a_rare_target():
    case, words = fault("goal-false-met"), Wording("mission_unreliability", "h")
    doubts = [ErrorFactor(input_at(case, ("parameters", "units", n, "life", "rate")), 3) for n in (0, 1)]
    found = propagate(Evaluator(case, words.measure, runs=4000), doubts[:1], np.array([8760.0]), 64)
    chance = found.chance_of(1e-5, -1)
    assert chance.is_bound
    assert chance.low < 0.01 < chance.high  # the truth is Φ(−1.645 · ln 4.8 / ln 3)
    assert "cannot tell the chance of meeting" in spread_finding(words, found, 1e-5)
    assert not propagate(Evaluator(case, words.measure, runs=4000), doubts, np.array([8760.0]), 64).shares
