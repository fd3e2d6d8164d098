"""Changes to a built system, as pure functions on its plain data."""
