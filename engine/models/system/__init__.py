"""The user's own standby system: units, positions, a structure, common causes and crews."""

from functools import partial

from ..base.model import Model
from .cautions import cautions
from .exact.part import recurrences_of
from .examples import EXAMPLES
from .hybrid import methods
from .lessons import LESSONS
from .parameters import System
from .simulation.simulator import batch_size, simulate
from .structure.layout import Layout

MODEL = Model(
    key="system",
    title="Build a system",
    summary="Your own units, spares, trains, hidden failures, tests and repair crews, in any structure.",
    parameters=System,
    methods=methods,
    quick_methods=partial(methods, quick=True),
    simulate=simulate,
    examples=EXAMPLES,
    lessons=LESSONS,
    repaired=System.repaired,
    tests=lambda system: recurrences_of(Layout.of(system)),
    cautions=cautions,
    batch_size=batch_size,
    headline=("mission_reliability", "mttf", "steady_availability", "median", "b10"),
)
