"""Integrals and tables that keep their relative accuracy for very small values."""
