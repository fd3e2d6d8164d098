"""Draws both units' lives in each pair and plays the rules through."""

import numpy as np

from ...numerics.arrays import Bools, Floats
from ...numerics.sampling.streams import exponential, uniform
from ..base.simulation import Batch, Occupancy, Outcome
from .parameters import PAIR_STATES, STATES, SeriesCoverage

_GOOD, _ONE_LEFT, _UNCOVERED, _EXHAUSTED = range(4)
_ACTIVE_LIFE, _STANDBY_LIFE, _COVERAGE, _SPARE_AT_WORK = _DRAWS = range(4)  # of each pair


def simulate(parameters: SeriesCoverage, batch: Batch) -> Outcome:
    first_fault, lives = np.full((2, batch.size), np.inf)
    exhausted = np.zeros(batch.size, dtype=bool)
    parts = {}
    for index, pair in enumerate(parameters.subsystems):
        draw = len(_DRAWS) * index
        active = exponential(batch.keys, draw + _ACTIVE_LIFE) / pair.active_rate
        standby = exponential(batch.keys, draw + _STANDBY_LIFE) / pair.standby_rate
        fault = np.minimum(active, standby)
        coverage = np.where(active < standby, pair.active_coverage, pair.standby_coverage)
        covered = uniform(batch.keys, draw + _COVERAGE) < coverage
        spare_works = exponential(batch.keys, draw + _SPARE_AT_WORK) / pair.active_rate
        last = np.where(active < standby, active + spare_works, active)
        life = np.where(covered, last, fault)
        parts[f"Pair {index + 1}"] = _count(PAIR_STATES, batch, fault, life, covered)
        exhausted = np.where(life < lives, covered, exhausted)
        first_fault, lives = np.minimum(first_fault, fault), np.minimum(lives, life)
    return Outcome(lives, _count(STATES, batch, first_fault, lives, exhausted), parts=parts)


def _count(names: tuple[str, ...], batch: Batch, fault: Floats, life: Floats, exhausted: Bools) -> dict[str, Floats]:
    states = Occupancy(names, batch)
    states.move(fault, _GOOD, _ONE_LEFT)
    states.move(life[~exhausted], _ONE_LEFT, _UNCOVERED)
    states.move(life[exhausted], _ONE_LEFT, _EXHAUSTED)
    return states.counts()
