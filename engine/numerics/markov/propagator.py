"""exp(Q·t) for one chain with constant rates, applied from either side, without subtraction.

A short step h comes from Jensen's uniformisation, exp(Qh) = Σ Poisson(j; Λh)·Pʲ with P = I + Q/Λ, and longer ones
from its squares. All terms are positive, so a chance of 1e-20 keeps its digits, which scipy's `expm` does not promise.
"""

import math

import numpy as np
import scipy

from ..arrays import Bools, Floats
from ..interruption import checkpoint
from ..lazy import lazy

_JUMPS = 0.5  # expected in the short step
_NEGLIGIBLE = 1e-16  # a term beside its sum, for every entry
_MOST_TERMS = 45
_FEW_STATES = 16  # with no more, a few large products are quicker than many small ones


class Propagator:
    """`rates[i, j]` is the rate from state i to state j; the diagonal is ignored."""

    def __init__(self, rates: Floats, longest: float) -> None:
        """No duration will be longer than `longest`."""
        rates = rates * (1 - np.eye(len(rates)))
        leaving = rates.sum(axis=1)
        self.pace = max(float(leaving.max()), _JUMPS / longest)
        self._step = 2.0 ** math.floor(math.log2(_JUMPS / self.pace))
        self._jump = (rates + np.diag(self.pace - leaving)) / self.pace
        term = np.eye(len(rates)) * math.exp(-self.pace * self._step)
        short_step, self._terms = term.copy(), 1
        while self._terms < _MOST_TERMS and (term > _NEGLIGIBLE * short_step).any():
            term = term @ self._jump * (self.pace * self._step / self._terms)
            short_step += term
            self._terms += 1
        self._squares = [short_step]
        while self._step * 2.0 ** len(self._squares) <= longest:
            self._squares.append(squared(self._squares[-1]))

    def matrix(self, duration: float) -> Floats:
        rest, bits = self._split(np.array([duration]))
        product = self.forward(np.eye(len(self._jump)), np.full(len(self._jump), rest[0])) if rest[0] else None
        for level in np.flatnonzero(bits[:, 0]):
            product = self._squares[level] if product is None else product @ self._squares[level]
        return np.eye(len(self._jump)) if product is None else product

    def forward(self, chances: Floats, durations: Floats) -> Floats:
        """Each row of state probabilities, (k, states), after its own duration."""
        rest, bits = self._split(durations)
        weights, term = self._poisson(rest), chances
        moved = weights[:, :1] * chances
        if len(self._jump) <= _FEW_STATES:
            terms = (chances @ self._powers).reshape(len(chances), self._terms, -1)
            return by_squares((weights[:, None] @ terms)[:, 0], self._squares, bits)
        for order in range(1, self._terms if rest.any() else 0):
            term = term @ self._jump
            moved += weights[:, order, None] * term
        return by_squares(moved, self._squares, bits)

    def backward(self, values: Floats, durations: Floats) -> Floats:
        """The mean of `values`, (states, m), after each duration and from each state: (k, m, states)."""
        rest, bits = self._split(durations)
        means = np.tensordot(self._poisson(rest), self._walks(values), 1)
        for level in np.flatnonzero(bits.any(axis=1)):
            chosen = means[bits[level]]
            means[bits[level]] = (chosen.reshape(-1, len(values)) @ self._squares[level].T).reshape(chosen.shape)
        return means

    def integral(self, values: Floats, duration: float) -> Floats:
        """The expected integral of `values`, (states,), over the duration and from each state."""
        rest, bits = self._split(np.array([duration]))
        stays = (
            scipy.special.gammainc(np.arange(self._terms) + 1, self.pace * np.array([[rest[0]], [self._step]]))
            / self.pace
        )
        total, over_level = stays @ self._walks(values[:, None])[:, 0]
        for square, used in zip(self._squares, bits[:, 0], strict=True):
            if used:
                total = over_level + square @ total
            over_level = over_level + square @ over_level
        return np.asarray(total)

    def backward_is_cheaper(self, rows: int, durations: int, columns: int) -> bool:
        """For that many rows, which have so many different durations, and values of so many columns."""
        levels = len(self._squares) / 2
        return durations * columns * (levels + 1) < rows * (levels + self._terms)

    @lazy
    def _powers(self) -> Floats:
        """Of one jump, side by side."""
        return np.hstack([each.T for each in self._walks(np.eye(len(self._jump)))])

    def _walks(self, values: Floats) -> Floats:
        walks = [values.T]
        for _ in range(self._terms - 1):
            walks.append(walks[-1] @ self._jump.T)
        return np.array(walks)

    def _split(self, durations: Floats) -> tuple[Floats, Bools]:
        """What is left after whole short steps, and which squares make up those."""
        steps, rest = np.divmod(durations, self._step)
        return rest, binary_digits(steps, len(self._squares))

    def _poisson(self, durations: Floats) -> Floats:
        mean, orders = self.pace * durations[:, None], np.arange(self._terms)
        return np.asarray(np.exp(scipy.special.xlogy(orders, mean) - mean - scipy.special.gammaln(orders + 1)))


def by_squares(chances: Floats, squares: list[Floats], bits: Bools) -> Floats:
    """Each row times the squares that its `bits` pick."""
    for level in np.flatnonzero(bits.any(axis=1)):
        if chances.shape[1] <= _FEW_STATES:
            np.copyto(chances, chances @ squares[level], where=bits[level][:, None])
        else:
            chances[bits[level]] = chances[bits[level]] @ squares[level]
    return chances


def squared(transitions: Floats) -> Floats:
    checkpoint()
    square = transitions @ transitions
    return np.asarray(square / square.sum(axis=1, keepdims=True))  # or rounding would double with each square


def binary_digits(counts: Floats, digits: int) -> Bools:
    """Shape (digits, counts), the lowest digit first."""
    return np.asarray(np.floor(counts * 0.5 ** np.arange(digits)[:, None]) % 2 == 1)
