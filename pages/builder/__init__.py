"""The forms, tables and diagram of the system builder."""
