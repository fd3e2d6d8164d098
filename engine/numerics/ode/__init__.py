"""Kolmogorov's forward equations, for rates that change with time."""
