"""Each paper's studies, redrawn with our solvers, and its printed figures beside ours."""

from collections.abc import Mapping
from types import MappingProxyType

from . import aging_standby, k_out_of_n, series_coverage, shared_spare, switch_reboot
from .paper import Paper

PAPERS: Mapping[str, Paper] = MappingProxyType(
    {
        "shared_spare": shared_spare.PAPER,
        "series_coverage": series_coverage.PAPER,
        "k_out_of_n": k_out_of_n.PAPER,
        "switch_reboot": switch_reboot.PAPER,
        "aging_standby": aging_standby.PAPER,
    }
)
