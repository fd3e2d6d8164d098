"""The states of many different units that always run, up to some number of failed ones, built level by level.

A state is the row of its failed units, in the order in which their workshops serve them. Unit u stands as u, or as
u + the number of units if its failure is uncovered. All states of a level are handled at once.
"""

from dataclasses import dataclass

import numpy as np

from ....numerics.arrays import Bools, Floats, Ints
from ....numerics.interruption import checkpoint
from ..structure.layout import Layout
from ..structure.logic import satisfied

Links = tuple[Ints, Ints, Floats]  # sources, targets and rates


def can_be_cut(layout: Layout) -> bool:
    """Its units are exponential and repaired, and each event changes one of them."""
    if layout.positions or layout.causes or layout.tested or layout.can_hide:
        return False
    if layout.is_dynamic or layout.has_endless_units:
        return False
    return all(unit.life.constant_rate() and unit.repair and unit.repair.constant_rate() for unit in layout.units)


@dataclass(frozen=True)
class Level:
    """`failures` lead to it from the level below, and `repairs` back; their states are numbered within the levels.
    `failing` is each state's rate of further failures."""

    rows: Ints
    keys: Ints
    up: Bools
    failing: Floats
    failures: Links
    repairs: Links


class CutSpace:
    def __init__(self, layout: Layout) -> None:
        self._layout, self._count = layout, len(layout.units)
        rates = np.array([unit.life.constant_rate() for unit in layout.units])
        covered = np.array([unit.coverage for unit in layout.units])
        self._rates, self._ways = rates, np.append(rates * covered, rates * (1 - covered))
        self._repair_rates = np.array([unit.repair and unit.repair.constant_rate() for unit in layout.units])
        # Units with a crew each are one more workshop.
        self._shop, self._rank = np.full(self._count, len(layout.workshops)), np.arange(self._count)
        for number, shop in enumerate(layout.workshops):
            self._shop[list(shop.units)], self._rank[list(shop.units)] = number, range(len(shop.units))
        self._crews = np.array([*(shop.crews for shop in layout.workshops), self._count])[self._shop]
        self._first_come = np.array([*(shop.first_come for shop in layout.workshops), False])[self._shop]
        none, nothing = np.zeros(0, dtype=np.intp), np.zeros((1, 0), dtype=np.intp)
        self.levels = [self._level(nothing, self._keys(nothing), (none, none, np.zeros(0)), (none, none, np.zeros(0)))]

    def next_size(self) -> float:
        """The links that one more level would have; infinite if its states could not be numbered."""
        last = self.levels[-1]
        if (2 * self._count) ** len(self.levels) > 2**62:
            return np.inf
        return float(len(last.up) * np.count_nonzero(self._ways) * (1 - last.rows.shape[1] / self._count))

    def grow(self) -> None:
        checkpoint()
        last, ways = self.levels[-1], np.flatnonzero(self._ways)
        possible = ~self._failed(last.rows)[ways % self._count].T & (last.failing > 0)[:, None]
        sources, way = np.nonzero(possible)
        longer = self._in_order(np.column_stack([last.rows[sources], ways[way]]))
        keys, firsts, targets = np.unique(self._keys(longer), return_index=True, return_inverse=True)
        rows = longer[firsts]
        repaired, column = np.nonzero(self._turns(rows) < self._crews[rows % self._count])
        others = np.arange(rows.shape[1] - 1)
        shorter = self._keys(self._in_order(rows[repaired[:, None], others + (others >= column[:, None])]))
        rates = self._repair_rates[rows[repaired, column] % self._count]
        repairs = repaired, np.searchsorted(last.keys, shorter), rates
        self.levels.append(self._level(rows, keys, (sources, targets, self._ways[ways[way]]), repairs))

    def _level(self, rows: Ints, keys: Ints, failures: Links, repairs: Links) -> Level:
        good, layout = ~self._failed(rows), self._layout
        up = satisfied(layout.logic, lambda name: good[layout.number[name]], len(rows)) & (rows < self._count).all(
            axis=1
        )
        return Level(rows, keys, up, np.asarray(self._rates @ good), failures, repairs)

    def _failed(self, rows: Ints) -> Bools:
        """Shape (units, states)."""
        failed = np.zeros((self._count, len(rows)), dtype=bool)
        failed[rows % self._count, np.arange(len(rows))[:, None]] = True
        return failed

    def _keys(self, rows: Ints) -> Ints:
        return np.asarray(rows @ (2 * self._count) ** np.arange(rows.shape[1]))

    def _turns(self, rows: Ints) -> Ints:
        """How many units of the same workshop stand before each."""
        shops, turns = self._shop[rows % self._count], np.zeros_like(rows)
        for earlier in range(rows.shape[1] - 1):
            turns[:, earlier + 1 :] += shops[:, earlier + 1 :] == shops[:, earlier, None]
        return turns

    def _in_order(self, rows: Ints) -> Ints:
        """By workshop. In one that serves first come, those in repair have no order, and the rest keep theirs."""
        units = rows % self._count
        ranks = self._shop[units] * self._count**2 + self._rank[units]
        if self._first_come.any():
            waits = np.maximum(self._turns(rows) - self._crews[units] + 1, 0)
            ranks += np.where(self._first_come[units], waits, 0) * self._count
        return np.take_along_axis(rows, ranks.argsort(axis=1), axis=1)
