"""Positive functions of time, tabulated on log-log axes so that small values keep their digits.

ln f is approximated in ln t by `chebyshev`, so an absolute error there is a relative error in f, and a power
law is a straight line. scipy's interpolators need the grid in advance, and give no estimate of their error.
"""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from ..arrays import Floats
from .chebyshev import approximate

FLOOR = 1e-24  # smaller values are right in absolute terms only
_TOLERANCE = 2e-9  # in ln f
_NOTHING = 1e-64  # added to every value, so that 0 has a logarithm


class LogTable:
    """`function` maps times (n,) to values (k, n). They are 0 before the first of the `edges`.
    After the last they are 0 too, or stay as they are if `lasting`."""

    def __init__(self, function: Callable[[Floats], Floats], edges: Floats, lasting: bool = False) -> None:
        def logs(log_times: Floats) -> Floats:
            return np.log(np.maximum(function(np.exp(log_times)), 0) + _NOTHING)

        def allowed(values: Floats, _: Floats) -> Floats:
            """Looser on a panel whose values are all below the floor."""
            return np.asarray(np.minimum(_TOLERANCE * (1 + FLOOR * np.exp(-values.max(axis=-1))), 1))

        self._pieces = approximate(logs, np.log(edges), allowed)
        self.edges = np.exp(np.append(self._pieces.left, self._pieces.right[-1]))
        self.error = _TOLERANCE / 2 * self._pieces.excess
        self._end = np.inf if lasting else self.edges[-1]

    def __call__(self, times: Floats, rows: slice = slice(None)) -> Floats:
        pieces = replace(self._pieces, coefficients=self._pieces.coefficients[rows])
        values = np.exp(pieces(np.log(times)))
        return np.where((times >= self.edges[0]) & (times <= self._end) & (values > 2 * _NOTHING), values, 0.0)
