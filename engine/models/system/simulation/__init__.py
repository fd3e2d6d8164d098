"""The system's rules, played event by event. Nothing here uses the exact methods."""
