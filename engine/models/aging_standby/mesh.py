"""The two-clock equations as a network of states.

The backup's age depends on how the time t splits into standby s and work u. With the share
ξ = u/t as the second coordinate, the domain is a strip. In ln t, standby carries probability
towards ξ = 0 at speed ξ, and work carries it towards 1 at speed 1 − ξ. Upwind discontinuous
Galerkin elements discretise that drift and conserve probability, so the only error comes from
how λ₂ varies with ξ. For the method see Hesthaven and Warburton, Nodal Discontinuous Galerkin Methods (2008).
"""

import math
from typing import NamedTuple

import numpy as np
from numpy.polynomial import legendre

from ...numerics.arrays import Floats, Ints, weighted
from ...numerics.integration.quadrature import gauss
from ...numerics.ode.forward import Network
from .cells import Resolution, cell_edges
from .ode import clock_hazards, start_and_marks
from .parameters import AgingStandby

_PRIMARY, _STANDBY, _REPAIR, _DRIFT = range(4)  # λ₁, λ₃, λ₄ and 1/t
_ALL_BUT_NEW = 0.1  # the backup's age, as a share of the work that the first cell spans


class _Links(NamedTuple):
    """Links whose rates are `multiples` of one of the four drivers."""

    driver: int
    sources: Ints
    targets: Ints
    multiples: Floats


def _drift(edges: Floats, count: int, states: Ints, towards: int) -> _Links:
    """Links that carry the probability at `states`, (cells, count), towards the end 0 or 1."""
    nodes, weights = gauss(count)
    basis = np.linalg.inv(legendre.legvander(2 * nodes - 1, count - 1))
    slopes = 2 * legendre.legval(2 * nodes - 1, legendre.legder(basis))  # [function, node]
    leaving, entering = (legendre.legval(2.0 * end - 1, basis) for end in (towards, 1 - towards))
    widths = np.diff(edges)[:, None, None]
    speeds = towards - (edges[:-1, None, None] + widths * nodes)
    if towards == 1:
        downwind, here, there = edges[1:], slice(None, -1), slice(1, None)
    else:
        downwind, here, there = edges[:-1], slice(1, None), slice(None, -1)
    exits = np.abs(towards - downwind)[:, None, None] * leaving / weights / widths
    within = speeds * slopes / widths - leaving[:, None] * exits  # [cell, target, source]
    onward = entering[:, None] * exits
    sources, targets = np.broadcast_arrays(states[:, None, :], states[:, :, None])
    moves = sources != targets
    return _Links(
        _DRIFT,
        np.append(sources[moves], sources[here]),
        np.append(targets[moves], targets[there]),
        np.append(within[moves], onward[here]),
    )


def network(p: AgingStandby, resolution: Resolution, floor: float) -> Network:
    """State 0 is "nothing has failed yet". Each cell has states 1 and 2 at its nodes, and a state 3."""
    edges, count = cell_edges(p, resolution), resolution.nodes
    nodes, weights = gauss(count)
    shares = (edges[:-1, None] + np.diff(edges)[:, None] * nodes).ravel()
    cells = 1 + np.arange((len(edges) - 1) * (2 * count + 1)).reshape(-1, 2 * count + 1)
    ready, running, lost = cells[:, :count].ravel(), cells[:, count + 1 :].ravel(), cells[:, count]
    size, standing = cells.size + 1, np.append(0, ready)
    p_f, p_r, backup = p.switch_failure, p.back_switch_failure, p.backup()
    at_zero = legendre.legval(-1.0, np.linalg.inv(legendre.legvander(2 * nodes - 1, count - 1)))

    groups = [
        _Links(_PRIMARY, np.zeros(count, np.intp), running[:count], (1 - p_f) * at_zero),
        _Links(_PRIMARY, ready, running, np.full(len(ready), 1 - p_f)),
        _Links(_STANDBY, standing, np.append(lost[0], np.repeat(lost, count)), np.ones(len(standing))),
        _Links(_REPAIR, running, ready, np.full(len(ready), 1 - p_r)),
        _drift(edges, count, ready.reshape(-1, count), towards=0),
        _drift(edges, count, running.reshape(-1, count), towards=1),
    ]
    drivers = np.concatenate([np.full(len(group.sources), group.driver) for group in groups])
    sources = np.concatenate([group.sources for group in groups])
    targets = np.concatenate([group.targets for group in groups])
    multiples = np.concatenate([group.multiples for group in groups])

    def backup_hazard(times: Floats) -> Floats:
        t = times[:, None]
        aged = backup.age(t * (1 - shares))
        hazard = backup.life.hazard(aged + t * shares)
        # Where the backup is all but new its hazard may be infinite: give the first cell its true mean.
        start, span = aged[:, :1], t * edges[1]
        true = np.diff(backup.life.cumulative_hazard(start + span * np.array([0, 1]))) / span
        taken = hazard[:, :count] @ weights[:, None]
        hazard[:, :count] *= np.where((start < _ALL_BUT_NEW * span) & (taken > 0) & (true < math.inf), true / taken, 1)
        return hazard

    def rates(times: Floats) -> tuple[Floats, Floats]:
        clocks = np.vstack([clock_hazards(p, times), 1 / times]).T
        exits = np.zeros((len(times), 4, size))
        primary, repair = clocks[:, [_PRIMARY]], clocks[:, [_REPAIR]]
        exits[:, 0, standing], exits[:, 1, running] = weighted(p_f, primary), p_r * repair
        exits[:, 2, running], exits[:, 3, lost] = backup_hazard(times), primary
        return clocks[:, drivers] * multiples, exits

    outputs = np.zeros((3, size))
    outputs[0, standing] = outputs[1, running] = outputs[2, lost] = 1
    start, marks = start_and_marks(p, floor)
    return Network(size, sources, targets, rates, start=start, marks=marks, outputs=outputs)
