"""What is wrong in a system at one moment, by name."""

from enum import IntEnum


class Fault(IntEnum):
    FAILED = 1  # seen or not
    UNCOVERED = 2
    ON_TEST = 3  # and otherwise good
    SWITCH = 4  # a position is empty though a spare is ready


Culprits = frozenset[tuple[str, Fault]]  # the names of units and positions
