"""Monte Carlo estimates and their errors, in memory that does not grow with the number of runs.

Proportions follow Agresti and Coull (1998) and Clopper and Pearson (1934), ratios the delta method, and
quantiles the order statistics. scipy's `binomtest` takes one count at a time, and its `ecdf`,
`quantile_test` and `bootstrap` need the whole sample.
"""

import math

import numpy as np
import scipy

from ..arrays import EARLIEST, Floats, Ints

Z95 = 1.959963984540054  # standard errors on each side of a 95% interval
_LOWER, _UPPER = 0.025, 0.975  # its ends, as quantiles
_HAZARD_WINDOW = 0.1  # on each side of a time, as a share of it or of the interquartile range
_CROWDED = 0.002  # a share of the lives in one bin, past which they may all be one instant
_FEWEST_FAILURES = 10  # in a window; fewer give only noise
_BUCKETS = 16_384  # many more than a grid has times, so that most buckets hold none
_DROPPED_BITS = 42  # leaves 1024 bins to each doubling of time


def proportion_error(share: Floats, runs: int) -> Floats:
    """The standard error of a proportion, by Agresti and Coull: it is not 0 when nothing was seen."""
    padded = (share * runs + 2) / (runs + 4)
    return np.sqrt(padded * (1 - padded) / runs)


def proportion_interval(share: Floats, runs: int) -> tuple[Floats, Floats]:
    """The 95% interval of Clopper and Pearson."""
    seen = np.round(share * runs)
    low = scipy.special.betaincinv(np.maximum(seen, 1), runs - seen + 1, _LOWER)
    high = scipy.special.betaincinv(seen + 1, np.maximum(runs - seen, 1), _UPPER)
    return np.where(seen == 0, 0.0, low), np.where(seen == runs, 1.0, high)


def positive_interval(value: float, error: float) -> tuple[float, float]:
    """The 95% interval of a sum of positive terms, from the gamma distribution with its mean and variance, after
    Fay and Feuer (1997). It reaches further up than down where a few terms make up most of the sum."""
    events = (value / error) ** 2
    low, high = scipy.special.gammaincinv([events, events + 1], [_LOWER, _UPPER]) * value / events
    return float(low), float(high)


class Ratio:
    """Estimates E[x] / E[y] from independent pairs; with y = 1, a mean."""

    def __init__(self) -> None:
        self._count = 0
        self._first = math.nan  # sums are taken around a first estimate, to keep their digits
        self._sums = np.zeros(5)

    def add(self, x: Floats, y: Floats) -> None:
        if not self._count:
            self._first = x.sum() / y.sum()
        rest = x - self._first * y
        self._count += len(x)
        self._sums += [rest.sum(), y.sum(), (rest * rest).sum(), (rest * y).sum(), (y * y).sum()]

    def estimate(self) -> tuple[float, float]:
        """The ratio and its standard error."""
        rest, y, rest_rest, rest_y, y_y = self._sums
        shift = rest / y
        scatter = max(rest_rest - 2 * shift * rest_y + shift**2 * y_y, 0)
        error = math.sqrt(scatter * self._count / (self._count - 1)) / y if self._count > 1 else math.nan
        return float(self._first + shift), float(error)


class LifeHistogram:
    """Counts lives in bins at most 0.1% wide. An infinite life is one that was not seen to end."""

    def __init__(self) -> None:
        self.runs = 0
        self._first = 0
        self._counts = np.zeros(0, dtype=np.intp)
        self._instants: dict[int, float] = {}  # by bin: a time at which many fail at once, as when a test begins

    def add(self, lives: Floats) -> None:
        self.runs += len(lives)
        # The leading bits of a positive float rise with it, and so number bins of nearly equal ratio.
        bins = np.abs(lives[np.isfinite(lives)]).view(np.int64) >> _DROPPED_BITS
        if not len(bins):
            return
        if not len(self._counts):
            self._first = int(bins.min())
        first = min(int(bins.min()), self._first)
        shift = self._first - first
        counts = np.bincount(bins - first, minlength=shift + len(self._counts))
        self._note_instants(lives, counts, first)
        counts[shift : shift + len(self._counts)] += self._counts
        self._first, self._counts = first, counts

    def _note_instants(self, lives: Floats, counts: Ints, first: int) -> None:
        crowded = np.flatnonzero(counts > max(_CROWDED * len(lives), _FEWEST_FAILURES))
        if len(crowded):
            ordered, starts = np.sort(lives), (np.cumsum(counts) - counts)[crowded]
            early, late = ordered[starts + counts[crowded] // 4], ordered[starts + 3 * counts[crowded] // 4]
            at_once = late <= early * (1 + 1e-12)
            self._instants.update(zip((crowded[at_once] + first).tolist(), early[at_once].tolist(), strict=True))

    def _steps(self) -> tuple[Floats, Floats]:
        """Corners of the piecewise linear count of failures against time."""
        filled = np.flatnonzero(self._counts)
        edges = ((filled[:, None] + np.array([0, 1]) + self._first) << _DROPPED_BITS).view(np.float64)
        edges[np.searchsorted(filled + self._first, list(self._instants))] = np.array([*self._instants.values()])[
            :, None
        ]
        total = np.cumsum(self._counts[filled])
        return np.append(0.0, edges), np.append(0.0, np.stack([total - self._counts[filled], total], axis=1))

    def quantile(self, share: float) -> tuple[float, float]:
        """The time by which this share has failed, and its standard error; NaN if too few did."""
        times, failed = self._steps()
        wanted, spread = share * self.runs, math.sqrt(share * (1 - share) * self.runs)
        if wanted < 2 * spread or wanted + 2 * spread > failed[-1]:
            return math.nan, math.nan
        low, middle, high = np.interp(wanted + spread * np.array([-2, 0, 2]), failed, times)
        return float(middle), float(high - low) / 4

    def quantile_interval(self, share: float) -> tuple[float, float]:
        """Its 95% interval, from the order statistics. An end that lies among the unended lives is infinite."""
        times, failed = self._steps()
        spread = 2 * math.sqrt(share * (1 - share) * self.runs)
        low, high = np.interp(share * self.runs + spread * np.array([-1, 1]), failed, times, right=math.inf)
        return float(low), float(high)

    def mean_until(self, end: float) -> tuple[float, float]:
        """The mean of the lives, each cut off at `end`, and its standard error."""
        times, failed = self._steps()
        lives = np.minimum(np.append(times[:-1], math.inf), end)
        shares = np.diff(failed, append=self.runs) / self.runs
        mean = float(shares @ lives)
        # As if two more lives had ended at once, which keeps the error above 0.
        return mean, math.sqrt((shares @ (lives - mean) ** 2 + 2 * mean**2 / self.runs) / self.runs)

    def hazard(self, times: Floats, known_until: float) -> tuple[Floats, Floats]:
        """The mean hazard in a window around each time, and its error; NaN under ten failures."""
        corners, failed = self._steps()
        spread = self.quantile(0.75)[0] - self.quantile(0.25)[0]
        half = _HAZARD_WINDOW * np.fmin(times, spread)
        start, end = times - half, np.minimum(times + half, known_until)
        before, after = (self.runs - np.interp(edge, corners, failed) for edge in (start, end))
        deaths = before - after
        hazard = np.where((deaths >= _FEWEST_FAILURES) & (after > 0), np.log(before / after) / (end - start), np.nan)
        return hazard, hazard / np.sqrt(deaths)


class TimeGrid:
    """Ascending times, with a look-up table that places most events faster than a search would."""

    def __init__(self, times: Floats) -> None:
        self.times = times
        self._scale = 2.0 ** math.floor(math.log2(_BUCKETS / max(times[-1], EARLIEST)))  # so that scaling is exact
        slots = np.searchsorted(times, np.arange(_BUCKETS + 3) / self._scale)
        self._table = np.where(slots[:-1] == slots[1:], slots[:-1], -1).astype(np.int32)

    def slots(self, events: Floats) -> Ints:
        """For each event, the first time that is not before it; one past the end if there is none."""
        slots = self._table.take(np.fmin(events * self._scale, _BUCKETS + 1).astype(np.intp)).astype(np.intp)
        unsure = (slots < 0).nonzero()[0]
        slots[unsure] = np.searchsorted(self.times, events[unsure])
        return slots

    def count(self, events: Floats) -> Floats:
        """How many of the events have happened by each time."""
        return np.cumsum(np.bincount(self.slots(events), minlength=len(self.times) + 1)[:-1], dtype=float)
