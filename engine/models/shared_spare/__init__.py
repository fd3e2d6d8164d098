"""Two units share one warm spare (Li, Yuan and Lan)."""

from ..base.model import Model
from .examples import EXAMPLES
from .lessons import LESSONS
from .parameters import SharedSpare
from .simulator import simulate
from .solver import SharedSpareSolution, method_for

MODEL = Model(
    key="shared_spare",
    title="Shared spare",
    summary="Units A and B share one warm spare, in series with unit C and the parallel pair D and E.",
    parameters=SharedSpare,
    methods=lambda parameters: {method_for(parameters): SharedSpareSolution},
    simulate=simulate,
    examples=EXAMPLES,
    lessons=LESSONS,
)
