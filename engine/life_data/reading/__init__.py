"""From the bytes of a file to times, statuses and counts."""
