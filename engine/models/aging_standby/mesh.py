"""The two-clock equations as a network of states.

The backup's age depends on how the time t splits into standby s and work u. With the share
ξ = u/t as the second coordinate, the domain is a strip. In ln t, standby carries probability
towards ξ = 0 at speed ξ, and work carries it towards 1 at speed 1 − ξ. Upwind discontinuous
Galerkin elements discretise that drift and conserve probability, so the only error comes from
how λ₂ varies with ξ.
"""

import math

import numpy as np
from numpy.polynomial import legendre

from ...numerics.arrays import Floats, Ints, weighted
from ...numerics.integration.quadrature import gauss
from ...numerics.ode.forward import Network
from .cells import Resolution, cell_edges
from .ode import clock_hazards, start_and_marks
from .parameters import AgingStandby


def _drift(edges: Floats, count: int, states: Ints, towards: int) -> tuple[Ints, Ints, Floats]:
    """Links that carry the probability at `states`, (cells, count), towards the end 0 or 1."""
    nodes, weights = gauss(count)
    basis = np.linalg.inv(legendre.legvander(2 * nodes - 1, count - 1))
    slopes = 2 * legendre.legval(2 * nodes - 1, legendre.legder(basis))  # [function, node]
    leaving, entering = (legendre.legval(2.0 * end - 1, basis) for end in (towards, 1 - towards))
    widths = np.diff(edges)[:, None, None]
    speeds = towards - (edges[:-1, None, None] + widths * nodes)
    exits = np.abs(towards - (edges[1:] if towards else edges[:-1]))[:, None, None] * leaving / weights / widths
    within = speeds * slopes / widths - leaving[:, None] * exits  # [cell, target, source]
    onward = entering[:, None] * exits
    here, there = (slice(None, -1), slice(1, None))[:: 1 if towards else -1]
    sources, targets = np.broadcast_arrays(states[:, None, :], states[:, :, None])
    moves = sources != targets
    return (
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

    # Each group of links is a multiple of λ₁, λ₃, λ₄ or 1/t.
    groups = [
        (0, np.zeros(count, np.intp), running[:count], (1 - p_f) * at_zero),
        (0, ready, running, np.full(len(ready), 1 - p_f)),
        (1, standing, np.append(lost[0], np.repeat(lost, count)), np.ones(len(standing))),
        (2, running, ready, np.full(len(ready), 1 - p_r)),
        (3, *_drift(edges, count, ready.reshape(-1, count), towards=0)),
        (3, *_drift(edges, count, running.reshape(-1, count), towards=1)),
    ]
    drivers = np.concatenate([np.full(len(group[1]), group[0]) for group in groups])
    sources, targets = (np.concatenate([group[n] for group in groups]) for n in (1, 2))
    multiples = np.concatenate([group[3] for group in groups])

    def backup_hazard(times: Floats) -> Floats:
        t = times[:, None]
        aged = backup.age(t * (1 - shares))
        hazard = backup.life.hazard(aged + t * shares)
        # Where the backup is all but new its hazard may be infinite: give the first cell its true mean.
        start, span = aged[:, :1], t * edges[1]
        true = np.diff(backup.life.cumulative_hazard(start + span * np.array([0, 1]))) / span
        taken = hazard[:, :count] @ weights[:, None]
        hazard[:, :count] *= np.where((start < 0.1 * span) & (taken > 0) & (true < math.inf), true / taken, 1)
        return hazard

    def rates(times: Floats) -> tuple[Floats, Floats]:
        clocks = np.vstack([clock_hazards(p, times), 1 / times]).T
        exits = np.zeros((len(times), 4, size))
        exits[:, 0, standing], exits[:, 1, running] = weighted(p_f, clocks[:, :1]), p_r * clocks[:, 2:3]
        exits[:, 2, running], exits[:, 3, lost] = backup_hazard(times), clocks[:, :1]
        return clocks[:, drivers] * multiples, exits

    outputs = np.zeros((3, size))
    outputs[0, standing] = outputs[1, running] = outputs[2, lost] = 1
    return Network(size, sources, targets, rates, *start_and_marks(p, floor), outputs)
