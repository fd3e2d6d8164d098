"""Shorthand for scenarios, and checks that several test files share."""

import json
from pathlib import Path

import numpy as np
import pytest

import engine
from engine.analysis.inputs import parameters_of, usual_range
from engine.models import MODELS
from engine.numerics.renewal.regenerative import Process
from engine.papers.lessons import baseline_of, scenario_of
from engine.schema.measures import FAILED_BY

ROOT = Path(__file__).resolve().parents[1]
DATA = ROOT / "tests" / "data"


def reference_cases():
    cases = [
        case for name in ("models", "systems", "plants") for case in json.loads((DATA / f"{name}.json").read_text())
    ]
    return [pytest.param(case, id=case["name"]) for case in cases]


def scenario(model, mission_time, **parameters):
    return engine.parse_scenario({"format": 1, "model": model, "mission_time": mission_time, "parameters": parameters})


def varied(example, mission_time=None, **parameters):
    changes = {("parameters", name): value for name, value in parameters.items()}
    return engine.example(example).changed(changes | ({("mission_time",): mission_time} if mission_time else {}))


def before_and_after(model):
    """A baseline and a scenario that differs from it: those of the model's first lesson, if it has one."""
    if lessons := MODELS[model].lessons:
        return baseline_of(lessons[0]), scenario_of(lessons[0])
    before = engine.example(MODELS[model].examples[0].key)
    first = parameters_of(before)[0]
    return before, before.changed({first.path: usual_range(first, before.mission_time)[1]})


def exponential(rate):
    return {"family": "exponential", "rate": rate}


def weibull(scale, shape):
    return {"family": "weibull", "scale": scale, "shape": shape}


def gamma(shape, scale):
    return {"family": "gamma", "shape": shape, "scale": scale}


def lognormal(median, sigma):
    return {"family": "lognormal", "median": median, "sigma": sigma}


def normal(mean, sd):
    return {"family": "normal", "mean": mean, "sd": sd}


def rayleigh(scale):
    return {"family": "rayleigh", "scale": scale}


def fixed(value):
    return {"family": "deterministic", "value": value}


def competing(*modes):
    return {"family": "competing", "modes": list(modes)}


def mixture(weights, *parts):
    return {"family": "mixture", "parts": list(parts), "weights": weights}


def close(actual, expected, rtol, atol=0):
    np.testing.assert_allclose(np.array(actual, float), np.array(expected, float), rtol, atol, equal_nan=False)


def assert_simulation_agrees(case, runs=100_000, times=None):
    """Every measure, curve and state, within 4.5 standard errors."""
    times = engine.solve(case).times[[10, 40, 100, 250]] if times is None else times
    solved = engine.solve(case, times)
    simulated = engine.solve(case, times, "simulation", runs, seed=11)
    assert not solved.standard_errors
    for name, value in simulated.measures.items():
        if value is not None and name in FAILED_BY and MODELS[case.model].tests(case.parameters):
            # Such a life is a staircase, on which only the share that has failed has a normal error.
            before, after = engine.solve(case, [value * (1 - 1e-3), value * (1 + 1e-3)]).curves["unreliability"]
            error = np.sqrt(FAILED_BY[name] * (1 - FAILED_BY[name]) / runs)
            assert (before if value else 0) - 4.5 * error <= FAILED_BY[name] <= after + 4.5 * error, name
        elif value is not None and name in solved.measures:
            solver_error = 1e-9 * abs(value) + 1e-12
            assert abs(value - solved.measures[name]) <= 4.5 * simulated.standard_errors[name] + solver_error, name
    groups = [
        (solved.states, simulated.states),
        (solved.curves, {n: c for n, c in simulated.curves.items() if n in simulated.intervals}),
    ]
    for exact, counted in groups + [(solved.parts[name], part) for name, part in simulated.parts.items()]:
        for name, share in counted.items():
            error = np.sqrt((exact[name] * (1 - exact[name]) + 2 / runs) / runs)
            assert (np.abs(share - exact[name]) <= 4.5 * error).all(), name
    return simulated


def fault(name):
    """A scenario that once got a wrong answer."""
    return engine.read_scenario((DATA / "faults" / f"{name}.json").read_text())


def one_crew(failure_rates, repair):
    """A process whose state is the number of failed units."""
    rates = np.diag(failure_rates, 1).astype(float)
    runs_on = np.triu(rates > 0) & (np.arange(len(rates)) > 0)[:, None]
    return Process(rates, dict.fromkeys(range(1, len(rates)), repair), np.eye(len(rates), k=-1), runs_on)


def thorough(cases):
    """The slowest cases of a test, which only `make thorough` runs."""
    return [pytest.param(*(each if isinstance(each, tuple) else [each]), marks=pytest.mark.thorough) for each in cases]
