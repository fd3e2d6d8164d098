"""The Standby Lab engine. The names listed here are its public surface; the modules are not."""

from .errors import InputError, LimitError
from .formats.files import read_scenario
from .result import Result
from .scenario import Scenario, example, examples, parse_scenario
from .solving.solver import methods, solve

__all__ = [
    "InputError",
    "LimitError",
    "Result",
    "Scenario",
    "example",
    "examples",
    "methods",
    "parse_scenario",
    "read_scenario",
    "solve",
]
