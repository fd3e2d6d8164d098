"""Down time and outages of independent blocks in series, of which some are simulated.

The system is up while every block is, and a block's outage is the system's if all the others are up. The blocks'
errors are independent. Over the mission this is done in short bins, since blocks age together.
"""

import math
from collections.abc import Mapping, Sequence

import numpy as np

from ...numerics.arrays import Floats
from .decomposition import Split
from .simulation.simulator import BINS

Estimate = tuple[float, float]  # a value and its standard error
_FEW = 4  # events; a block that saw fewer may hide one that would change its total
_UNKNOWN = math.nan, math.nan


def in_mission(
    split: Split,
    mission_time: float,
    runs: int,
    bins: Sequence[Mapping[str, Floats]],
    own: Sequence[Mapping[str, Estimate]],
) -> dict[str, Estimate]:
    """`bins` has the sums over all runs for each simulated block, and `own` its measures."""
    width = mission_time / BINS
    blocks = [(each["down"] / (runs * width), each["outages"] / runs) for each in bins]
    if split.exact:
        down, outages = split.totals.in_mission(np.linspace(0, mission_time, BINS + 1)[1:])
        blocks.append((down / width, outages))
    down, outages = in_series(blocks)
    values = {"mean_unavailability": float(down.mean()), "expected_outages": float(outages.sum())}
    doubt = joint_doubt(split, [float(share.mean()) for share, _ in blocks])

    def error(name: str) -> float:
        errors = [
            e if value**2 > _FEW * e**2 else math.hypot(e, math.sqrt(2) / runs) for value, e in (o[name] for o in own)
        ]
        return math.hypot(*errors, doubt * values[name])

    return {name: (value, error(name)) for name, value in values.items()}


def in_long_run(split: Split, own: Sequence[Mapping[str, Estimate]]) -> dict[str, Estimate]:
    downs, frequencies = (
        [each.get(name, _UNKNOWN) for each in own] for name in ("steady_unavailability", "outage_frequency")
    )
    if not all(value > 0 for value, _ in downs):  # no down time seen is no estimate
        downs = frequencies = [_UNKNOWN]
    blocks = [(np.array([down]), np.array([often])) for (down, _), (often, _) in zip(downs, frequencies, strict=True)]
    drift = 0.0
    if split.exact:
        solved = split.totals.long_run()
        blocks.append((np.array([solved.unavailability]), np.array([solved.frequency])))
        drift = solved.error
    down, frequency = (np.float64(each[0]) for each in in_series(blocks))
    doubt = drift + joint_doubt(split, [float(share[0]) for share, _ in blocks])
    down_error = math.hypot(*(error for _, error in downs), doubt * down)
    frequency_error = math.hypot(*(error for _, error in frequencies), doubt * frequency)
    # The two rise and fall together, so this overstates the error of their ratio.
    length_error = down / frequency * math.hypot(down_error / down, frequency_error / frequency)
    return {
        "steady_availability": (float(1 - down), down_error),
        "steady_unavailability": (float(down), down_error),
        "outage_frequency": (float(frequency), frequency_error),
        "mean_outage": (float(down / frequency), float(length_error)),
    }


def in_series(blocks: Sequence[tuple[Floats, Floats]]) -> tuple[Floats, Floats]:
    """From each block's share of time down and its outages, those of the system."""
    down, outages = np.zeros((2, 1))
    for own_down, own_outages in blocks:
        outages = outages * (1 - own_down) + own_outages * (1 - down)
        down = down + own_down * (1 - down)
    return down, outages


def joint_doubt(split: Split, shares: Sequence[float]) -> float:
    """The relative error from tested blocks being down at the same point of their cycles, which averages hide."""
    tested = [part.layout.tested for part in split.simulated]
    if split.exact:
        tested.append(any(part.layout.tested for part in split.exact))
    own = sorted(share for share, is_tested in zip(shares, tested, strict=False) if is_tested)
    return sum(own[:-1])
