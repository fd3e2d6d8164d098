"""A chart of the shape of some distributions."""

from collections.abc import Mapping

import numpy as np

from ..distributions.base import Family
from ..schema.parameters import Kind
from .exhibits import Line, LineChart, with_unit


def preview(distributions: Mapping[str, Family], view: str, time_unit: str, title: str = "") -> LineChart:
    """`view` is Density, Survival or Hazard."""
    end = 1.1 * max(float(np.min(each.time_at([4.6, 0.7]) * [1, 12])) for each in distributions.values())
    times = np.linspace(0, end, 301)[1:]
    lines = []
    for name, each in distributions.items():
        curve = {"Density": each.density, "Survival": each.survival, "Hazard": each.hazard}[view]
        lines.append(Line(name, times, curve(times)))
    fixed = [time for each in distributions.values() for time in each.fixed_times()]
    unit = "" if view == "Survival" else Kind.RATE.unit(time_unit)
    mark = (fixed[0], "fixed time") if fixed else None
    return LineChart(title or view, with_unit("Time", time_unit), with_unit(view, unit), lines, mark=mark)
