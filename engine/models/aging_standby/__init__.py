"""A repaired primary and an aging warm backup, with switching failures (Mathematics 9(20), 2547)."""

from collections.abc import Callable

from ..base.model import Model
from ..base.solution import Solution
from .closed_form import ClosedForm
from .examples import EXAMPLES
from .lessons import LESSONS
from .ode import Ode
from .parameters import AgingStandby, cautions
from .simulator import simulate
from .two_clock import TwoClock


def _solvers(p: AgingStandby) -> dict[str, Callable[[AgingStandby], Solution]]:
    if p.beyond_paper:
        return {}
    lives = (p.primary, p.backup_active, p.backup_standby, p.repair)
    applies = {
        ClosedForm: all(life is None or life.constant_rate() for life in lives),
        Ode: p.aging == "full" or p.backup_active.constant_rate() is not None,
        TwoClock: True,
    }
    return {solver.method: solver for solver, able in applies.items() if able}


MODEL = Model(
    key="aging_standby",
    title="Aging standby",
    summary="A backup that ages as it waits stands in while the primary is repaired; either switch-over can fail.",
    parameters=AgingStandby,
    methods=_solvers,
    simulate=simulate,
    examples=EXAMPLES,
    lessons=LESSONS,
    cautions=cautions,
)
