"""The survival curve with no family assumed: Kaplan and Meier's with late entry, or Turnbull's (1976).

scipy's `ecdf` has neither late entry nor intervals.
"""

from dataclasses import dataclass

import numpy as np

from ...numerics.arrays import Floats, Ints, limits_allowed
from ..records import LifeData

_MOST_AGES = 200  # with more, Turnbull's bounds are widened to so many
_MOST_ROUNDS, _SETTLED = 4000, 1e-8
_LEAST_STEP = 1e-5  # of the survival; a smaller one is on its way to 0


@dataclass(frozen=True)
class Survival:
    """Just after each of the `times`, for a unit that has reached the age `since`.
    `variance` is Greenwood's, of the logarithm; Turnbull's estimate has none."""

    name: str
    times: Floats
    survival: Floats
    variance: Floats | None
    since: float


@limits_allowed
def survival_of(data: LifeData) -> Survival:
    since = float(data.watched_from[data.counts > 0].min())
    return _turnbull(data, since) if data.inexact.any() else _kaplan_meier(data, since)


def _at_or_after(places: Ints, counts: Floats, size: int) -> Floats:
    return np.cumsum(np.bincount(places, counts, size + 1)[::-1], dtype=float)[::-1][:size]


def _kaplan_meier(data: LifeData, since: float) -> Survival:
    times, which = np.unique(data.times, return_inverse=True)
    deaths = np.bincount(which, data.counts * data.failed)
    # A unit is at risk after its entry; or at it, if it failed just then.
    first = np.minimum(np.searchsorted(times, data.watched_from, "right"), np.where(data.failed, which, which + 1))
    not_yet = np.append(_at_or_after(first, data.counts, len(times) + 1)[1:], 0)[: len(times)]
    at_risk = _at_or_after(which, data.counts, len(times)) - not_yet
    times, at_risk, deaths = times[deaths > 0], at_risk[deaths > 0], deaths[deaths > 0]
    variance = np.cumsum(deaths / (at_risk * (at_risk - deaths)))
    return Survival("Kaplan–Meier", times, np.cumprod(1 - deaths / at_risk, dtype=float), variance, since)


def _turnbull(data: LifeData, since: float) -> Survival:
    """By expectation and maximisation of the hazard in each cell. Cell j ends at age j, and the last has no end."""
    ages = np.unique(np.concatenate([data.times, data.last_good, data.watched_from]))
    if len(ages) > _MOST_AGES:
        ages = ages[np.linspace(0, len(ages) - 1, _MOST_AGES).round().astype(int)]
    size = len(ages) + 1
    last = np.where(data.failed, np.searchsorted(ages, data.times), size - 1)
    first = np.minimum(np.searchsorted(ages, data.last_good, "right"), last)
    entered = np.minimum(np.searchsorted(ages, data.watched_from, "right"), first)
    not_yet = _at_or_after(entered, data.counts, size + 1)[1:]
    pairs, which = np.unique(first * size + last, return_inverse=True)
    (first, last), counts = np.divmod(pairs, size), np.bincount(which, data.counts)
    masses = np.full(size, 1 / size)
    for _ in range(_MOST_ROUNDS):
        later = np.append(np.cumsum(masses[::-1])[::-1], 0)
        weights = counts / np.maximum(later[first] - later[last + 1], 1e-300)
        ends = np.bincount(first, weights, size + 1) - np.bincount(last + 1, weights, size + 1)
        deaths = masses * np.maximum(np.cumsum(ends)[:size], 0)
        at_risk = np.cumsum(deaths[::-1])[::-1] - not_yet
        hazards = np.clip(np.where(at_risk > 1e-12, deaths / at_risk, 0), 0, 1 - 1e-12)
        survival = np.cumprod(1 - hazards, dtype=float)
        before, masses = masses, hazards * np.append(1, survival[:-1])
        if np.abs(masses - before).max() < _SETTLED:
            break
    steps = masses[:-1] > _LEAST_STEP * masses[:-1].max()
    return Survival("Turnbull", ages[steps], survival[:-1][steps], None, since)
