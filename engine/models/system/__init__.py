"""The user's own standby system: units, positions, a structure, common causes and crews."""

from ..model import Model
from .examples import EXAMPLES
from .mixed import mixed
from .parameters import System, cautions
from .simulator import batch_size, simulate
from .solver import solvers

MODEL = Model(
    key="system",
    title="Build a system",
    summary="Your own units, spares, common causes and repair crews, in any series, parallel or k-of-n structure.",
    parameters=System,
    solvers=solvers,
    simulate=simulate,
    examples=EXAMPLES,
    repaired=System.repaired,
    cautions=cautions,
    mixed=mixed,
    batch_size=batch_size,
)
