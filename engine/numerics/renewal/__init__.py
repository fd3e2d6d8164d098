"""Processes that start afresh at some events, for repair times that are not exponential."""
