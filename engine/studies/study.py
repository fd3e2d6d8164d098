"""A study: the tool, its measure, inputs, target and seed. Like a scenario, it is plain data."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Annotated, Any, Self

from pydantic import AfterValidator, PlainSerializer, PlainValidator, model_validator

from ..distributions import Distribution
from ..errors import InputError, quoted
from ..formats.links import MOST_COMPARED
from ..scenario import Scenario, parse_scenario, validated
from ..schema.parameters import LARGEST, Choice, Declared, Items, Kind, Quantity, one_line
from ..solving.monte_carlo import RUNS, SEED

TITLES = {
    "sensitivity": "Tornado",
    "derivatives": "Derivatives",
    "sweep": "Sweep",
    "contour": "Contour map",
    "importance": "Unit importance",
    "spares": "How many spares?",
    "downtime": "What causes the downtime?",
    "test_interval": "How often to test?",
    "goal_seek": "Goal seek",
    "compare": "Compare",
    "uncertainty": "Uncertainty",
    "simulation": "Simulation",
}
MOST_VALUES = 200  # of one input in a sweep


def _number(label: str, low: float = -LARGEST, high: float = LARGEST, kind: Kind = Kind.NUMBER) -> Quantity:
    return Quantity(label, "", "", kind, low, high)


def _optional(label: str, low: float = -LARGEST, high: float = LARGEST, kind: Kind = Kind.NUMBER) -> Quantity:
    return replace(_number(label, low, high, kind), or_null="none")


_Text = Annotated[str, AfterValidator(one_line(400))]
_Number = Annotated[float, _number("A value")]


class Varied(Declared):
    """An input by its readable path: over a range, at some `values`, or with an error `factor`.
    With `like`, the same input of like units moves with it."""

    input: _Text
    like: Annotated[bool, Choice("Like units", "", ((True, "Move with it"), (False, "Stay")))] = False
    low: Annotated[float | None, _optional("The low end")] = None
    high: Annotated[float | None, _optional("The high end")] = None
    values: Annotated[tuple[_Number, ...], Items("Value", "", 0, MOST_VALUES)] = ()
    factor: Annotated[float | None, _optional("An error factor")] = None


class StoredFit(Declared):
    """A fit in some `places` of a scenario: its parameters and their errors, or its counts. Never its rows."""

    places: Annotated[tuple[_Text, ...], Items("Place", "", 1, 600)]
    distribution: Distribution | None = None
    covariance: Annotated[tuple[tuple[_Number, ...], ...], Items("Row", "", 0, 2)] = ()
    failures: Annotated[int, _number("Failures", 0, 1e18, Kind.COUNT)] = 0
    demands: Annotated[int, _number("Demands", 0, 1e18, Kind.COUNT)] = 0

    @model_validator(mode="after")
    def _a_life_or_counts(self) -> Self:
        if self.distribution is None and not self.failures <= self.demands > 0:
            raise InputError("a fit needs a distribution, or some demands and no more failures than those")
        return self


_Other = Annotated[Any, PlainValidator(parse_scenario), PlainSerializer(Scenario.to_mapping)]


class Study(Declared):
    tool: Annotated[str, Choice("The tool", "", tuple(TITLES.items()))]
    measure: _Text = "mission_reliability"
    inputs: Annotated[tuple[Varied, ...], Items("Input", "", 0, 20)] = ()
    target: Annotated[float | None, _optional("The target")] = None
    seed: Annotated[int, SEED] = 0
    swing: Annotated[float, _number("The swing", 0.001, 0.9)] = 0.2
    together: Annotated[bool, Choice("Together", "", ((True, "Like units as one"), (False, "Each unit")))] = True
    samples: Annotated[int | None, _optional("Samples", 16, 4096, Kind.COUNT)] = None
    fits: Annotated[tuple[StoredFit, ...], Items("Fit", "", 0, 20)] = ()
    runs: Annotated[int | None, replace(RUNS, or_null="the usual")] = None
    place: _Text = ""  # that gets the spares
    most: Annotated[int, _number("The most spares", 1, 12, Kind.COUNT)] = 4
    cost: Annotated[float | None, _optional("The cost", 0)] = None  # of a spare, or of testing one unit
    worth: Annotated[float | None, _optional("The worth of a gain", 0)] = None
    others: Annotated[tuple[_Other, ...], Items("Scenario", "", 0, MOST_COMPARED + 1)] = ()

    def to_mapping(self) -> dict[str, Any]:
        """Less the keys that have their defaults."""
        mapping = {"tool": self.tool, "measure": self.measure} | self.model_dump(mode="json", exclude_defaults=True)
        if self.fits:
            mapping["fits"] = [plain_fit(each) for each in self.fits]
        return mapping


def plain_fit(fit: StoredFit) -> dict[str, Any]:
    return {key: value for key, value in fit.model_dump(mode="json").items() if value}


def parse_study(mapping: Mapping[str, Any]) -> Study:
    """Raises InputError, naming the field and the cause."""
    if not isinstance(mapping, Mapping):
        raise InputError(f"a study must be a dictionary, not {quoted(mapping)}")
    return validated(Study, mapping)
