"""Inverting a cumulative hazard: Newton's method on log H against log t, kept inside a bracket.

On those axes a Weibull life is a straight line and most others are nearly so.
"""

from collections.abc import Callable

import numpy as np

from .arrays import Floats

Hazards = Callable[[Floats], tuple[Floats, Floats]]


def invert_hazard(hazards: Hazards, targets: Floats, grid: Floats, levels: Floats, rtol: float) -> Floats:
    """Times at which H reaches `targets`, shape (n,). `levels` is H on `grid`, which brackets them."""
    levels = np.maximum.accumulate(levels)
    above = np.clip(np.searchsorted(levels, targets), 1, len(grid) - 1)
    low, high = grid[above - 1], grid[above]
    share = np.log(targets / levels[above - 1]) / np.log(levels[above] / levels[above - 1])
    times = low * (high / low) ** np.where((share > 0) & (share <= 1), share, 0.5)
    found, todo = times.copy(), np.arange(len(targets))
    for attempt in range(120):
        level, hazard = hazards(times)
        early = level < targets
        low, high = np.where(early, times, low), np.where(early, high, times)
        step = np.log(targets / level) * level / (times * hazard)
        newton = times * np.exp(step)
        close = (np.abs(step) < rtol) & (np.abs(level / targets - 1) < 1e-4)
        # Newton can cycle around a bend; bisecting now and then bounds the work.
        trusted = close | ((newton > low) & (newton < high) & (attempt % 4 != 3))
        times = np.where(trusted, newton, np.sqrt(low) * np.sqrt(high))
        found[todo] = times
        going = ~close & (high > low * (1 + 1e-15))
        if not going.any():
            break
        todo, times, targets, low, high = todo[going], times[going], targets[going], low[going], high[going]
    return found
