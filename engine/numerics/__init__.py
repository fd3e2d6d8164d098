"""Numerical methods that know nothing of any one model."""
