"""One measure of one scenario, at no more cost than that measure needs."""

import math

import numpy as np

from .errors import InputError, quoted, suggestion
from .measures import FAILED_BY, MEASURES
from .models import MODELS
from .models.simulation import Blender
from .models.solution import Solution
from .numerics.arrays import limits_allowed
from .scenario import Scenario


def blender_of(scenario: Scenario) -> Blender | None:
    mixed = MODELS[scenario.model].mixed
    return mixed(scenario.parameters) if mixed else None


def solution_of(scenario: Scenario, measure: str) -> Solution | None:
    """A lazy solution that gives this measure by the best deterministic method, if there is one."""
    if solver := next(iter(MODELS[scenario.model].solvers(scenario.parameters).values()), None):
        return solver(scenario.parameters)
    blender = None if "availability" in measure else blender_of(scenario)
    return blender.first_failure() if blender else None


@limits_allowed
def measure_of(solution: Solution, name: str, mission_time: float) -> float:
    """NaN where the measure does not exist for this system."""
    if name not in MEASURES:
        raise InputError(f"unknown measure {quoted(name)}; {suggestion(name, MEASURES)}")
    mission = np.array([mission_time])
    if name in ("mission_reliability", "mission_unreliability"):
        return float(getattr(solution.life(mission), name.removeprefix("mission_"))[0])
    if name.startswith("mission_"):
        return float(solution.snapshot(mission).curves.get(name.removeprefix("mission_"), [math.nan])[0])
    if name == "mttf":
        return solution.mttf()
    if name in FAILED_BY:
        return float(solution.time_at(-np.log1p([-FAILED_BY[name]]))[0])
    if name == "iqr":
        return float(np.diff(solution.time_at(-np.log([0.75, 0.25])))[0])
    return solution.own_measures().get(name, lambda: math.nan)()


def exact_measure(scenario: Scenario, name: str) -> float:
    """By the best deterministic method; NaN where there is none."""
    solution = solution_of(scenario, name)
    return measure_of(solution, name, scenario.mission_time) if solution else math.nan


def life_at(scenario: Scenario, method: str, level: float) -> float:
    """When the cumulative hazard reaches a level. It solves afresh, so that a result need not keep a
    solver's matrices alive, and shares nothing between threads."""
    solver = MODELS[scenario.model].solvers(scenario.parameters).get(method)
    solution = solver(scenario.parameters) if solver else solution_of(scenario, "mttf")
    return float(solution.time_at(np.array([level]))[0]) if solution else math.nan
