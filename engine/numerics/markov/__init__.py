"""Markov chains with constant rates."""
