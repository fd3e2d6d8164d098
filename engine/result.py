"""The one result type."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from .errors import InputError, quoted
from .numerics.arrays import Floats, limits_allowed


@dataclass(frozen=True, eq=False)
class Result:
    """Arrays run along `times`, with NaN where a figure does not exist. Such a measure is None.

    `accuracy` says in words how far to trust the figures. `standard_errors` and the 95%
    `intervals` are empty unless something was simulated. A chance below `floor` is known only to be
    that small.
    """

    model: str
    method: str
    accuracy: str
    times: Floats
    curves: Mapping[str, Floats]
    states: Mapping[str, Floats]
    measures: Mapping[str, float | None]
    _life_at: Callable[[float], float] = field(repr=False)
    parts: Mapping[str, Mapping[str, Floats]] = field(default_factory=dict)
    standard_errors: Mapping[str, Any] = field(default_factory=dict)
    intervals: Mapping[str, Any] = field(default_factory=dict)
    warnings: tuple[str, ...] = ()
    floor: float = 0.0
    part_methods: Mapping[str, str] = field(default_factory=dict)

    @limits_allowed
    def life_at(self, reliability: float) -> float | None:
        """The time at which reliability has fallen to this level; None if it is not seen to."""
        if not 1e-15 <= reliability < 1:
            raise InputError(f"reliability must be at least 1e-15 and below 1, not {quoted(reliability)}")
        return finite(self._life_at(-math.log(reliability)))

    def to_mapping(self) -> dict[str, Any]:
        """Plain data that is strict JSON: None stands for every figure that does not exist."""
        keys = ["model", "method", "accuracy", "times", "curves", "states", "parts", "measures", "warnings"]
        keys += ["part_methods"] * bool(self.part_methods)
        if self.standard_errors:
            keys += ["standard_errors", "intervals"]
        return {key: _plain(getattr(self, key)) for key in keys}


def finite(value: float) -> float | None:
    return float(value) if math.isfinite(value) else None


def _plain(value: Any) -> Any:
    if isinstance(value, Mapping):
        return {key: _plain(item) for key, item in value.items()}
    if isinstance(value, np.ndarray | tuple | list):
        return [_plain(item) for item in (value.tolist() if isinstance(value, np.ndarray) else value)]
    return finite(value) if isinstance(value, float) else value
