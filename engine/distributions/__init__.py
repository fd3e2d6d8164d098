"""Distributions of lives and repair times."""

from .base import Family
from .combined import Competing, Distribution, Mixture
from .families import Deterministic, Exponential, Gamma, Lognormal, Normal, Rayleigh, Weibull
from .slot import FIXED_TIME_MISPLACED, TYPICAL, Slot, with_mean

__all__ = [
    "FIXED_TIME_MISPLACED",
    "TYPICAL",
    "Competing",
    "Deterministic",
    "Distribution",
    "Exponential",
    "Family",
    "Gamma",
    "Lognormal",
    "Mixture",
    "Normal",
    "Rayleigh",
    "Slot",
    "Weibull",
    "with_mean",
]
