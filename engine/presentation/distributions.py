"""A chart of the shape of some distributions."""

from collections.abc import Mapping

import numpy as np

from ..distributions.base import Family
from ..schema.parameters import Kind
from .exhibits import Line, LineChart, with_unit

_HALF, _NEARLY_ALL = 0.7, 4.6  # the cumulative hazards by which about 50% and 99% have failed
_MOST_MEDIANS = 12  # a long tail would squeeze the rest against the axis
_MARGIN = 1.1
_POINTS = 300


def _end_of(distribution: Family) -> float:
    nearly_all, median = distribution.time_at([_NEARLY_ALL, _HALF])
    return float(np.minimum(nearly_all, _MOST_MEDIANS * median))


def preview(distributions: Mapping[str, Family], view: str, time_unit: str, title: str = "") -> LineChart:
    """`view` is Density, Survival or Hazard."""
    end = _MARGIN * max(map(_end_of, distributions.values()))
    times = np.linspace(0, end, _POINTS + 1)[1:]  # a density may be infinite at 0
    lines = []
    for name, each in distributions.items():
        curve = {"Density": each.density, "Survival": each.survival, "Hazard": each.hazard}[view]
        lines.append(Line(name, times, curve(times)))
    fixed = [time for each in distributions.values() for time in each.fixed_times()]
    unit = "" if view == "Survival" else Kind.RATE.unit(time_unit)
    mark = (fixed[0], "fixed time") if fixed else None
    return LineChart(title or view, with_unit("Time", time_unit), with_unit(view, unit), lines, mark=mark)
