"""Declarations of parameters and measures, and the units and digits that they are given in."""
