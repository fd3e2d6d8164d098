"""The names of the figures that a result can hold, in plain words."""

from dataclasses import dataclass
from types import MappingProxyType

from .parameters import Kind


@dataclass(frozen=True)
class Measure:
    label: str
    kind: Kind
    help: str
    more_is_better: bool | None = True


_P, _T = Kind.PROBABILITY, Kind.TIME

MEASURES = MappingProxyType(
    {
        "mission_reliability": Measure("Mission reliability", _P, "The chance of no system failure in the mission."),
        "mission_unreliability": Measure(
            "Mission failure chance", _P, "The chance of a system failure in the mission.", False
        ),
        "mttf": Measure("Mean life (MTTF)", _T, "The mean time to the first system failure."),
        "median": Measure("Median life", _T, "Half of such systems have failed by this time."),
        "b1": Measure("B1 life", _T, "1% of such systems have failed by this time."),
        "b10": Measure("B10 life", _T, "10% of such systems have failed by this time."),
        "iqr": Measure("Spread of life (IQR)", _T, "The time from 25% failed to 75% failed.", None),
    }
)

METHODS = MappingProxyType(
    {
        "closed_form": "closed form",
        "quadrature": "adaptive quadrature",
        "simulation": "simulation",
    }
)


def method_text(method: str) -> str:
    return " and ".join(METHODS[part] for part in method.split("+"))


# The share of systems that has failed by each named life.
FAILED_BY = MappingProxyType({"median": 0.5, "b1": 0.01, "b10": 0.1})
