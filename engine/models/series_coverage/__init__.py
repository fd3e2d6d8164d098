"""Standby pairs in series, with imperfect coverage (Anita and Firdose)."""

from ..base.model import Model
from .examples import EXAMPLES
from .lessons import LESSONS
from .parameters import SeriesCoverage
from .simulator import simulate
from .solver import SeriesSolution

MODEL = Model(
    key="series_coverage",
    title="Pairs in series",
    summary="A chain of pairs, each an active unit with its own spare; one unnoticed failure stops it all.",
    parameters=SeriesCoverage,
    methods=lambda _: {SeriesSolution.method: SeriesSolution},
    simulate=simulate,
    examples=EXAMPLES,
    lessons=LESSONS,
)
