"""k out of M + S units of two types, with repair crews and a common cause (El-Damcese)."""

from ..base.model import Model
from .examples import EXAMPLES
from .lessons import LESSONS
from .parameters import KOutOfN
from .rules import named_states
from .simulator import simulate
from .solver import KOutOfNSolution, cautions, method_for

MODEL = Model(
    key="k_out_of_n",
    title="k out of n",
    summary="The system needs k units out of two types; crews repair them, and a common cause can fail many at once.",
    parameters=KOutOfN,
    methods=lambda parameters: {method_for(parameters): KOutOfNSolution},
    simulate=simulate,
    examples=EXAMPLES,
    lessons=LESSONS,
    repaired=KOutOfN.repaired,
    cautions=cautions,
    states=named_states,
    headline=("mission_reliability", "mttf", "mission_availability", "steady_availability", "median", "b10"),
)
