from typing import Any

from ..base.model import Lesson


def _one_pair(standby_rate: float, active_coverage: float, standby_coverage: float) -> dict[str, Any]:
    coverages = {"active_coverage": active_coverage, "standby_coverage": standby_coverage}
    return {"subsystems": [{"active_rate": 0.008, "standby_rate": standby_rate, **coverages}]}


LESSONS = (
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
)
