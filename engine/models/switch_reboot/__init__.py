"""Two units, a switch, reboots and general repair (Sharma and Kumar)."""

from ..base.model import Model
from .examples import EXAMPLES
from .lessons import LESSONS
from .parameters import MEANINGS, STATES, UP, SwitchReboot
from .simulator import simulate
from .solver import solvers

MODEL = Model(
    key="switch_reboot",
    title="Switch and reboot",
    summary="A unit, its cold spare and a switch share one repairman; an unnoticed failure needs a reboot first.",
    parameters=SwitchReboot,
    methods=solvers,
    simulate=simulate,
    examples=EXAMPLES,
    lessons=LESSONS,
    repaired=lambda _: True,
    states=lambda _: {key: (name, bool(up)) for key, name, up in zip(STATES, MEANINGS, UP, strict=True)},
    headline=("mission_reliability", "mttf", "steady_availability", "profit_rate"),
)
