"""How a system is put together, and changes to that."""
