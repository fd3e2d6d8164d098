"""One unit that fails and is repaired, for any life and repair time, up to its first failure that goes unseen.

A share c of the failures is repaired at once. With f and g the densities of life and repair, and ∗ a convolution,
the density of failures is φ for a unit that starts new, and ψ for one that starts in repair:

    ψ = g ∗ φ,    φ = f + c·ψ ∗ f.

These are the equations of an alternating renewal process (Cox, Renewal Theory, 1962), which scipy has no solver for.
They are solved by collocation on panels that adapt, with the convolutions integrated exactly, so that a panel may
be thousands of repairs long.
"""

import math

import numpy as np
from numpy.polynomial import legendre

from ...errors import LimitError
from ..arrays import Floats
from ..interruption import checkpoint
from ..ode.radau import radau
from .courses import Duration, undisturbed
from .repair_kernel import RepairKernel

_STAGES = 9
_TOLERANCE = 1e-8
_MOST_TRIES = 1500
_SPENT = 1e-13  # failures still to come, beside those so far
# The functions that are kept: φ, φ − f, ψ, and for each start the chance of being in a repair that began at once.
_PHI, _LATER, _PSI, _REPAIR_NEW, _REPAIR_AGAIN = range(5)


class AlternatingRenewal:
    """Errors are small beside the failures that are expected by the time `scale`."""

    error = 10 * _TOLERANCE

    def __init__(self, life: Duration, repair: Duration, share: float, scale: float) -> None:
        self._life, self._repair, self._share = life, repair, share
        self._kernels = [RepairKernel(undisturbed(each)) for each in (life, repair)]
        self._floor = max(float(-np.expm1(-life.cumulative_hazard(scale))), 1e-30) / 100
        self._nodes = radau(_STAGES).stages
        self._to_legendre = np.linalg.inv(legendre.legvander(2 * self._nodes - 1, _STAGES - 1))
        self._edges = [0.0]
        self._series = np.zeros((0, _STAGES, 5))  # Legendre coefficients on each panel
        self._width = max(float(life.time_at(_TOLERANCE * self._floor)), 1e-280)
        # Panels end at these, so that no narrow life or fixed repair slips between two nodes.
        lives, repairs = life.landmarks()[:, 1:].ravel(), repair.landmarks()[:, 1:].ravel()
        self._stops = np.unique(np.concatenate([lives, repairs, np.add.outer(lives, repairs[1::4]).ravel()]))
        self._tries, self._failures, self._over = 0, 0.0, False

    def from_new(self, times: Floats) -> Floats:
        """The density of failures, their expected number, and the chance of being in a repair that began at once."""
        cumulative, hazard = self._life.hazards(times)
        later, count, in_repair = self._at(times, _LATER, _REPAIR_NEW)
        density = np.where(cumulative < 700, np.exp(-cumulative) * hazard, 0.0)
        return np.array([density + later, count - np.expm1(-cumulative), in_repair])

    def from_repair(self, times: Floats) -> Floats:
        """The same, and the chance that the first repair is still going on."""
        return np.array([*self._at(times, _PSI, _REPAIR_AGAIN), np.exp(-self._repair.cumulative_hazard(times))])

    def end(self) -> float:
        """When all has died away, which it does if the share is below 1."""
        self._reach(math.inf)
        return self._edges[-1]

    def _at(self, times: Floats, density: int, in_repair: int) -> Floats:
        self._reach(float(times.max(initial=0)))
        edges = np.array(self._edges)
        widths, own = np.diff(edges), self._series[:, :, density]
        counts = legendre.legint(own, lbnd=-1, axis=1) * widths[:, None] / 2
        counts[1:, 0] += np.cumsum(own[:-1, 0] * widths[:-1])
        series = np.stack(
            [np.pad(own, ((0, 0), (0, 1))), counts, np.pad(self._series[..., in_repair], ((0, 0), (0, 1)))]
        )
        panel = np.clip(np.searchsorted(edges, times) - 1, 0, len(widths) - 1)
        basis = legendre.legvander(np.minimum(2 * (times - edges[panel]) / widths[panel] - 1, 1), _STAGES)
        values = np.maximum(np.einsum("k...n,...n->k...", series[:, panel], basis), 0)
        values[::2, times > edges[-1]] = 0
        return np.asarray(values)

    def _reach(self, time: float) -> None:
        while len(self._edges) == 1 or (self._edges[-1] < time and not self._over):
            checkpoint()
            self._tries += 1
            now = self._edges[-1]
            if self._tries > _MOST_TRIES or self._width < 1e-14 * now:
                raise LimitError(f"the renewal equations cannot be followed past time {now:.3g} within their budget")
            end = min(now + self._width, *self._stops[self._stops > now * (1 + 1e-9)][:1], math.inf)
            misfit = self._try(end)
            factor = min(max(0.85 * (misfit + 1e-30) ** (-1 / _STAGES), 0.1), 4.0)
            cut_short = misfit <= 1 and end - now < 0.99 * self._width
            self._width = max((end - now) * factor, self._width) if cut_short else (end - now) * factor

    def _try(self, end: float) -> float:
        """Add a panel if it is accurate enough. Gives its error as a multiple of the allowed one."""
        edges, share = np.array([*self._edges, end]), self._share
        width = end - edges[-2]
        times = edges[-2] + width * self._nodes
        (_, by_life), (while_repaired, by_repair) = (self._convolutions(each, times, edges) for each in self._kernels)

        def past(operator: Floats, function: int) -> Floats:
            return np.asarray(np.einsum("spn,pn->s", operator[:, :-1], self._series[:, :, function]))

        def present(operator: Floats) -> Floats:
            return np.asarray(operator[:, -1] @ self._to_legendre)

        cumulative, hazard = self._life.hazards(times)
        first = np.where(cumulative < 700, np.exp(-cumulative) * hazard, 0.0)
        loop = np.eye(_STAGES) - share * present(by_life) @ present(by_repair)
        load = first + share * (past(by_life, _PSI) + present(by_life) @ past(by_repair, _PHI))
        phi = np.linalg.solve(loop, load)
        psi = past(by_repair, _PHI) + present(by_repair) @ phi
        later = share * (past(by_life, _PSI) + present(by_life) @ psi)
        in_repair = [
            share * (past(while_repaired, n) + present(while_repaired) @ own) for n, own in ((_PHI, phi), (_PSI, psi))
        ]
        series = self._to_legendre @ np.column_stack([phi, later, psi, *in_repair])

        # A density is held to its mass on the panel, and a chance of being in repair to that of the repairs begun.
        in_mass = np.array([width, width, width, 1, 1])
        floors = self._floor * np.array([1, 1, 1, *[min(self._kernels[1].scale / end, 1)] * 2])
        errors = np.abs(series[-1]) * in_mass / (np.abs(series[0]) * in_mass + floors)
        misfit = float(np.nan_to_num(errors.max() / _TOLERANCE, nan=1e30))
        if misfit <= 1:
            self._edges.append(end)
            self._series = np.concatenate([self._series, series[None]])
            self._failures += series[0, _PSI] * width
            past_both = end > sum(kernel.reach for kernel in self._kernels)
            self._over = past_both and abs(psi[-1]) * end < _SPENT * self._failures
        return misfit

    @staticmethod
    def _convolutions(kernel: RepairKernel, times: Floats, edges: Floats) -> Floats:
        """With the survival function and with the density, as operators (stages, panels, coefficients)."""
        owner, panel, moments = kernel.moments(times, edges, _STAGES)
        operators = np.zeros((len(times), len(edges) - 1, 2, _STAGES))
        np.add.at(operators, (owner, panel), moments[:, :, 0])
        return operators.transpose(2, 0, 1, 3)
