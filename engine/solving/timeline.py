"""Choosing and checking the times at which curves are given."""

import math

import numpy as np
from numpy.typing import ArrayLike

from ..errors import InputError, LimitError
from ..models import MODELS
from ..numerics.arrays import Floats
from ..scenario import Scenario

POINTS = 400
MOST_TIMES = 20_000
LATEST_TIME = 1e100
_MOST_TEETH = 300
_WITHIN_A_TOOTH = np.array([0, 0.004, 0.015, 0.05, 0.15, 0.4, 0.7])  # closer at first, while repairs end


def chosen_times(scenario: Scenario, median: float, nearly_all: float) -> Floats:
    """From 0 until 99% have failed (`nearly_all`), and past the mission, which is one of the times."""
    model, mission = MODELS[scenario.model], scenario.mission_time
    end = np.fmin(nearly_all, 30 * median)  # a heavy tail would squeeze the drop against the axis
    if not end < (100 * mission if model.repaired(scenario.parameters) else LATEST_TIME):
        end = 10 * mission  # with repair, the whole life can be aeons
    if model.tests(scenario.parameters):
        end = mission  # any further, and the teeth of the curves would be too fine to see
    return times_until(rounded_up(max(float(end), 1.1 * mission)), mission)


def times_with_jumps(scenario: Scenario, end: float) -> Floats:
    """Times just before and after each test and between them, which draw a saw-tooth with upright edges.
    They end early if there are too many tests to draw."""
    tests = MODELS[scenario.model].tests(scenario.parameters)
    first_ones = np.sort([test.first + n * test.interval for test in tests for n in range(_MOST_TEETH + 1)])
    if tests and first_ones[_MOST_TEETH] > 0:
        end = min(end, float(first_ones[_MOST_TEETH]))
    edges = []
    for test in tests:
        begins = np.arange(test.first, end, test.interval)
        edges += [begins, begins + test.duration]
    moments = np.unique(np.concatenate([[0.0], *edges]))
    gaps = np.diff(moments, append=end)
    between = moments[:, None] + np.maximum(gaps, 0)[:, None] * _WITHIN_A_TOOTH
    times = np.concatenate([times_until(end, scenario.mission_time), moments * (1 - 1e-9), between.ravel()])
    return np.unique(times[times <= end])


def times_to_draw(scenario: Scenario, end: float) -> Floats:
    """Even steps would catch some tests and miss the others, as if they differed."""
    if MODELS[scenario.model].tests(scenario.parameters) and (times := times_with_jumps(scenario, end))[-1] == end:
        return times
    return times_until(end, scenario.mission_time)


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
