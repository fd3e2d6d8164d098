"""What causes the downtime, how often to test, and the other tools on real standby equipment."""

import math

import numpy as np
import pytest

import engine
from engine.analysis.downtime import MEASURE, downtime_causes
from engine.analysis.evaluator import Evaluator
from engine.analysis.goal_seek import goal_seek
from engine.analysis.inputs import inputs_of
from engine.analysis.proof_tests import STAGGERED, TOGETHER, Costs, interval_study, rounds_of
from engine.analysis.sensitivity import tornado
from engine.analysis.system_studies import importance, spares_study, with_spares
from engine.presentation.downtime import combinations_finding, culprits_text, kinds_finding
from engine.presentation.proof_tests import interval_finding
from engine.presentation.wording import Wording
from tests.random_plants import random_plant
from tests.support import close, exponential, lognormal, scenario, weibull

PLANT_EXAMPLES = ["system-diesels", "system-fire-pump", "system-valves", "system-trip"]


def causes(case, **options):
    found = downtime_causes(Evaluator(case, MEASURE, **options))
    return found, {culprits_text(culprits): share for culprits, share in found.combinations.shares.items()}


def channels(count, needs=1, rate=1e-6, mission_time=876_000, **test):
    unit = {"life": exponential(rate), "repair": exponential(1e3), "hidden": 1, "tests": [{"interval": 1000, **test}]}
    names = [f"C{n}" for n in range(count)]
    units = [{"name": name, **unit} for name in names]
    return scenario("system", mission_time, units=units, structure={"needs": needs, "of": names})


def studied(case, low, high, costs=None, measure="steady_unavailability"):
    return interval_study(Evaluator(case, measure), rounds_of(case.parameters)[0], low, high, costs)


def test_the_combinations_of_independent_units_are_products():
    """Repairs are so quick beside the mission that each unit is down for its long-run share of it."""
    down = {"A": 1e-3, "B": 0.02, "C": 0.1}
    units = [{"name": n, "life": exponential(q / (1 - q)), "repair": exponential(1)} for n, q in down.items()]
    structure = {"needs": "all", "of": ["A", {"needs": 1, "of": ["B", "C"]}]}
    found, shares = causes(scenario("system", 1e8, units=units, structure=structure))
    a, b, c = down.values()
    total = 1 - (1 - a) * (1 - b * c)
    assert list(shares)[:2] == ["B + C", "A"]
    close([shares["B + C"].value, shares["A"].value], [(1 - a) * b * c / total, a * (1 - b) * (1 - c) / total], 1e-6)
    assert "“B + C”" in combinations_finding(found)


def test_a_tests_own_outages_are_told_from_what_it_finds():
    """Down for 2 h in each 1,000 for the test, and for half the interval after each failure."""
    case = channels(1, duration=2)
    for life in (exponential(1e-6), weibull(1e6, 1 + 1e-9)):
        found, shares = causes(case.changed({("parameters", "units", 0, "life"): life}))
        close([shares["C0 (on test)"].value, shares["C0"].value], [0.8, 0.2], 2e-3)
        close([found.kinds[name].value for name in ("Time out for tests", "Failures going unseen")], [0.8, 0.2], 5e-3)
    assert kinds_finding(found).startswith("Without “Time out for tests”, 80.0%")


@pytest.mark.slow
@pytest.mark.parametrize("seed", [2, 3, 4, 5, 6, 16, 17, 18, 21, 29])
def test_simulated_causes_agree_with_solved_ones(seed):
    exact, exact_shares = causes(random_plant(seed))
    rough, rough_shares = causes(random_plant(seed), method="simulation", runs=4000)
    pairs = [(share, rough_shares[name]) for name, share in exact_shares.items() if share.value > 0.05]
    pairs += [(share, rough.kinds[name]) for name, share in exact.kinds.items()]
    assert len(pairs) >= 4
    for solved, simulated in pairs:
        close(simulated.part, solved.part, 0, 4 * simulated.error)


def test_a_simulation_that_saw_no_downtime_names_no_cause():
    unit = {"life": weibull(1e7, 2), "repair": lognormal(1, 0.5)}
    units, positions = [{"name": name, **unit} for name in "AB"], [{"name": "P", "units": ["A", "B"]}]
    found, shares = causes(
        scenario("system", 100, units=units, positions=positions, structure="P"), method="simulation"
    )
    assert not shares
    assert "too little downtime" in combinations_finding(found)


def test_the_best_interval_balances_test_outages_against_hidden_time():
    study = studied(channels(1, duration=2), 100, 20_000)
    best = study.schedules[study.ranking.best]
    close(best.interval, math.sqrt(2 * 2 / 1e-6), 0.06)
    assert "the best interval tried is 2000 h." in interval_finding(Wording(MEASURE, "h"), study)


def test_the_best_interval_balances_cost_against_hidden_time():
    study = studied(channels(1), 100, 100_000, Costs(test=10, gain=1e6))
    close(study.schedules[study.ranking.best].interval, math.sqrt(2 * 10 * 876_000 / (1e6 * 1e-6)), 0.06)


def test_free_tests_have_no_optimum_and_staggering_gains_three_eighths():
    """A 1oo2 is down for (λT)²/3 of the time if tested together, and for 5(λT)²/24 if staggered."""
    study = studied(channels(2), 100, 10_000)
    now = {each.arrangement: each.figure.value for each in study.schedules if each.interval == 1000}
    close([now[TOGETHER], now[STAGGERED]], [1e-6 / 3, 5e-6 / 24], 2e-3)
    finding = interval_finding(Wording(MEASURE, "h"), study)
    assert "a shorter one may be better still" in finding
    assert "staggered tests are better" in finding


def test_other_rounds_of_tests_keep_a_short_common_cycle():
    case = engine.example("system-valves")
    assert all(not each.figure.above > 1e-8 * each.figure.value for each in studied(case, 300, 30_000).schedules)


@pytest.mark.parametrize("name", PLANT_EXAMPLES)
def test_every_input_of_a_plant_can_be_swung(name):
    case = engine.example(name)
    swings = [
        each for ideal in (False, True) for each in tornado(Evaluator(case, MEASURE), together=False, ideal=ideal)
    ]
    assert {swing.number.path for swing in swings} >= {path for path, each in inputs_of(case).items() if each.value} - {
        ("mission_time",)
    }
    for swing in swings:
        assert any(change is not None and change.is_known for change in swing.changes), swing.number.label


def test_goal_seek_moves_a_whole_round_of_tests():
    case = channels(2)
    interval = inputs_of(case)["parameters", "units", 0, "tests", 0, "interval"]
    assert "C0 and C1" in interval.label
    close(goal_seek(Evaluator(case, "steady_unavailability"), interval, 1e-6 / 12).value, 500, 5e-3)


def test_a_perfect_unit_starts_and_escapes_its_beta_factor():
    case = engine.example("system-diesels").changed(
        {("parameters", "units", n, "tests", 0, "duration"): 0 for n in (1, 2)}
    )
    evaluator = Evaluator(case, MEASURE)
    close([change.value for change in importance(evaluator).changes], np.full(3, -evaluator.at().figure.value), 1e-8)


def test_a_spare_train_is_copied_whole():
    case = engine.example("system-fire-pump").with_parameters(
        trains=[{"name": "Pump set", "needs": 1, "of": ["Fire pump"]}],
        positions=[{"name": "Fire water", "units": ["Town main", "Pump set"], "switch_back": True}],
        teams=[{"name": "Fitters", "units": ["Fire pump"], "crews": 1}],
    )
    more = case.with_parameters(**with_spares(case.parameters, "Fire water", 2)).parameters
    assert more.positions[0].units == ("Town main", "Pump set", "Extra spare 1")
    assert (more.trains[1].of, more.teams[0].units) == (("Fire pump 2",), ("Fire pump", "Fire pump 2"))
    figures = spares_study(Evaluator(case, "steady_unavailability"), "Fire water", 1).figures
    close(figures[0].value, 1e-4 / (1e-4 + 0.125), 1e-10)


def test_the_causes_of_a_cut_chain_have_names():
    units = [{"name": f"U{n}", "life": exponential(1e-5 * (1 + n)), "repair": exponential(1)} for n in range(12)]
    pairs = [{"needs": 1, "of": [f"U{n}", f"U{n + 1}"]} for n in range(0, 12, 2)]
    found, shares = causes(scenario("system", 1e4, units=units, structure={"needs": 6, "of": pairs}, crews=3))
    assert not found.total.simulated
    share = shares["U10 + U11"]
    close(share.value, 11 * 12 / sum(n * (n + 1) for n in range(1, 12, 2)), 1e-3, 4 * share.error)


def test_the_causes_of_counted_units_name_none_of_them():
    assert list(
        causes(channels(20, needs=18, rate=1e-5).changed({("parameters", "units", n, "hidden"): 0 for n in range(20)}))[
            1
        ]
    ) == ["too many of C0, C1, C2 and 17 more"]
