"""Rare-event simulation: plain histories, with a branch forced wherever something could go wrong."""
