"""The Standby Lab engine. The names in `_public.py` are its public surface; the modules are not.

They are all loaded when the first is used. The commands go around that, and load only what each needs.
"""

from importlib import import_module
from importlib.util import find_spec
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from ._public import *  # noqa: F403
else:

    def __getattr__(name: str) -> Any:
        is_private = name.startswith("_") and name != "__all__"
        if is_private or not name.isidentifier() or find_spec(f".{name}", __name__):  # a module is for `import` to load
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        public = import_module("._public", __name__)
        if name not in (*public.__all__, "__all__"):
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        globals()[name] = getattr(public, name)
        return globals()[name]

    def __dir__() -> list[str]:
        return __getattr__("__all__")
