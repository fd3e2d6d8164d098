"""Every tool's conclusion against the exact one.

Random exponential systems, from everyday to all but never failing, are solved exactly and then simulated: wholly,
or with only some parts disguised as non-exponential. A conclusion may be "cannot tell", but hardly ever wrong.
"""

from collections import Counter

import numpy as np
import pytest

import engine
from engine.analysis.comparison import change_in, most_reliable
from engine.analysis.evaluator import Evaluator
from engine.analysis.goal_seek import goal_seek
from engine.analysis.inputs import input_at, spaced
from engine.analysis.sensitivity import best_step, derivatives, steepest, tornado
from engine.analysis.sweeps import sweep
from engine.analysis.system_studies import importance, spares_study
from engine.analysis.uncertainty import ErrorFactor, propagate
from engine.models.base import simulation
from engine.models.system.simulation import long_run
from engine.result import figure_of
from tests.support import exponential, mixture, scenario

pytestmark = pytest.mark.thorough

RUNS = 1000
RATE = ("parameters", "units", 0, "life", "rate")
MEASURES = ("mission_unreliability", "mission_reliability", "mttf", "steady_unavailability", "b10")


def random_system(rng, measure):
    """A standby pair, in series or in parallel with a third unit; and the same with the pair disguised."""
    # Lives are followed to their end, so those systems are kept from cycling for ever.
    rate = 10 ** rng.uniform(-2.5 if measure.startswith("mission_") else -1, 0.2)
    repaired = measure.startswith("steady_") or rng.random() < 0.5
    units = [
        {
            "name": name,
            "life": exponential(rate * rng.uniform(0.5, 2)),
            "dormancy": rng.choice([0, 0.3, 1]),
            "repair": exponential(rng.uniform(0.3, 1)) if repaired else None,
        }
        for name in "ABC"
    ]
    if not measure.startswith("steady_"):  # a slow unit would need a long warm-up
        units[2]["life"]["rate"] *= 10 ** rng.uniform(-2, 0)
    positions = [{"name": "P", "units": ["A", "B"], "switch_failure": rng.choice([0, 1e-4, 0.05])}]
    structure = {"needs": "all" if repaired else int(rng.integers(1, 3)), "of": ["P", "C"]}
    case = scenario("system", 1, units=units, positions=positions, structure=structure)
    # A cause that all but never strikes keeps the pair from quadrature.
    cause = [{"rate": 1e-30, "units": ["A", "B"]}]
    case = case.with_parameters(common_causes=cause)
    return case, case.changed({("parameters", "units", 1, "life"): mixture([1], units[1]["life"])})


class Score:
    def __init__(self):
        self.claims, self.wrong = Counter(), []

    def claim(self, tool, holds):
        self.claims[tool] += 1
        if not holds:
            self.wrong.append(tool)

    def sign(self, tool, found, truth):
        if found is not None and found.sign:
            self.claim(tool, found.sign * truth.part > 0)

    def ranking(self, tool, found, truth, count):
        if len(found.contenders) < count:
            self.claim(tool, not set(found.contenders).isdisjoint(truth.contenders))


def hold_tools(score, rough, exact, rng):
    case, sense = exact.scenario, exact.sense
    rate, now = input_at(case, RATE), exact.at().figure
    factor = 10 ** rng.uniform(-0.7, 0.7)
    target = 1 - min((1 - now.value) * factor, 0.99) if exact.measure == "mission_reliability" else now.value * factor
    target = min(target, 0.99) if exact.measure.endswith("unreliability") or "steady" in exact.measure else target

    def meets(value):
        return exact.at({RATE: value}).figure.meets(target, sense)

    goal = goal_seek(rough, rate, target)
    if goal.met_now is not None:
        score.claim("goal seek", goal.met_now == meets(rate.value))
        for end in (goal.span.low, goal.span.high):
            score.claim("goal seek", goal.met_now == meets(end))
    if goal.reached is not None:
        score.claim("goal seek", meets(goal.value) if goal.reached else not goal_seek(exact, rate, target).reached)

    def in_order(studies):
        return sorted(studies, key=lambda each: str(each.number.path).replace("'parts', 0, ", ""))

    def without_weights(studies):
        return in_order(each for each in studies if "weights" not in each.number.path)

    found, truth = without_weights(tornado(rough, together=False)), in_order(tornado(exact, together=False))
    (steps, ranking), (true_steps, true_ranking) = best_step(found, sense), best_step(truth, sense)
    for step, true_step in zip(steps, true_steps, strict=True):
        score.sign("tornado", step.change, true_step.change)
    if ranking:
        score.ranking("tornado", ranking, true_ranking, len(steps))

    found, truth = without_weights(derivatives(rough)), in_order(derivatives(exact))
    for slope, true_slope in zip(found, truth, strict=True):
        score.sign("derivatives", slope.derivative, true_slope.derivative)
    if ranking := steepest(found)[1]:
        score.ranking("derivatives", ranking, steepest(truth)[1], len(found))

    axis = rate, spaced(rate, rate.value / 4, rate.value * 4, 5)
    score.ranking("sweep", sweep(rough, axis).ranking, sweep(exact, axis).ranking, 5)
    score.ranking("spares", spares_study(rough, "P", 2).ranking, spares_study(exact, "P", 2).ranking, 3)

    found, truth = importance(rough), importance(exact)
    score.ranking("importance", found.ranking, truth.ranking, 3)
    for change, true_change in zip(found.changes, truth.changes, strict=True):
        score.sign("importance", change, true_change)

    found, truth = (propagate(each, [ErrorFactor(rate, 3)], np.ones(1), 8) for each in (rough, exact))
    for verdict, true_verdict in zip(found.verdicts(target, sense), truth.verdicts(target, sense), strict=True):
        if verdict is not None:
            score.claim("uncertainty", verdict == true_verdict)


def hold_comparison(score, cases, method, measure, seed):
    pairs = [(case, case.changed({RATE: 2 * input_at(case, RATE).value})) for case in cases]
    truth = [engine.solve(case, [1]) for case in pairs[0]]
    found = [engine.solve(case, [1], method, RUNS, seed) for case in pairs[1]]
    score.ranking("comparison", most_reliable(found), most_reliable(truth), 2)
    score.sign("comparison", change_in(measure, *found), change_in(measure, *truth))
    return [
        figure.low <= figure_of(truth[0], name).value <= figure.high
        for name in truth[0].measures
        if (figure := figure_of(found[0], name)).simulated and figure.is_known
    ]


@pytest.mark.parametrize("method", ["auto", "simulation"], ids=["partly solved", "wholly simulated"])
def test_conclusions_from_simulation_hardly_ever_contradict_the_exact_ones(method, monkeypatch):
    # Smaller budgets are quicker, and leave more figures as bounds.
    monkeypatch.setattr(simulation, "MOST_ROUNDS", 500)
    monkeypatch.setattr(long_run, "MOST_EVENTS", 500)
    rng, score, covered = np.random.default_rng(11), Score(), []
    for seed, measure in enumerate([*MEASURES, *MEASURES[:2] * 4]):
        case, disguised = random_system(rng, measure)
        rough = case if method == "simulation" else disguised
        exact = Evaluator(case, measure)
        assert not exact.simulates()
        evaluator = Evaluator(rough, measure, method=method, runs=RUNS, seed=seed)
        assert evaluator.simulates()
        hold_tools(score, evaluator, exact, rng)
        covered += hold_comparison(score, (case, rough), method, measure, seed)
    print(dict(score.claims), score.wrong, np.mean(covered), len(covered))
    assert len(score.claims) == 8
    assert min(score.claims.values()) >= 4
    # A conclusion takes three standard errors, which chance gives about once in 500 times.
    assert len(score.wrong) <= 0.005 * score.claims.total(), score.wrong
    assert np.mean(covered) > 0.9
