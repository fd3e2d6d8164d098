"""The places in a scenario where a fit can go, and its uncertainty once it is there."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from ...analysis.inputs import inputs_of
from ...analysis.uncertainty import Correlated, Counted, Doubt
from ...distributions import Family, Slot
from ...errors import Path
from ...scenario import Scenario
from ...schema.parameters import Declared, Items, Kind, Quantity, declarations, get, numbers
from ...schema.time_units import hours_in
from .bounds import LifeBound, StartChance
from .fits import Fit, logged

_ON_DEMAND = ("start_failure", "switch_failure")
_NAMES_SHOWN = 3


@dataclass(frozen=True)
class FittedLife:
    """What a scenario keeps of a fit: never its rows. A bound has no `covariance`."""

    distribution: Family
    covariance: tuple[tuple[float, ...], ...] | None

    @classmethod
    def of(cls, fit: Fit | LifeBound, unit: str, wanted: str) -> "FittedLife":
        """It is converted from the data's `unit` of time to the `wanted` one, where both are known."""
        have, want = hours_in(unit), hours_in(wanted)
        factor = float(have / want) if have and want else 1.0
        distribution = fit.distribution.rescaled(factor)
        if isinstance(fit, LifeBound):
            return cls(distribution, None)
        scales = np.where(logged(distribution), 1.0, factor)
        return cls(distribution, tuple(map(tuple, (fit.covariance * np.outer(scales, scales)).tolist())))


Fitted = FittedLife | StartChance


@dataclass(frozen=True)
class Place:
    """A distribution; or a plain number, which is a rate for an exponential fit or a chance for one of demands."""

    path: Path
    label: str
    is_number: bool

    def value(self, fitted: Fitted) -> Any:
        if isinstance(fitted, StartChance):
            return fitted.value
        return fitted.distribution.constant_rate() if self.is_number else fitted.distribution.model_dump(mode="json")

    def number_paths(self, fitted: Fitted) -> list[Path]:
        if isinstance(fitted, StartChance) or self.is_number:
            return [self.path]
        return [(*self.path, *number.path) for number in numbers(fitted.distribution)]


def places(scenario: Scenario, fitted: Fitted) -> list[Place]:
    found = list(_places(scenario.parameters, ("parameters",), ""))
    if isinstance(fitted, StartChance):
        inert = scenario.parameters.inert()
        return [place for place in found if place.path[-1] in _ON_DEMAND and place.path[1:] not in inert]
    is_rate = fitted.distribution.title == "Exponential"
    return [place for place in found if place.path[-1] not in _ON_DEMAND and (is_rate or not place.is_number)]


def changes(scenario: Scenario, chosen: list[Place], fitted: Fitted) -> dict[Place, Any]:
    """For these places, and those that must stay like them."""
    bound = {("parameters", *path) for place in chosen for path in scenario.parameters.bound_to(place.path[1:])}
    return {place: place.value(fitted) for place in places(scenario, fitted) if place.path in bound}


def held_fits(scenario: Scenario, fits: Mapping[Place, Fitted]) -> dict[Fitted, list[Place]]:
    """Each fit that the scenario still holds, and where. It is known by its values, since units change places."""
    inputs, data, held = inputs_of(scenario), scenario.model_dump(mode="json"), dict[Fitted, list[Place]]()
    for fitted in dict.fromkeys(fits.values()):
        kinds = {place.path[-1] for place, each in fits.items() if each == fitted}
        for place in places(scenario, fitted):
            is_its_own = (
                isinstance(fitted, FittedLife) or place.path[-1] in kinds
            )  # a round chance may be a coincidence
            has_effect = all(path in inputs for path in place.number_paths(fitted))
            if is_its_own and has_effect and get(data, place.path) == place.value(fitted):
                held.setdefault(fitted, []).append(place)
    return held


def doubts_of(scenario: Scenario, fits: Mapping[Place, Fitted]) -> list[Doubt]:
    """One for each fit that the scenario still holds, in however many places."""
    inputs, held = inputs_of(scenario), held_fits(scenario, fits)
    doubts: list[Doubt] = []
    for fitted, (first, *others) in held.items():
        names = [place.label for place in (first, *others)]
        more = f" and {len(names) - _NAMES_SHOWN} more" if len(names) > _NAMES_SHOWN else ""
        label = f"{', '.join(names[:_NAMES_SHOWN])}{more} (fitted)"
        own = tuple(inputs[path] for path in first.number_paths(fitted))
        copies = tuple(tuple(place.number_paths(fitted)) for place in others)
        if isinstance(fitted, StartChance):
            doubts.append(Counted(label, own, fitted.failures, fitted.demands, copies))
        elif fitted.covariance:
            doubts.append(Correlated(label, own, fitted.covariance, logged(fitted.distribution), copies))
    return doubts


def _places(part: Declared, path: Path, owner: str) -> Iterator[Place]:
    for name, note in declarations(type(part)).items():
        if isinstance(note, Slot) or (isinstance(note, Quantity) and (note.kind is Kind.RATE or name in _ON_DEMAND)):
            yield Place((*path, name), owner + note.label, isinstance(note, Quantity))
        elif isinstance(note, Items):
            for index, item in enumerate(getattr(part, name)):
                if isinstance(item, Declared):
                    yield from _places(
                        item, (*path, name, index), f"{getattr(item, 'name', f'{note.label} {index + 1}')}: "
                    )
