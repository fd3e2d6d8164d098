from typing import Annotated

from ...schema.parameters import Declared, Items, covering, rate

PAIR_STATES = ("both good", "one left", "failed uncovered", "failed with no unit left")
# Of the whole series: every pair whole, some pair down to one unit, and how the first pair failed.
STATES = ("all good", "a pair has one left", *PAIR_STATES[2:])


class Pair(Declared):
    active_rate: Annotated[float, rate("Failure rate at work", "λ", "The rate of whichever unit is working.")]
    standby_rate: Annotated[
        float, rate("Failure rate in standby", "μ", "The waiting spare's rate: 0 is a cold spare.", or_zero=True)
    ]
    active_coverage: Annotated[
        float, covering("Coverage at work", "c₁", "The chance that the pair survives a failure of its active unit.")
    ]
    standby_coverage: Annotated[
        float, covering("Coverage in standby", "c₂", "The chance that the pair survives a failure of its spare.")
    ]


class SeriesCoverage(Declared):
    subsystems: Annotated[tuple[Pair, ...], Items("Pair", "Every pair is needed.", 1, 10)]
