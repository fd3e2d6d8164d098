"""Look-up tables that make a distribution cheap to draw from.

Special functions cost 40 ns a value and a numerical inverse 1000; a cubic in ln H against ln t
costs 10. Each cell is checked against the exact function, which is used wherever the check fails.
"""

from collections.abc import Callable, Iterator
from typing import Any, TypeVar

import numpy as np
from pydantic import ConfigDict

from ..numerics.arrays import Floats
from ..schema.parameters import Declared
from .base import Family
from .families import Exponential, Rayleigh, Weibull

D = TypeVar("D", bound=Declared | tuple[Declared, ...])

_CELLS = 1024
_LEVELS = (1e-6, 90.0)  # cumulative hazards: all but one draw in a million lies between them
_TOLERANCE = 1e-10  # relative, and far below any sampling error


class _Table:
    """A positive function between `low` and `high`, as cubics on log-log axes."""

    def __init__(self, exact: Callable[[Floats], Floats], low: float, high: float) -> None:
        self._exact = exact
        self._per_cell = _CELLS / np.log(high / low)
        self._offset = 1 - np.log(low) * self._per_cell
        nodes = np.array([0.04, 0.31, 0.69, 0.96, 0.0, 0.5, 1.0])  # four to fit, three to check
        values = np.log(exact(low * np.exp((np.arange(_CELLS)[:, None] + nodes) / self._per_cell)))
        cubics = values[:, :4] @ np.linalg.inv(np.vander(nodes[:4])).T
        errors = np.abs(cubics @ np.vander(nodes[4:], 4).T - values[:, 4:]).max(axis=1)
        cubics[~(errors < _TOLERANCE)] = np.nan
        self._cubics = np.pad(cubics, ((1, 1), (0, 0)), constant_values=np.nan).T.copy()

    def __call__(self, x: Floats) -> Floats:
        place = np.fmin(np.fmax(np.log(x) * self._per_cell + self._offset, 0), _CELLS + 1)
        cell = place.astype(np.intp)
        place -= cell
        values: Floats = self._cubics[0].take(cell)
        for coefficients in self._cubics[1:]:
            values *= place
            values += coefficients.take(cell)
        np.exp(values, out=values)
        missed = np.isnan(values).nonzero()[0]
        if len(missed):
            values[missed] = self._exact(x[missed])
        return values


class Tabulated(Family):
    model_config = ConfigDict(arbitrary_types_allowed=True)

    exact: Family
    forward: _Table
    backward: _Table

    def _cumulative_hazard(self, t: Floats) -> Floats:
        return self.forward(t)

    def _hazard(self, t: Floats, cumulative: Floats) -> Floats:
        return self.exact.hazard(t)

    def _inverse(self, cumulative: Floats) -> Floats:
        return self.backward(cumulative)

    def mean_time(self) -> float:
        return self.exact.mean_time()

    def leaves(self) -> Iterator[Family]:
        return self.exact.leaves()


def tabulated(parameters: D) -> D:
    """A copy for simulating, with a table in place of each distribution that is slow."""
    tables: dict[Family, Family] = {}

    def fast(value: Any) -> Any:
        if isinstance(value, tuple):
            return tuple(map(fast, value))
        if not isinstance(value, Declared) or isinstance(value, Exponential | Weibull | Rayleigh):
            return value
        if not isinstance(value, Family):
            return value.model_copy(update={name: fast(field) for name, field in value})
        if value.fixed_times() or value.constant_rate():
            return value
        if value not in tables:
            forward = _Table(value.cumulative_hazard, *value.time_at(_LEVELS))
            backward = _Table(value.time_at, *_LEVELS)
            tables[value] = Tabulated(exact=value, forward=forward, backward=backward)
        return tables[value]

    copy: D = fast(parameters)
    return copy
