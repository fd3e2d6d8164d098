from ..base.model import Lesson, exponential

LESSONS = (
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
)
