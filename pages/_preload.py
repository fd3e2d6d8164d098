"""Importing all that the pages need, before they run.

Each run of a page has a thread of its own, and an import is not safe beside other threads: Plotly
takes pandas and Pillow from sys.modules even when they are half imported, and two threads that enter
one package by different modules can be handed half of it.
"""

import pkgutil
import threading
from functools import cache
from importlib import import_module
from pathlib import Path

_ROOT = Path(__file__).resolve().parents[1]
_FOR_HOME = (
    "PIL.ImageFile",
    "pandas",
    "pyarrow",
    "engine._public",
    "pages.views",
    "pages.state.address",
    "pages.drawing.manual",
)
# What our functions, or Plotly's, import on first use.
_LATE = ("plotly.offline", "plotly.tools", "scipy.stats")
_importing_for_home, _importing_the_rest = threading.Lock(), threading.Lock()


def finish_imports_for_home() -> None:
    """The home page draws no chart and fits nothing, so it need not wait for the rest."""
    with _importing_for_home:
        for name in _FOR_HOME:
            import_module(name)


def finish_imports() -> None:
    """Return once everything is imported, by this thread or another."""
    finish_imports_for_home()
    with _importing_the_rest:
        _import_the_rest()


@cache
def _import_the_rest() -> None:
    # The modules directly under pages/ are scripts, which importing would run.
    helpers = [f"pages.{found.name}" for found in pkgutil.iter_modules([str(_ROOT / "pages")]) if found.ispkg]
    for name in ("engine", *helpers):
        for found in pkgutil.walk_packages(import_module(name).__path__, f"{name}."):
            import_module(found.name)
    for name in _LATE:
        import_module(name)
    import_module("plotly.graph_objects").Figure().to_json()  # Plotly loads itself piece by piece
