"""The one result type."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING, Any

import numpy as np

from .errors import InputError, quoted
from .figure import Figure
from .numerics.arrays import Floats, limits_allowed

if TYPE_CHECKING:
    import pandas as pd


@dataclass(frozen=True, eq=False, repr=False)
class Result:
    """Arrays run along `times`, with NaN where a figure does not exist. Such a measure is None.

    `accuracy` says in words how far to trust the figures. `standard_errors` and the 95%
    `intervals` are empty unless something was simulated. `bounds` has the two ends of each figure of which
    nothing more is known. A chance below `floor` is known only to be that small.
    """

    model: str
    method: str
    accuracy: str
    times: Floats
    curves: Mapping[str, Floats]
    states: Mapping[str, Floats]
    measures: Mapping[str, float | None]
    _life_at: Callable[[float], Figure]  # from a cumulative hazard
    parts: Mapping[str, Mapping[str, Floats]] = field(default_factory=dict)
    standard_errors: Mapping[str, Any] = field(default_factory=dict)
    intervals: Mapping[str, Any] = field(default_factory=dict)
    warnings: tuple[str, ...] = ()
    floor: float = 0.0
    part_methods: Mapping[str, str] = field(default_factory=dict)
    bounds: Mapping[str, Any] = field(default_factory=dict)
    _figures: Mapping[str, Figure] = field(default_factory=dict)

    def __repr__(self) -> str:
        return (
            f"<Result of {self.model} by {self.method}: {len(self.times)} times, {len(self.curves)} curves, "
            f"{len(self.measures)} measures, {len(self.warnings)} warnings>"
        )

    def life_at(self, reliability: float) -> float | None:
        """The time at which reliability has fallen to this level; None if that is not known."""
        return finite(life_figure(self, reliability).value)

    def to_frame(self) -> "pd.DataFrame":
        """A row for each time, with the columns of `standby-lab run --csv`."""
        import pandas as pd  # slow to import, and needed only here

        return pd.DataFrame(columns_of(self))

    def to_mapping(self) -> dict[str, Any]:
        """Plain data that is strict JSON: None stands for every figure that does not exist."""
        keys = ["model", "method", "accuracy", "times", "curves", "states", "parts", "measures", "warnings"]
        if self.part_methods:
            keys.append("part_methods")
        if self.standard_errors:
            keys += ["standard_errors", "intervals"]
        if self.bounds:
            keys.append("bounds")
        return {key: _plain(getattr(self, key)) for key in keys}


def columns_of(result: Result) -> dict[str, Floats]:
    columns = {"time": result.times, **result.curves}
    errors = {f"{name}_standard_error": e for name, e in result.standard_errors.items() if name in result.curves}
    density_error = errors.pop("density_standard_error", None)
    columns |= errors | {f"state: {name}": state for name, state in result.states.items()}
    # The rest come last, since a program may count the columns above.
    if density_error is not None:
        columns["density_standard_error"] = density_error
    for name in result.curves:
        if name in result.intervals:
            columns[f"{name}_low"], columns[f"{name}_high"] = result.intervals[name]
    return columns


def figure_of(result: Result, measure: str) -> Figure:
    return result._figures.get(measure, Figure.unknown())


def curve_figure(result: Result, curve: str, row: int) -> Figure:
    """One point of a curve."""
    value = float(result.curves[curve][row])
    if result.times[row] == 0 and math.isfinite(value):
        return Figure(value)
    if (other := f"un{curve}") in result.curves and value > 0.5:
        return curve_figure(result, other, row).complement()
    if curve not in result.standard_errors:
        return Figure.solved(value, 0.0, result.floor if curve.endswith("ability") else 0.0)
    interval = [float(end[row]) for end in result.intervals[curve]] if curve in result.intervals else None
    figure = Figure.estimated(value, float(result.standard_errors[curve][row]), interval)
    if curve in result.bounds and np.isfinite(result.bounds[curve][0][row]):
        return replace(figure, is_bound=True)
    return figure


@limits_allowed
def life_figure(result: Result, reliability: float) -> Figure:
    """The time at which reliability has fallen to this level."""
    try:
        valid = bool(1e-15 <= reliability < 1)
    except (TypeError, ValueError):
        valid = False
    if not valid:
        raise InputError(f"reliability must be a number, at least 1e-15 and below 1, not {quoted(reliability)}")
    return result._life_at(-math.log(reliability))


def bound_of(figures: Mapping[str, Figure]) -> dict[str, tuple[float, float]]:
    """The ends of those figures that are known only as bounds."""
    return {name: (each.low, each.high) for name, each in figures.items() if each.is_bound and each.is_known}


def finite(value: float) -> float | None:
    return float(value) if math.isfinite(value) else None


def _plain(value: Any) -> Any:
    if isinstance(value, Mapping):
        return {key: _plain(item) for key, item in value.items()}
    if isinstance(value, np.ndarray | tuple | list):
        return [_plain(item) for item in (value.tolist() if isinstance(value, np.ndarray) else value)]
    return finite(value) if isinstance(value, float) else value
