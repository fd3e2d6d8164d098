from typing import Annotated, Self

import numpy as np
from pydantic import model_validator

from ...distributions import FIXED_TIME_MISPLACED, Distribution, Slot
from ...errors import InputError
from ...schema.digits import number
from ...schema.parameters import Choice, Declared, probability
from ..base.standby import Spare, aging_mode

KINDS = "abcd"
STATES = (
    "1: backup ready",
    "2: backup running",
    "3: backup lost",
    "failed a: switching",
    "failed b: switching back",
    "failed c: backup at work",
    "failed d: no backup",
)
BEYOND = "Beyond the paper (simulated)"
_ROUNDING = 1e-9  # two equal lives must not raise a caution
_NOTICEABLE_WEAR = 1e-4  # nor a cumulative hazard too small to matter


class AgingStandby(Declared):
    primary: Annotated[Distribution, Slot("Life of the primary", "It goes on aging during repair.", group="Primary")]
    aging: Annotated[str, aging_mode("Backup")]
    backup_active: Annotated[
        Distribution, Slot("Life of the backup at work", "Its hazard is read at the backup's age.", group="Backup")
    ]
    backup_standby: Annotated[
        Distribution | None,
        Slot(
            "Life of the backup in standby", "Its hazard is read at system time.", "Cold: cannot fail", group="Backup"
        ),
    ]
    repair: Annotated[
        Distribution | None,
        Slot(
            "Repair of the primary",
            "Its hazard is read at system time, unless the repair clock restarts.",
            "No repair",
            is_repair=True,
            drawn_afresh=True,
            group="Repair",
        ),
    ]
    switch_failure: Annotated[
        float,
        probability("Switching failure", "p_f", "The chance that the switch to the backup fails.", group="Switches"),
    ]
    back_switch_failure: Annotated[
        float,
        probability(
            "Back-switching failure", "p_r", "The chance that the switch back after a repair fails.", group="Switches"
        ),
    ]
    repair_clock: Annotated[
        str,
        Choice(
            "Repair clock",
            "The paper reads the repair hazard at system time. With a restart, each repair is a fresh draw.",
            (("system", "System time, as in the paper"), ("restart", "Restarts with each repair")),
            group=BEYOND,
        ),
    ] = "system"
    repair_effect: Annotated[
        float,
        probability(
            "Age left after repair",
            "q",
            "A repair multiplies the primary's age by this: 1 as in the paper, 0 as new.",
            group=BEYOND,
        ),
    ] = 1.0

    @model_validator(mode="after")
    def _fixed_repair_needs_a_restart(self) -> Self:
        if self.repair and self.repair.fixed_times() and self.repair_clock != "restart":
            raise InputError(f"{FIXED_TIME_MISPLACED}; set the repair clock to restart", ("repair",))
        return self

    @property
    def beyond_paper(self) -> bool:
        return self.repair_clock != "system" or self.repair_effect != 1

    def backup(self) -> Spare:
        if self.backup_standby is None:
            return Spare(self.backup_active, waiting=self.backup_active, factor=0.0, aging=self.aging)
        return Spare(self.backup_active, waiting=self.backup_standby, factor=1.0, aging=self.aging)


def cautions(p: AgingStandby) -> list[str]:
    if p.backup_standby is None:
        return []
    # Over the times at which the primary is likely to call on the backup.
    times = p.primary.time_at(np.geomspace(1e-3, 10, 60))
    waiting, working = p.backup_standby.cumulative_hazard(times), p.backup_active.cumulative_hazard(times)
    worse = times[(waiting > working * (1 + _ROUNDING)) & (waiting > _NOTICEABLE_WEAR)]
    if not len(worse):
        return []
    return [
        f"The backup is likelier to have failed in standby than at work, at times from about {number(worse[0], 2)} "
        f"to {number(worse[-1], 2)}. Partial aging then outruns full aging, so the other two modes do not bound it."
    ]
