"""Each paper's studies, redrawn with our solvers, and its printed figures beside ours; and the lessons."""

from collections.abc import Mapping
from importlib import import_module
from importlib.util import find_spec
from types import MappingProxyType

from ..models import MODELS
from .paper import Paper

# A model has a paper if a module here has its name.
PAPERS: Mapping[str, Paper] = MappingProxyType(
    {name: import_module(f".{name}", __name__).PAPER for name in MODELS if find_spec(f".{name}", __name__)}
)
