"""Reading field data, and fitting distributions to it."""

from .columns import LifeData, interpret
from .fitting import FAMILIES, Fit, Ranking, fit, rank
from .options import Options, Question
from .table import DataTable, read_table

__all__ = [
    "FAMILIES",
    "DataTable",
    "Fit",
    "LifeData",
    "Options",
    "Question",
    "Ranking",
    "fit",
    "interpret",
    "rank",
    "read_table",
]
