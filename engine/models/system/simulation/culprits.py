"""Which combinations of failed units keep a simulated system down, and for how long."""

from collections import defaultdict

import numpy as np

from ....errors import LimitError
from ....numerics.arrays import Floats, Ints
from ...base.simulation import Batch
from ..structure.culprits import Culprits, Fault
from ..structure.layout import Layout
from .histories import Histories
from .units import GOOD, UNCOVERED

MOST_COMBINATIONS = 500  # any later ones are counted together, with no names


def times_down(layout: Layout, batch: Batch) -> dict[Culprits, Floats]:
    """For each combination, each history's time down with it in the mission."""
    histories, up = Histories(layout, batch.keys), np.ones(batch.size, dtype=bool)
    names = [*layout.number, *layout.place_number]
    times: dict[Culprits, Floats] = defaultdict(lambda: np.zeros(batch.size))
    while histories.now.min() < batch.mission_time:
        if not batch.carry_on(histories.now[histories.now < batch.mission_time]):
            raise LimitError("the system cycles too often to simulate what causes its downtime; shorten the mission")
        down = np.flatnonzero(~up & (histories.now < batch.mission_time))
        since, (kinds, kind) = histories.now[down], np.unique(_faults(histories, down), axis=0, return_inverse=True)
        kind = kind.ravel()  # numpy 2.0.0 gives a column
        histories.advance(up)
        spans, up = np.minimum(histories.now[down], batch.mission_time) - since, histories.up()
        for number, faults in enumerate(kinds):
            culprits = frozenset((names[at], Fault(faults[at])) for at in np.flatnonzero(faults))
            if culprits not in times and len(times) >= MOST_COMBINATIONS:
                culprits = frozenset()
            times[culprits][down[kind == number]] += spans[kind == number]
    return dict(times)


def _faults(histories: Histories, who: Ints) -> Ints:
    """A row for each history, with the fault of each unit and position, or 0."""
    condition, positions = histories.units.condition[:, who], histories.positions
    on_test = positions.open_tests[:, who] > 0 if len(positions.open_tests) else np.zeros(condition.shape, dtype=bool)
    units = np.select(
        [condition == UNCOVERED, condition != GOOD, on_test], [Fault.UNCOVERED, Fault.FAILED, Fault.ON_TEST]
    )
    switches = [np.where(positions.is_stuck(place, who), Fault.SWITCH, 0) for place in range(len(positions.holder))]
    return np.vstack([units, *switches]).T
