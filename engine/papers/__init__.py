"""Each paper's studies, redrawn with our solvers, and its printed figures beside ours."""

from collections.abc import Mapping
from types import MappingProxyType

from . import series_coverage, shared_spare
from .paper import Paper

PAPERS: Mapping[str, Paper] = MappingProxyType(
    {
        "shared_spare": shared_spare.PAPER,
        "series_coverage": series_coverage.PAPER,
    }
)
