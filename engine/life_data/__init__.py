"""Reading field data, and fitting distributions to it."""

from .fitting.fits import FAMILIES, Fit, Ranking, fit, rank
from .reading.columns import LifeData, interpret
from .reading.options import Options, Question
from .reading.table import DataTable, read_table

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
