"""The models, by the name that a scenario gives."""

from collections.abc import Mapping
from importlib import import_module
from types import MappingProxyType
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

MODELS: Mapping[str, Model[Any]] = MappingProxyType(
    {name: import_module(f".{name}", __name__).MODEL for name in _NAMES}
)
