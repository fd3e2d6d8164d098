"""A spare that waits, ages, and takes over. The aging modes mean the same in every model.

After standby time s a spare starts work at age v(s): s under `full` aging, 0 under `none`, and
under `partial` the age at which work would have used up as much hazard, H(v) = H_standby(s).
"""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from ...distributions import Family
from ...numerics.arrays import HUGE, TINY, Floats, weighted
from ...numerics.integration.convolution import Side, convolve
from ...numerics.integration.exponentials import both_phases_over, decay_between
from ...numerics.integration.quadrature import UNDERFLOW
from ...numerics.lifetime import MEDIAN_MARK
from ...schema.parameters import Choice, Quantity, probability

_NEGLIGIBLE = 1e-13  # the share of an integral that may be left out at each end
_LEAST_CHANCE = 1e-100  # of a call; the error of a smaller one is measured in absolute terms


def aging_mode(group: str = "") -> Choice:
    return Choice(
        "Aging in standby",
        "How old the spare is when it starts work. Full: as old as the system. Partial: as worn as its "
        "time in standby has made it. None: as good as new. An exponential life at work ignores it.",
        (("full", "Full"), ("partial", "Partial"), ("none", "None")),
        group=group,
    )


def dormancy_factor(group: str = "") -> Quantity:
    text = "The spare's hazard in standby, as a share of its hazard at work: 0 is cold, 1 is hot."
    return probability("Dormancy", "α", text, group=group)


@dataclass(frozen=True)
class Spare:
    """In standby its hazard is `factor` times that of `waiting`."""

    life: Family
    waiting: Family
    factor: float
    aging: str

    def standby_hazards(self, waited: Floats) -> tuple[Floats, Floats]:
        cumulative, hazard = self.waiting.hazards(waited)
        return weighted(self.factor, cumulative), weighted(self.factor, hazard)

    def wear(self, waited: Floats) -> Floats:
        """The cumulative hazard of standby."""
        return self.factor * self.waiting.cumulative_hazard(waited) if self.factor else np.zeros_like(waited)

    def standby_failure(self, since: Floats, draws: Floats) -> Floats:
        """When a spare that waits from `since` would fail, from standard exponential draws."""
        if not self.factor:
            return np.full_like(draws, np.inf)
        return self.waiting.next_event(since, draws / self.factor)

    def age(self, waited: Floats, wear: Floats | None = None) -> Floats:
        """v(s). Pass the `wear` at s if it is at hand."""
        if self.aging == "full":
            return waited
        if self.aging == "none" or not self.factor:
            return np.zeros_like(waited)
        wear = self.wear(waited) if wear is None else wear
        if self.waiting == self.life:
            # Long before a narrow life ends, H underflows to 0, but v(s) is all but s.
            return np.where(wear > TINY, self.life.time_at(wear), waited)
        return self.life.time_at(wear)

    def hazards_at_work(self, waited: Floats, worked: Floats) -> tuple[Floats, Floats]:
        """The cumulative hazard of standby and work together, and the hazard at the end of them."""
        wear = self.wear(waited)
        used, hazard = self.life.hazards(self.age(waited, wear) + worked)
        if self.aging == "full":
            used = wear + np.maximum(used - self.life.cumulative_hazard(waited), 0)
        elif self.aging == "none":
            used = wear + used
        return np.fmin(used, np.inf), hazard  # ∞ − ∞ is a spare long past its life

    def constant_rates(self) -> tuple[float, float] | None:
        """The hazards at work and in standby, if neither changes."""
        working = self.life.constant_rate()
        waiting = self.waiting.constant_rate() if self.factor else 0.0
        if working is None or waiting is None:
            return None
        return working, self.factor * waiting


@dataclass(frozen=True)
class Takeover:
    """At each time, the chances that the spare has been called for and is `working`, or is `lost`
    (it failed, before the call or since); and the density of its `failing` at work."""

    working: Floats
    lost: Floats
    failing: Floats
    error: float = 0.0


def takeovers(lives: Sequence[Family], spare: Spare, times: Floats) -> list[Takeover]:
    """For each of these lives, as if its end alone called the spare."""
    call_rates, rates = [life.constant_rate() or 0.0 for life in lives], spare.constant_rates()
    if all(call_rates) and rates is not None:
        return [_at_constant_rates(call_rate, *rates, times) for call_rate in call_rates]
    called = [life.cdf(times) for life in lives]
    earliest = np.min([life.time_at(_NEGLIGIBLE * chance) for life, chance in zip(lives, called, strict=True)], axis=0)
    calls = Side(earliest, np.vstack([life.landmarks() for life in lives]))
    integrals = takeover_integrals([life.density for life in lives], calls, spare, times)
    found = []
    for chance, (working, failing, lost) in zip(called, integrals, strict=True):
        # The two chances must add up to the chance of a call, which is known exactly.
        error = np.abs(working + lost - chance) / (chance + _LEAST_CHANCE)
        found.append(Takeover(working, lost, failing, float(error.max())))
    return found


def takeover_integrals(
    densities: Sequence[Callable[[Floats], Floats]],
    calls: Side,
    spare: Spare,
    times: Floats,
    with_lost: bool = True,
    floor: float = UNDERFLOW,
) -> Floats:
    """working(t) = ∫₀ᵗ g(x) · R_standby(x) · R(v(x) + t − x) / R(v(x)) dx, failing(t) and lost(t),
    for each density g of calls; shape (densities, 3 or 2, times)."""

    def integrand(waited: Floats, worked: Floats) -> Iterator[Floats]:
        used, hazard = spare.hazards_at_work(waited, worked)
        alive = np.exp(-used)
        fates = [alive, alive * np.minimum(hazard, HUGE)]
        if with_lost:
            fates.append(-np.expm1(-used))
        for density in densities:
            called = density(waited)
            yield from (called * fate for fate in fates)

    marks = spare.life.landmarks()
    soonest = spare.life.time_at(_NEGLIGIBLE * spare.life.cdf(times))
    shortest_scale = np.minimum(times, marks[:, MEDIAN_MARK].min())
    waiting = Side(calls.least, np.vstack([calls.marks, spare.waiting.landmarks()]))
    working = Side(np.minimum(soonest, _NEGLIGIBLE * shortest_scale), marks)
    integrals, _ = convolve(integrand, times, waiting, working, floor)
    return np.where(times > 0, integrals, 0.0).reshape(len(densities), -1, len(times))


def _at_constant_rates(call_rate: float, at_work: float, in_standby: float, times: Floats) -> Takeover:
    either = call_rate + in_standby
    working = call_rate * decay_between(either, at_work, times)
    lost = call_rate * both_phases_over(either, at_work, times)
    lost += in_standby * both_phases_over(either, call_rate, times)
    return Takeover(working, lost / either, at_work * working)
