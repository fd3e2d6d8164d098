"""Lessons: a question, a baseline, the scenario that answers it, and what to notice."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from .models.model import exponential
from .scenario import Scenario, example


@dataclass(frozen=True)
class Lesson:
    """`before` and `after` change the example's parameters. `measure` moves in the `direction` told."""

    question: str
    notice: str
    example: str
    after: Mapping[str, Any]
    direction: int
    before: Mapping[str, Any] = field(default_factory=dict)
    measure: str = "mission_reliability"

    def baseline(self) -> Scenario:
        return example(self.example).with_parameters(**self.before).changed({("name",): "Before"})

    def scenario(self) -> Scenario:
        return example(self.example).with_parameters(**{**self.before, **self.after}).changed({("name",): "After"})


def _one_pair(standby_rate: float, active_coverage: float, standby_coverage: float) -> dict[str, Any]:
    coverages = {"active_coverage": active_coverage, "standby_coverage": standby_coverage}
    return {"subsystems": [{"active_rate": 0.008, "standby_rate": standby_rate, **coverages}]}


def _hot_spares(count: int) -> dict[str, Any]:
    names = ["Controller", *(f"Spare {n}" for n in range(1, count + 1))]
    unit = {"life": exponential(2e-5), "dormancy": 1, "coverage": 0.9, "standby_coverage": 0.9}
    positions = [{"name": "Control", "units": names}]
    return {"units": [{"name": name, **unit} for name in names], "positions": positions, "structure": "Control"}


LESSONS: Mapping[str, tuple[Lesson, ...]] = {
    "shared_spare": (
        Lesson(
            "Can a better spare make up for poor coverage?",
            "No. This spare is 100 times as reliable as the baseline's, but coverage is 0.6 instead of 0.85, and the "
            "mission is likelier to fail. A spare helps only with the failures that are noticed.",
            "shared-spare",
            {"s": exponential(2e-6), "coverage": {"kind": "fault_level", "c": 0.6}},
            -1,
        ),
        Lesson(
            "Is a cold spare as good as new?",
            "Only if it does not age. Both spares are cold, but the baseline's starts work as old as the system and "
            "this one starts new. With lives that wear out, that assumption alone moves the mean life.",
            "shared-spare-weibull",
            {"aging": "none"},
            1,
            {"dormancy": 0},
            "mttf",
        ),
    ),
    "series_coverage": (
        Lesson(
            "Can a spare make things worse?",
            "Yes. The baseline is a lone unit. This pair has a hot spare and a coverage of 0.4, so the spare's own "
            "uncovered failures stop more missions than it saves.",
            "series-coverage",
            _one_pair(0.008, 0.4, 0.4),
            -1,
            _one_pair(0, 0, 0),
        ),
        Lesson(
            "What is the last 1% of coverage worth?",
            "In a short mission, most of the risk. Going from 0.99 to 1 cuts the failure chance by about a fifth here "
            "and by far more at earlier times: see the log view, where the slope changes from 1 to 2.",
            "series-coverage",
            _one_pair(0, 1, 1),
            1,
            _one_pair(0, 0.99, 0.99),
        ),
    ),
    "k_out_of_n": (
        Lesson(
            "Do more generators beat a common cause?",
            "No. One event can fail every unit here. With eight diesels instead of three, reliability barely moves: "
            "the common cause sets a ceiling that redundancy cannot lift.",
            "k-out-of-n-diesels",
            {"s": 8},
            1,
            {"common_cause_scope": "system"},
        ),
        Lesson(
            "What does a second repair crew buy?",
            "Availability, far more than reliability. The baseline has one crew and this has two. Crews shorten "
            "outages, but most first failures here come from a common cause that no crew can prevent.",
            "k-out-of-n",
            {"crews": 2},
            1,
            {"crews": 1},
            "mission_availability",
        ),
    ),
    "switch_reboot": (
        Lesson(
            "Does a faster reboot make the system more reliable?",
            "No: only more available. Reboots are ten times as fast as in the baseline. Reliability is unchanged, "
            "since the system is already down when a reboot starts, but availability and profit rise.",
            "switch-reboot",
            {"unit_reboot_rate": 3.5, "switch_reboot_rate": 4.5},
            1,
            measure="steady_availability",
        ),
        Lesson(
            "Does only the mean repair time matter?",
            "No. Both repairs take 2.5 on average, but here each takes exactly that. The mean life is shorter: a "
            "variable repair is often over early, before the running unit has had time to fail.",
            "switch-reboot",
            {"unit_repair": {"family": "deterministic", "value": 2.5}},
            -1,
            measure="mttf",
        ),
    ),
    "aging_standby": (
        Lesson(
            "Can aging help?",
            "Yes, when the hazard falls with age. The baseline's backup starts work new; this one has aged fully, "
            "is past its dangerous youth, and lasts longer. That is what burn-in is for.",
            "aging-3",
            {"aging": "full"},
            1,
            {"aging": "none"},
            "mttf",
        ),
        Lesson(
            "How much does the aging assumption matter?",
            "For a backup that wears out, about a fifth of the mean life lies between no aging (the baseline) and "
            "full aging. If you do not know the mode, the “Aging modes” chart shows the range.",
            "aging-2",
            {"aging": "full"},
            -1,
            {"aging": "none"},
            "mttf",
        ),
        Lesson(
            "Why does a 90-hour repair take so long?",
            "The baseline reads the repair hazard at system time, as the paper does, so late repairs drag on. Here "
            "each repair starts its own clock. The backup works less, and the system lasts longer.",
            "aging-2",
            {"repair_clock": "restart"},
            1,
            measure="mttf",
        ),
    ),
    "system": (
        Lesson(
            "Can more spares make it worse?",
            "Yes. Five hot spares do worse than the baseline's two, because each can fail uncovered and stop the "
            "system. Open “How many spares?” on the Sensitivity tab to see the optimum.",
            "system-pumps",
            _hot_spares(5),
            -1,
            _hot_spares(2),
        ),
        Lesson(
            "What does a common cause cost a voting system?",
            "The baseline's sensors are independent. Here one cause, a tenth as frequent as a sensor's own "
            "failures, strikes all three. Early on it dominates the risk: see the log view.",
            "system-voting",
            {"common_causes": [{"rate": 1e-6, "units": ["Sensor 1", "Sensor 2", "Sensor 3"]}]},
            -1,
            {"common_causes": []},
        ),
    ),
}
