"""Results and studies as sentences, tables and chart data. A sentence claims only what its figures support."""
