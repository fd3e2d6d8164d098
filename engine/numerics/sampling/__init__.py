"""Random numbers, and estimates with their errors."""
