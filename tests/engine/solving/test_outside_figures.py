"""The figures of other tools and of IEC 61508 that docs/validation.md sets beside ours."""

import json
import math

import pytest

import engine
from tests.support import ROOT

PLANTS = {case["name"]: case for case in json.loads((ROOT / "tests" / "data" / "plants.json").read_text("utf-8"))}


def long_run(name):
    return engine.solve(engine.parse_scenario(PLANTS[name]["scenario"]), [1]).measures["steady_unavailability"]


@pytest.mark.parametrize("name", [name for name, case in PLANTS.items() if "outside" in case])
def test_an_outside_figure_is_matched(name):
    outside = PLANTS[name]["outside"]
    assert long_run(name) == pytest.approx(outside["steady_unavailability"], rel=outside["rtol"])


def simplified(channels=1, needed=1, beta=0.0, rate=5e-6, repair=8, found=((1, 8760),)):
    """IEC 61508-6, Annex B. `found` has each share of the failures, and the interval of the test that finds it."""

    def down(turn):
        return sum(share * (interval / (turn + 1) + repair) for share, interval in found)

    failures = channels - needed + 1
    alone = math.prod((1 - beta) * rate * down(turn) for turn in range(1, failures + 1))
    return math.perm(channels, failures) * alone + beta * rate * down(1)


@pytest.mark.parametrize(
    ("name", "inputs"),
    [
        ("one tested channel", {}),
        ("1oo2 with beta", {"channels": 2, "beta": 0.1}),
        ("2oo3 with beta", {"channels": 3, "needed": 2, "beta": 0.1}),
        ("2oo3 with diagnostics", {"channels": 3, "needed": 2, "found": ((0.4, 8760), (0.6, 0))}),
        (
            "1oo2, a partial test yearly and a full one in ten",
            {"channels": 2, "beta": 0.1, "found": ((0.9, 8760), (0.1, 87600))},
        ),
        ("1oo2, staggered", {"channels": 2, "beta": 0.1}),
        ("a test that takes the unit out", {"rate": 2e-5, "found": ((1, 720),)}),
        ("slow repair, frequent tests", {"rate": 7e-4, "repair": 2500, "found": ((1, 120),)}),
    ],
)
def test_the_docs_say_how_far_off_the_simplified_formula_is(name, inputs):
    exact, formula = long_run(name), simplified(**inputs)
    cells = f"| {exact:#.4g} | {formula:#.4g} | {formula / exact - 1:+.1%} |".replace("-", "−")
    assert cells in (ROOT / "docs" / "validation.md").read_text("utf-8")
