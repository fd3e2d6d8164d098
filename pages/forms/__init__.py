"""Widgets for inputs, made from the declarations."""
