"""Two units, a switch, reboots and general repair (Sharma and Kumar)."""

from ..model import Model
from .examples import EXAMPLES
from .parameters import SwitchReboot
from .simulator import simulate
from .solver import solvers

MODEL = Model(
    key="switch_reboot",
    title="Switch and reboot",
    summary="A unit, its cold spare and a switch share one repairman; an unnoticed failure needs a reboot first.",
    parameters=SwitchReboot,
    solvers=solvers,
    simulate=simulate,
    examples=EXAMPLES,
    repaired=lambda _: True,
)
