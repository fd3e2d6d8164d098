"""Choosing and checking the times at which curves are given."""

import math

import numpy as np
from numpy.typing import ArrayLike

from ..errors import InputError, LimitError
from ..numerics.arrays import Floats

POINTS = 400
MOST_TIMES = 20_000
LATEST_TIME = 1e100


def chosen_times(mission: float, median: float, nearly_all: float, repaired: bool) -> Floats:
    """From 0 until 99% have failed (`nearly_all`), and past the mission, which is one of the times."""
    end = np.fmin(nearly_all, 30 * median)  # a heavy tail would squeeze the drop against the axis
    if not end < (100 * mission if repaired else LATEST_TIME):
        end = 10 * mission  # with repair, the whole life can be aeons
    return times_until(rounded_up(max(float(end), 1.1 * mission)), mission)


def times_until(end: float, mission: float) -> Floats:
    times = np.linspace(0, end, POINTS)
    if mission < end:
        times[np.clip(round(mission / end * (POINTS - 1)), 1, POINTS - 2)] = mission
    return times


def rounded_up(value: float) -> float:
    decade = 10.0 ** math.floor(math.log10(value))
    return next(step * decade for step in (1, 1.2, 1.5, 2, 2.5, 3, 4, 5, 6, 8, 10, 12) if step * decade >= value)


def checked_times(times: ArrayLike) -> Floats:
    try:
        values = np.array(times, dtype=float, ndmin=1)
    except (TypeError, ValueError, OverflowError):
        raise InputError("must be a list of numbers", ("times",)) from None
    if values.ndim != 1 or not len(values):
        raise InputError("must be a list of one or more numbers", ("times",))
    if len(values) > MOST_TIMES:
        raise LimitError(f"at most {MOST_TIMES:,} times can be asked for, not {len(values):,}", ("times",))
    if not (valid := (values >= 0) & (values <= LATEST_TIME)).all():
        raise InputError(f"each must be from 0 to {LATEST_TIME:g}, not {values[~valid][0]:g}", ("times",))
    return np.asarray(values + 0.0)


def log_times_until(end: float, mission: float) -> Floats:
    """For a logarithmic axis: from well before the mission or the end, whichever is first."""
    return np.union1d(np.geomspace(min(end / 10, mission) / 100, end, POINTS // 2), [min(mission, end)])
