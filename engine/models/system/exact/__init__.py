"""Exact methods for independent parts, and their combination."""
