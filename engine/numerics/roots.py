"""Inverting a cumulative hazard: Newton's method on ln H against ln t, kept inside a bracket.

On those axes a Weibull life is a straight line and most others are nearly so. The slope, t·h / H, comes
with H at no cost. The safeguard is bisection, as in `rtsafe` (Press et al., Numerical Recipes, §9.4).

scipy's `optimize.elementwise.find_root` finds the same roots but cannot use the slope. It takes 5 to 7
evaluations where this takes 2 or 3, and about 4 times as long, for quantiles and for random draws alike.
"""

from collections.abc import Callable

import numpy as np

from .arrays import Floats

Hazards = Callable[[Floats], tuple[Floats, Floats]]  # times to (H, h)

_MOST_STEPS = 120
_BISECT_EVERY = 4  # Newton can cycle around a bend; bisecting now and then bounds the work
_LEVEL_TOLERANCE = 1e-4  # where H is very steep, a short step alone does not show that the root is near
_CLOSED_BRACKET = 1e-15  # relative: a few floats wide, as at a jump of H
_SECTION_TOLERANCE = 5e-10
_EVEN, _CLOSE = np.arange(1, 32) / 32, np.outer([-1, 1], 10.0 ** -np.arange(2, 8)).ravel()


def invert_hazard(hazards: Hazards, targets: Floats, grid: Floats, levels: Floats, rtol: float) -> Floats:
    """Times at which H reaches `targets`, shape (n,). `levels` is H on `grid`, which brackets them."""
    levels = np.maximum.accumulate(levels)
    above = np.clip(np.searchsorted(levels, targets), 1, len(grid) - 1)
    low, high = grid[above - 1], grid[above]
    share = np.log(targets / levels[above - 1]) / np.log(levels[above] / levels[above - 1])
    times = low * (high / low) ** np.where((share > 0) & (share <= 1), share, 0.5)
    found, todo = times.copy(), np.arange(len(targets))
    for attempt in range(_MOST_STEPS):
        level, hazard = hazards(times)
        early = level < targets
        low, high = np.where(early, times, low), np.where(early, high, times)
        step = np.log(targets / level) * level / (times * hazard)
        newton = times * np.exp(step)
        close = (np.abs(step) < rtol) & (np.abs(level / targets - 1) < _LEVEL_TOLERANCE)
        bisecting = (attempt + 1) % _BISECT_EVERY == 0
        trusted = close if bisecting else close | ((newton > low) & (newton < high))
        times = np.where(trusted, newton, np.sqrt(low) * np.sqrt(high))
        found[todo] = times
        going = ~close & (high > low * (1 + _CLOSED_BRACKET))
        if not going.any():
            break
        todo, times, targets, low, high = todo[going], times[going], targets[going], low[going], high[going]
    return found


def invert_by_sections(hazards: Hazards, targets: Floats, grid: Floats, levels: Floats) -> Floats:
    """The same for an H with steps and ripples, whose slope says little about where the root is."""
    levels = np.maximum.accumulate(levels)
    above, rows = np.clip(np.searchsorted(levels, targets), 1, len(grid) - 1), np.arange(len(targets))
    low, high, before, after = grid[above - 1], grid[above], levels[above - 1], levels[above]
    while (high > low * (1 + _SECTION_TOLERANCE)).any():
        # Even sections are sure to narrow it. More, close around the chord's root, finish a smooth stretch at once.
        chord = np.nan_to_num((targets - before) / (after - before))[:, None]
        shares = np.sort(np.hstack([np.tile(_EVEN, (len(rows), 1)), np.clip(chord + _CLOSE, 0, 1)]))
        times = np.column_stack([low, low[:, None] + (high - low)[:, None] * shares, high])
        found = np.column_stack([before, hazards(times[:, 1:-1].ravel())[0].reshape(len(rows), -1), after])
        early = (found[:, 1:-1] < targets[:, None]).sum(axis=1)
        low, high, before, after = (
            times[rows, early],
            times[rows, early + 1],
            found[rows, early],
            found[rows, early + 1],
        )
    return np.asarray(high)
