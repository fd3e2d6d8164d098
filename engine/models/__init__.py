"""The models, by the name that a scenario gives."""

from collections.abc import Iterator, Mapping
from importlib import import_module
from typing import Any

from .base.model import Model

# The one list of models, in the order of the dashboard's menu. Each is a folder here that defines MODEL.
_NAMES = (
    "shared_spare",
    "series_coverage",
    "k_out_of_n",
    "switch_reboot",
    "aging_standby",
    "system",
)


class _Models(Mapping[str, Model[Any]]):
    """Each is imported when it is first asked for, so that a command loads only the one that it needs."""

    def __getitem__(self, name: str) -> Model[Any]:
        if name not in _NAMES:
            raise KeyError(name)
        model: Model[Any] = import_module(f".{name}", __name__).MODEL
        return model

    def __iter__(self) -> Iterator[str]:
        return iter(_NAMES)

    def __len__(self) -> int:
        return len(_NAMES)


MODELS: Mapping[str, Model[Any]] = _Models()
