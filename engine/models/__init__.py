"""The models, by the name that a scenario gives."""

from collections.abc import Mapping
from types import MappingProxyType
from typing import Any

from . import aging_standby, k_out_of_n, series_coverage, shared_spare, switch_reboot, system
from .model import Model

_ALL: tuple[Model[Any], ...] = (
    shared_spare.MODEL,
    series_coverage.MODEL,
    k_out_of_n.MODEL,
    switch_reboot.MODEL,
    aging_standby.MODEL,
    system.MODEL,
)
MODELS: Mapping[str, Model[Any]] = MappingProxyType({model.key: model for model in _ALL})
