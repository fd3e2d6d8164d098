"""Field records, once they are understood."""

from dataclasses import dataclass

import numpy as np

from ..numerics.arrays import Bools, Floats


@dataclass(frozen=True, eq=False)
class LifeData:
    """A row stands for `counts` units that had failed by its time, or were still working then.

    A failure came after its `lower` age; where that is its time, or there are none, it is exact. The units were watched
    from their `entries`, or from new. `unit` is that of the times, or "".
    """

    times: Floats
    failed: Bools
    counts: Floats
    rows: list[int]
    notes: tuple[str, ...] = ()
    lower: Floats | None = None
    entries: Floats | None = None
    unit: str = ""
    warnings: tuple[str, ...] = ()
    are_totals: bool = False  # then the lives are made up, and tell only a constant rate

    @property
    def failures(self) -> int:
        return int(self.counts[self.failed].sum())

    @property
    def suspensions(self) -> int:
        return int(self.counts[~self.failed].sum())

    @property
    def watched_from(self) -> Floats:
        return np.zeros_like(self.times) if self.entries is None else self.entries

    @property
    def last_good(self) -> Floats:
        """The last age at which each was known to work."""
        return self.times if self.lower is None else np.maximum(self.lower, self.watched_from)

    @property
    def inexact(self) -> Bools:
        return self.failed & (self.last_good < self.times)


@dataclass(frozen=True, eq=False)
class Demands:
    """So many failures to start in so many demands, for each row."""

    failed: Floats
    asked: Floats
    notes: tuple[str, ...] = ()

    @property
    def failures(self) -> int:
        return int(self.failed.sum())

    @property
    def demands(self) -> int:
        return int(self.asked.sum())
