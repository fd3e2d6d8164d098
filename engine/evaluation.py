"""One measure of one scenario, at no more cost than that measure needs."""

import math

import numpy as np

from .errors import InputError, quoted, suggestion
from .measures import FAILED_BY, MEASURES
from .models.solution import Solution
from .numerics.arrays import limits_allowed
from .scenario import Scenario
from .solver import solution_of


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
    solution = solution_of(scenario)
    return measure_of(solution, name, scenario.mission_time) if solution else math.nan
