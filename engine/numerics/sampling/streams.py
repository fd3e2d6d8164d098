"""Random numbers addressed by (seed, history, draw), from the SplitMix64 mixer of Steele, Lea and
Flood (2014).

A history gets the same numbers however the work is chunked and whatever happens to the others.
That makes runs repeatable and gives common random numbers when an input changes. numpy's
generators cannot be addressed like this for an array of histories.
"""

import numpy as np
from numpy.typing import NDArray

from ..arrays import Floats, Ints

Keys = NDArray[np.uint64]
_GOLDEN = 0x9E3779B97F4A7C15  # 2⁶⁴ over the golden ratio: the step between counters
_MANTISSA_BITS = 52
_EXPONENT_OF_ONE = 0x3FF << _MANTISSA_BITS


def history_keys(seed: int, first: int, count: int) -> Keys:
    origin = np.random.SeedSequence(seed).generate_state(1, np.uint64)
    return _mix(origin + np.arange(first, first + count, dtype=np.uint64) * np.uint64(_GOLDEN))


def substream(keys: Keys, number: int) -> Keys:
    """Other, independent numbers for the same histories."""
    return _mix(keys - np.uint64((number + 1) * _GOLDEN % 2**64))


def uniform(keys: Keys, draw: int | Ints) -> Floats:
    """Each history's draw with that number, in the open interval (0, 1)."""
    if isinstance(draw, int):
        bits = _mix(keys + np.uint64((draw + 1) * _GOLDEN % 2**64))
    else:
        bits = _mix(keys + (draw + 1).astype(np.uint64) * np.uint64(_GOLDEN))
    bits >>= np.uint64(64 - _MANTISSA_BITS)
    bits |= np.uint64(_EXPONENT_OF_ONE)  # now a float in [1, 2)
    return bits.view(np.float64) - (1 - 2.0**-53)  # half a spacing short of 1, so never 0


def exponential(keys: Keys, draw: int | Ints) -> Floats:
    return -np.log(uniform(keys, draw))


def _mix(bits: Keys) -> Keys:
    """SplitMix64's output function, with its published constants. Works in place."""
    bits ^= bits >> np.uint64(30)
    bits *= np.uint64(0xBF58476D1CE4E5B9)
    bits ^= bits >> np.uint64(27)
    bits *= np.uint64(0x94D049BB133111EB)
    bits ^= bits >> np.uint64(31)
    return bits
