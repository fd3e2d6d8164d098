"""`make bench`, or `make bench ARGS="solvers"` for some sections only."""

import sys
from importlib import import_module

SECTIONS = (
    "solvers",
    "plants",
    "dependable",
    "aging",
    "what_if",
    "life_data",
    "peers",
    "scaling",
    "starting",
    "redraw",
    "visitors",
)

if unknown := set(sys.argv[1:]) - set(SECTIONS):
    sys.exit(f"unknown section {unknown.pop()!r}; expected: {', '.join(SECTIONS)}")
for name in sys.argv[1:] or SECTIONS:
    section = import_module(f"benchmarks.{name}")
    print(f"\n{name}. {(section.__doc__ or '').splitlines()[0]}")
    section.run()
