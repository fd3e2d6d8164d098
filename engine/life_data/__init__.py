"""Reading field data, and fitting distributions to it."""

from .fitting.bounds import LifeBound, StartChance
from .fitting.fits import FAMILIES, Fit, Ranking, fit, fitted, rank
from .reading.interpretation import interpret
from .reading.options import Options, Question
from .reading.table import DataTable, read_table
from .records import Demands, LifeData

__all__ = [
    "FAMILIES",
    "DataTable",
    "Demands",
    "Fit",
    "LifeBound",
    "LifeData",
    "Options",
    "Question",
    "Ranking",
    "StartChance",
    "fit",
    "fitted",
    "interpret",
    "rank",
    "read_table",
]
