"""The user's own standby system: units, positions, a structure, common causes and crews."""

from ..base.model import Model
from .examples import EXAMPLES
from .hybrid import methods
from .lessons import LESSONS
from .parameters import System, cautions
from .simulation.simulator import batch_size, simulate

MODEL = Model(
    key="system",
    title="Build a system",
    summary="Your own units, spares, common causes and repair crews, in any series, parallel or k-of-n structure.",
    parameters=System,
    methods=methods,
    simulate=simulate,
    examples=EXAMPLES,
    lessons=LESSONS,
    repaired=System.repaired,
    cautions=cautions,
    batch_size=batch_size,
)
