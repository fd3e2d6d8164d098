"""Two exponential stages in a row, without cancellation at equal rates or at short times."""

import numpy as np
from scipy.special import exprel, gammainc

from .arrays import Floats


def decay_between(first: float, second: float, times: Floats) -> Floats:
    """∫₀ᵗ e^(−first·x) · e^(−second·(t − x)) dx."""
    value: Floats = times * np.exp(-min(first, second) * times) * exprel(-abs(first - second) * times)
    return value


def both_stages_over(first: float, second: float, times: Floats) -> Floats:
    """The chance that the sum of two exponential times with these rates is at most t."""
    slow, gap = min(first, second) * times, abs(first - second) * times
    # 1 − exprel(−gap), from terms that differ by a factor of 2 or more
    head_start = -np.expm1(-gap) - gammainc(2, gap) / np.maximum(gap, 1e-300)
    value: Floats = gammainc(2, slow) + slow * np.exp(-slow) * head_start
    return value
