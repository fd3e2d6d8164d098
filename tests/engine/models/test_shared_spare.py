import mpmath as mp
import pytest

import engine
from tests import oracles
from tests.support import (
    assert_simulation_agrees,
    close,
    competing,
    exponential,
    gamma,
    lognormal,
    mixture,
    normal,
    rayleigh,
    varied,
    weibull,
)

NEVER = dict.fromkeys("cde", exponential(1e-30))
PERFECT = {"kind": "perfect"}


@pytest.mark.slow
@pytest.mark.parametrize("aging", ["full", "none", "partial"])
@pytest.mark.parametrize(("shape", "t"), [(0.5, 1e-12), (0.5, 900), (2.5, 0.1), (2.5, 2500)])
def test_against_mpmath_from_tiny_unreliability_to_tiny_reliability(aging, shape, t):
    a, b, s = weibull(1200, shape), weibull(900, 3), weibull(1500, shape)
    case = varied("shared-spare", a=a, b=b, s=s, dormancy=0.3, aging=aging, coverage=PERFECT, **NEVER)
    with mp.workdps(32):
        r_a, r_b = oracles.survival(a, t), oracles.survival(b, t)
        j_a, j_b = (oracles.weibull_takeover(unit, s, 0.3, aging, t) for unit in (a, b))
        expected = r_a * r_b + r_b * j_a + r_a * j_b
        result = engine.solve(case, [t])
        close(result.curves["reliability"], [expected], 1e-8)
        close(result.curves["unreliability"], [1 - expected], 1e-8)


@pytest.mark.parametrize("rate", [1e-4, 1e-4 * (1 + 1e-11), 3e-4])
def test_the_closed_form_matches_quadrature_at_and_near_its_zero_denominator(rate):
    times = [1e-5, 800, 40_000]
    closed = engine.solve(varied("shared-spare", a=exponential(rate), coverage=PERFECT, **NEVER), times)
    disguised = mixture([1], exponential(rate))
    integrated = engine.solve(varied("shared-spare", a=disguised, coverage=PERFECT, **NEVER), times)
    assert (closed.method, integrated.method) == ("closed_form", "quadrature")
    for name, curve in closed.curves.items():
        close(integrated.curves[name], curve, 1e-9)


def test_a_cold_spare_adds_its_mean_life_however_narrow_or_heavy_tailed():
    for a, s, mean in [
        (normal(1000, 0.5), normal(300, 0.1), 1300),
        (lognormal(10, 3), weibull(10, 0.2), 10 * mp.exp(4.5) + 1200),
    ]:
        case = varied(
            "shared-spare", a=a, s=s, b=exponential(1e-30), dormancy=0, aging="none", coverage=PERFECT, **NEVER
        )
        close(engine.solve(case).measures["mttf"], mean, 1e-8)


@pytest.mark.slow
@pytest.mark.parametrize("aging", ["full", "none", "partial"])
def test_simulation_agrees_for_every_family(aging):
    case = varied(
        "shared-spare-pumps",
        a=gamma(0.6, 4000),
        b=mixture([0.2, 0.8], normal(500, 20), rayleigh(2500)),
        s=competing(weibull(9000, 0.5), lognormal(1500, 0.4)),
        dormancy=0.4,
        aging=aging,
        mission_time=900,
    )
    assert_simulation_agrees(case)
