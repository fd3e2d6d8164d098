"""The mean and the quantiles of a life whose cumulative hazard is estimated on a grid, in the rows of `replicates`."""

from dataclasses import dataclass

import numpy as np

from ..arrays import Floats

SPENT = 30.0  # a cumulative hazard past which nothing adds to the mean


@dataclass(frozen=True)
class EstimatedLife:
    """`levels` is (rows, times), and is taken to be straight between the ascending `times`, which start at 0."""

    times: Floats
    levels: Floats

    def mean(self) -> Floats:
        """Of the life cut off at the last time."""
        rises = np.maximum(np.diff(self.levels), 1e-300)
        return np.asarray((np.exp(-self.levels[:, :-1]) * -np.expm1(-rises) / rises) @ np.diff(self.times))

    def time_at(self, level: float) -> Floats:
        """NaN in a row that does not get there."""
        after = (self.levels < level).sum(axis=1).clip(1, len(self.times) - 1)
        low, high = (self.levels[np.arange(len(after)), each] for each in (after - 1, after))
        times = self.times[after - 1] + np.diff(self.times)[after - 1] * (level - low) / (high - low)
        return np.where(high >= level, times, np.nan)
