"""The names of the figures that a result can hold, in plain words."""

from dataclasses import dataclass
from enum import Enum
from types import MappingProxyType

from .parameters import Kind


class Question(Enum):
    """What a measure is about. In a system of independent parts, each may need another method."""

    FIRST_FAILURE = "reliability"
    AVAILABILITY = "availability"
    IN_MISSION = "totals in the mission"
    LONG_RUN = "long run"


@dataclass(frozen=True)
class Measure:
    label: str
    kind: Kind
    help: str
    more_is_better: bool | None = True
    question: Question = Question.FIRST_FAILURE

    @property
    def sense(self) -> int:
        """+1 if more is better, and −1 if less is."""
        return -1 if self.more_is_better is False else 1


def _long_run(label: str, kind: Kind, help: str, more_is_better: bool = True) -> Measure:
    return Measure(label, kind, help, more_is_better, Question.LONG_RUN)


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
        "ever_fails": Measure("Chance that it ever fails", _P, "Below 1, the mean life is infinite.", False),
        "mission_availability": Measure(
            "Mission-end availability", _P, "The chance of being up when the mission ends.", True, Question.AVAILABILITY
        ),
        "mean_unavailability": Measure(
            "Mean unavailability",
            _P,
            "The share of the mission that the system is down, seen or not. For a safety function it is PFDavg.",
            False,
            Question.IN_MISSION,
        ),
        "expected_outages": Measure(
            "Outages in the mission",
            Kind.NUMBER,
            "The mean number of times that it goes from up to down, planned or not.",
            False,
            Question.IN_MISSION,
        ),
        "steady_availability": _long_run("Long-run availability", _P, "The share of time that the system is up."),
        "steady_unavailability": _long_run("Long-run unavailability", _P, "The share of time that it is down.", False),
        "outage_frequency": _long_run(
            "Outage frequency", Kind.RATE, "Outages in the long run. For a safety function, per hour, it is PFH.", False
        ),
        "mean_outage": _long_run("Mean outage", _T, "How long an outage lasts, in the long run.", False),
        "busy_fraction": _long_run("Repairman busy", _P, "The share of time that the repairman works.", False),
        "unit_repair_frequency": _long_run("Unit repairs", Kind.RATE, "Finished in the long run.", False),
        "switch_repair_frequency": _long_run("Switch repairs", Kind.RATE, "Finished in the long run.", False),
        "profit_rate": _long_run("Profit", Kind.MONEY_RATE, "Long-run revenue less both costs."),
        "revenue": _long_run("Revenue", Kind.MONEY_RATE, "Earned while up, in the long run."),
        "busy_cost": _long_run("Cost of the repairman", Kind.MONEY_RATE, "Paid for busy time, in the long run.", False),
        "repairs_cost": _long_run("Cost of repairs", Kind.MONEY_RATE, "Paid for repairs, in the long run.", False),
        "break_even_unit_rate": _long_run("Break-even failure rate", Kind.RATE, "The unit rate at which profit is 0."),
        "ever_state_2": Measure("Backup ever runs", _P, "The chance of ever entering state 2.", None),
        "ever_state_3": Measure("Backup ever lost in standby", _P, "The chance of ever entering state 3.", None),
        "ever_state_4": Measure("System ever fails", _P, "The chance of ever entering state 4.", None),
        "failure_share_a": Measure("Share of type a", _P, "Failures of the switch to the backup.", None),
        "failure_share_b": Measure("Share of type b", _P, "Failures of the switch back to the primary.", None),
        "failure_share_c": Measure("Share of type c", _P, "Failures of the backup during a repair.", None),
        "failure_share_d": Measure(
            "Share of type d", _P, "Failures of the primary with the backup already lost.", None
        ),
    }
)

METHODS = MappingProxyType(
    {
        "closed_form": "closed form",
        "quadrature": "adaptive quadrature",
        "markov_chain": "Markov chain",
        "ode": "differential equations",
        "renewal_equations": "Markov renewal equations",
        "two_clock": "two-clock equations",
        "rare_event_simulation": "rare-event simulation",
        "simulation": "simulation",
    }
)


def method_text(method: str) -> str:
    return " and ".join(METHODS[part] for part in method.split("+"))


# The share of systems that has failed by each named life.
FAILED_BY = MappingProxyType({"median": 0.5, "b1": 0.01, "b10": 0.1})

# Chances that are often close to 1, and the complements that have their digits.
COMPLEMENTS = MappingProxyType(
    {
        "mission_reliability": "mission_unreliability",
        "mission_availability": "mission_unavailability",
        "steady_availability": "steady_unavailability",
    }
)

# Those that any model gives where the question applies; the rest are some model's own.
COMMON_MEASURES = MappingProxyType(
    {
        Question.FIRST_FAILURE: ("mission_reliability", "mission_unreliability", "mttf", *FAILED_BY, "iqr"),
        Question.AVAILABILITY: ("mission_availability",),
        Question.IN_MISSION: ("mean_unavailability", "expected_outages"),
        Question.LONG_RUN: ("steady_availability", "steady_unavailability", "outage_frequency", "mean_outage"),
    }
)
