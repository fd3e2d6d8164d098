"""Markov chains with constant rates, by methods that never subtract.

`rates[i, j]` is the rate from state i to state j; the diagonal is ignored. Chains start in state 0 by default.
Without subtraction every probability keeps its relative accuracy, however small, and a failure
rate of 1e-20 is not lost beside a repair rate of 10. scipy's `expm` and `solve` work on the
generator, whose diagonal has already rounded that rate away.

The steady state, π·Q = 0, is by the elimination of Grassmann, Taksar and Heyman (1985). The transient,
p(t) = p(0)·exp(Q·t), is by Jensen's uniformisation (1953) and squaring.
"""

from __future__ import annotations

import math

import numpy as np
import scipy

from ..arrays import TINY, Bools, Floats, Ints
from ..interruption import checkpoint

_JUMPS = 0.5  # expected in the shortest step
# The series needs a term for each jump on the way to the farthest state, and some more to converge.
_MOST_DEPTH, _SPARE_TERMS = 30, 14
_SPARSE_ABOVE = 100  # states, past which the series is quicker with a sparse matrix
_SETTLED = 1e-11  # the relative change from one square to the next, once the start is forgotten
_UNDERFLOW = 1e-305  # a change that counts as none
_LEAST_RATE = 1e-308  # stands in for a rate that has underflowed


def stationary(rates: Floats) -> Floats:
    """The steady state of an irreducible chain, by Grassmann, Taksar and Heyman's elimination (1985)."""
    work = rates.astype(float)
    size = len(work)
    leaving = np.ones(size)
    for last in range(size - 1, 0, -1):
        leaving[last] = max(work[last, :last].sum(), _LEAST_RATE)
        sources = work[:last, last].nonzero()[0]
        if len(sources):
            work[sources, :last] += work[sources, last, None] * (work[last, :last] / leaving[last])
    shares = np.zeros(size)
    shares[0] = 1
    for state in range(1, size):
        arriving = shares[:state] @ work[:state, state]
        if arriving > leaving[state]:  # keep the largest share at 1, so that nothing overflows
            shares[:state] *= leaving[state] / arriving
            shares[state] = 1
        else:
            shares[state] = arriving / leaving[state]
    return np.asarray(shares / shares.sum())


def reachable(rates: Floats | scipy.sparse.csr_array) -> Ints:
    return np.sort(
        scipy.sparse.csgraph.breadth_first_order(scipy.sparse.csr_array(rates), 0, return_predecessors=False)
    )


def time_in_states(rates: Floats, exits: Floats) -> Floats:
    """The expected time in each state before an exit, which every reachable state must lead to."""
    live = reachable(rates)
    looped = np.pad(rates[np.ix_(live, live)], (1, 0))  # a state in front takes the exits and starts afresh
    looped[1:, 0] = exits[live]
    looped[0, 1] = restart = exits[live].max()
    shares = stationary(looped)
    times = np.zeros(len(rates))
    times[live] = np.where(shares[1:] > 0, shares[1:] / shares[0] / restart, 0)
    return times


def long_run(rates: Floats) -> Floats:
    """The limit of the state probabilities, for any chain."""
    links = scipy.sparse.csr_array(rates)
    _, classes = scipy.sparse.csgraph.connected_components(links, connection="strong")
    sources, targets = links.nonzero()
    passing = np.isin(classes, classes[sources[classes[sources] != classes[targets]]])
    closed = np.unique(classes[np.intersect1d(reachable(links), np.flatnonzero(~passing))])
    arrivals = np.ones(len(rates))
    if len(closed) > 1:
        leaving = np.where(passing, 0.0, rates[passing])
        arrivals = time_in_states(rates[np.ix_(passing, passing)], leaving.sum(axis=1)) @ leaving
    shares = np.zeros(len(rates))
    for members in (classes == label for label in closed):
        shares[members] = arrivals[members].sum() * stationary(rates[np.ix_(members, members)])
    return np.asarray(shares / shares.sum())


class Transient:
    """State probabilities at any times, for any stiffness.

    A short step comes from Jensen's uniformisation series, and long ones from squaring it. Once the
    chain has forgotten its start, all that is left is a leak at a constant rate into the
    `absorbing` states, and no more squares are needed.
    """

    def __init__(self, rates: Floats, absorbing: Bools | None = None, start: Floats | None = None) -> None:
        size = len(rates)
        self._start = np.eye(1, size)[0] if start is None else start
        self._absorbing = np.zeros(size, dtype=bool) if absorbing is None else absorbing
        self._rates = rates * (1 - np.eye(size))
        self._rates[self._absorbing] = 0
        leaving = self._rates.sum(axis=1)
        self._pace = leaving.max() or 1.0
        self._step = 2.0 ** math.floor(math.log2(_JUMPS / self._pace))
        jump = (self._rates + np.diag(self._pace - leaving)) / self._pace
        factor = scipy.sparse.csr_array(jump) if size > _SPARSE_ABOVE else jump
        self._orders = np.arange(min(size, _MOST_DEPTH) + _SPARE_TERMS)
        power, short_step, walks = np.eye(size), np.zeros((size, size)), []
        for weight in self._poisson(np.array([self._step]))[0]:
            walks.append(self._start @ power)
            short_step += weight * power
            power = factor @ power
        self._walks = np.array(walks)
        self._squares = [short_step]
        self._settled_at = math.inf

    def __call__(self, times: Floats) -> Floats:
        """Shape (times, states)."""
        self._square_until(times.max())
        steps, rest = np.divmod(np.minimum(times, self._settled_at), self._step)
        chances = self._poisson(rest) @ self._walks
        # The binary digits of the number of steps say which squares to apply.
        bits = np.floor(steps * 0.5 ** np.arange(len(self._squares))[:, None]) % 2 == 1
        for level in np.flatnonzero(bits.any(axis=1)):
            chances = np.where(bits[level, :, None], chances @ self._squares[level], chances)
        late = times > self._settled_at
        if late.any():
            chances[late] = self._leaked(times[late] - self._settled_at)
        return np.asarray(chances)

    def _poisson(self, times: Floats) -> Floats:
        mean = self._pace * times[:, None]
        ratios = np.concatenate([np.exp(-mean), mean / self._orders[1:]], axis=1)  # no step is long enough to underflow
        return np.cumprod(ratios, axis=1)

    def _square_until(self, time: float) -> None:
        while (span := self._step * 2.0 ** len(self._squares)) <= time and math.isinf(self._settled_at):
            checkpoint()
            square = self._squares[-1] @ self._squares[-1]
            square /= square.sum(axis=1, keepdims=True)  # or rounding would double with each square
            before, after = ((self._start @ each)[~self._absorbing] for each in (self._squares[-1], square))
            self._squares.append(square)
            alive = after.sum()
            if alive < TINY:
                self._settled_at = span
                return
            change = np.abs(after / alive - before / before.sum())
            if (change <= _SETTLED * after / alive + _UNDERFLOW).all():
                self._settled_at = span

    def _leaked(self, waits: Floats) -> Floats:
        settled = self._start @ self._squares[-1]
        alive, absorbed = np.where(self._absorbing, 0.0, settled), np.where(self._absorbing, settled, 0.0)
        flows = np.where(self._absorbing, alive @ self._rates, 0.0)
        if not flows.sum():
            return np.tile(settled, (len(waits), 1))
        used = flows.sum() / alive.sum() * waits[:, None]
        gained = flows / flows.sum() * alive.sum() * -np.expm1(-used)
        return np.asarray(alive * np.exp(-used) + absorbed + gained)
