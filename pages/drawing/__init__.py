"""Charts, tables and diagrams on the page, and keeping users' text as text."""
