"""Which method gives which figure. `solve`, `methods` and every what-if tool ask here, and nowhere else."""

import math
from collections.abc import Callable
from functools import partial

import numpy as np

from ..distributions.tabulated import tabulated
from ..errors import InputError, quoted, suggestion
from ..figure import Figure
from ..models import MODELS
from ..models.base.hybrid import Hybrid
from ..models.base.rare_events import Estimator
from ..models.base.simulation import Batch, Outcome
from ..models.base.solution import Solution
from ..numerics.arrays import limits_allowed
from ..numerics.lazy import lazy
from ..scenario import Scenario
from ..schema.measures import COMMON_MEASURES, COMPLEMENTS, FAILED_BY, MEASURES, METHODS, Question
from ..schema.parameters import Kind

SIMULATION = "simulation"


class Plan:
    """A `solution` gives every figure. Without one, a `hybrid` solves some parts and simulates the rest, by rare
    events if there is an `estimator`. Without either, the whole system is simulated. No figure is computed until it
    is asked for."""

    def __init__(self, scenario: Scenario, method: str | None = None, *, quick: bool = False) -> None:
        """`quick` is for a tool that solves many scenarios, and passes over the slowest exact methods."""
        self.scenario, self.model = scenario, MODELS[scenario.model]
        # A mixture of methods that a program has named may since have given way to a better one.
        mixture = (
            isinstance(method, str) and method.endswith(f"+{SIMULATION}") and set(method.split("+")) <= set(METHODS)
        )
        self.automatic = method is None or method == "auto" or (mixture and scenario.model == "system")
        self.solution: Solution | None = None
        self.hybrid: Hybrid | None = None
        self.estimator: Estimator | None = None
        self.warnings: list[str] = []
        self.methods: tuple[str, ...] = (SIMULATION,)
        if method == SIMULATION:
            return
        solvers = ((quick and self.model.quick_methods) or self.model.methods)(scenario.parameters)
        if isinstance(solvers, Hybrid):
            self.hybrid = solvers if solvers.method else None
            self.estimator = solvers.estimator(scenario.mission_time)
            self.warnings, solvers = solvers.warnings, {}
        mixed = self.estimator or self.hybrid
        self.methods = (*solvers, *([mixed.method] if mixed else []), SIMULATION)
        if not self.automatic and method not in self.methods:
            known = suggestion(None, ["auto", *self.methods])
            raise InputError(f"{quoted(method)} does not apply to this scenario; {known}", ("method",))
        if solvers:
            self.solution = solvers[self.methods[0] if self.automatic else str(method)](scenario.parameters)

    def solution_for(self, question: Question) -> Solution | None:
        """None where the answer has to be simulated, at least in part."""
        return self.hybrid.solution_for(question) if self.hybrid else self.solution

    def solved(self, measure: str) -> Figure | None:
        """The measure, if it needs no simulation. Raises LimitError if its solver runs out of budget."""
        solution = self.solution_for(MEASURES[measure].question)
        return solved_figure(solution, measure, self.scenario.mission_time) if solution else None

    @lazy
    def simulator(self) -> Callable[[Batch], Outcome]:
        if self.hybrid:
            return self.hybrid.simulate
        return partial(self.model.simulate, tabulated(self.scenario.parameters))


@limits_allowed
def solved_figure(solution: Solution, measure: str, mission_time: float) -> Figure:
    """One measure, at no more cost than it needs."""
    values = _values(solution, measure, mission_time)
    return figure_from(values, measure, solution)


@limits_allowed
def solved_figures(solution: Solution, question: Question, mission_time: float) -> dict[str, Figure]:
    """Those that every built system has for this question."""
    values: dict[str, float] = {}
    if question is Question.FIRST_FAILURE:
        values["mttf"] = solution.mttf()  # first: its samples speed up the quantiles
        *lives, low, high = solution.time_at(-np.log1p(-np.array([*FAILED_BY.values(), 0.25, 0.75]))).tolist()
        values |= dict(zip(FAILED_BY, lives, strict=True)) | {"iqr": high - low}
    for name in COMMON_MEASURES[question]:
        if name not in values:
            values |= _values(solution, name, mission_time)
    return {name: figure_from(values, name, solution) for name in COMMON_MEASURES[question]}


def figure_from(values: dict[str, float], measure: str, solution: Solution) -> Figure:
    """A chance near 1 is taken from its complement, which has the digits."""
    floor = solution.floor if MEASURES[measure].kind is Kind.PROBABILITY else 0.0
    rest = values.get(COMPLEMENTS.get(measure, ""), math.nan)
    error = solution.errors.get(measure, solution.error)
    if rest < 0.5:
        return Figure.solved(rest, error, floor).complement()
    return Figure.solved(values[measure], error, floor)


def _values(solution: Solution, measure: str, mission_time: float) -> dict[str, float]:
    """The measure, and its complement if it has one. NaN where it does not exist for this system."""
    mission = np.array([mission_time])
    if measure in ("mission_reliability", "mission_unreliability"):
        life = solution.life(mission)
        return {
            "mission_reliability": float(life.reliability[0]),
            "mission_unreliability": float(life.unreliability[0]),
        }
    if measure == "mission_availability":
        curves = solution.availability(mission)
        return {measure: math.nan} | {f"mission_{name}": float(curve[0]) for name, curve in curves.items()}
    if measure == "mttf":
        return {measure: solution.mttf()}
    if measure in FAILED_BY:
        return {measure: float(solution.time_at(-np.log1p([-FAILED_BY[measure]]))[0])}
    if measure == "iqr":
        return {measure: float(np.diff(solution.time_at(-np.log([0.75, 0.25])))[0])}
    own = {**solution.mission_measures(mission_time), **solution.own_measures()}
    return {measure: math.nan} | {name: own[name]() for name in (measure, COMPLEMENTS.get(measure, "")) if name in own}


def solved_life(scenario: Scenario, method: str | None, level: float) -> Figure:
    """When the cumulative hazard reaches a level. It solves afresh, so that a result need not keep a
    solver's matrices alive, and shares nothing between threads."""
    solution = Plan(scenario, method).solution_for(Question.FIRST_FAILURE)
    if solution is None:
        return Figure.unknown()
    return Figure.solved(float(solution.time_at(np.array([level]))[0]), solution.error)
