"""Block diagrams as plain data: what is drawn, and where."""
