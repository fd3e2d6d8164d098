"""The places in a scenario where a fit can go, and its uncertainty once it is there."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from ...analysis.inputs import inputs_of
from ...analysis.uncertainty import Correlated
from ...distributions import Slot
from ...errors import Path
from ...scenario import Scenario
from ...schema.parameters import Declared, Items, Kind, Quantity, declarations, get
from .fits import Fit


@dataclass(frozen=True)
class Place:
    """A distribution, or a plain rate, which only an exponential fit can fill."""

    path: Path
    label: str
    is_rate: bool

    def value(self, fit: Fit) -> Any:
        return fit.parameters[0].value if self.is_rate else fit.distribution.model_dump(mode="json")

    def doubt(self, scenario: Scenario, fit: Fit) -> Correlated | None:
        """None once the scenario no longer holds this fit here."""
        paths = [self.path] if self.is_rate else [(*self.path, *number.path) for number in fit.parameters]
        inputs = inputs_of(scenario)
        if not all(path in inputs for path in paths) or get(scenario.model_dump(mode="json"), self.path) != self.value(
            fit
        ):
            return None
        covariance = tuple(map(tuple, fit.covariance.tolist()))
        return Correlated(f"{self.label} (fitted)", tuple(inputs[path] for path in paths), covariance, fit.logged)


def places(scenario: Scenario, fit: Fit) -> list[Place]:
    found = _places(scenario.parameters, ("parameters",), "")
    return [place for place in found if fit.family == "exponential" or not place.is_rate]


def _places(part: Declared, path: Path, owner: str) -> Iterator[Place]:
    for name, note in declarations(type(part)).items():
        if isinstance(note, Slot) or (isinstance(note, Quantity) and note.kind is Kind.RATE):
            yield Place((*path, name), owner + note.label, isinstance(note, Quantity))
        elif isinstance(note, Items):
            for index, item in enumerate(getattr(part, name)):
                if isinstance(item, Declared):
                    yield from _places(
                        item, (*path, name, index), f"{getattr(item, 'name', f'{note.label} {index + 1}')}: "
                    )
