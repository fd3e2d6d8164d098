"""The public names, with all that they can need imported. A late import is not safe beside other threads."""

from importlib import import_module

from .errors import InputError, LimitError
from .formats.files import read_scenario
from .models import MODELS
from .result import Result
from .scenario import Scenario, example, examples, parse_scenario
from .solving.solver import methods, solve
from .studies.findings import Findings, GoalFindings
from .studies.fitting import FitResult, fit
from .studies.running import goal_seek, run_study, sensitivity, sweep, uncertainty

__all__ = [
    "Findings",
    "FitResult",
    "GoalFindings",
    "InputError",
    "LimitError",
    "Result",
    "Scenario",
    "example",
    "examples",
    "fit",
    "goal_seek",
    "methods",
    "parse_scenario",
    "read_scenario",
    "run_study",
    "sensitivity",
    "solve",
    "sweep",
    "uncertainty",
]

for _name in (*(f".models.{model}" for model in MODELS), ".formats.galileo.reading"):
    import_module(_name, __package__)
for _name in ("special", "linalg", "optimize", "sparse.linalg", "sparse.csgraph"):
    import_module(f"scipy.{_name}")
