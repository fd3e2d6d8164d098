from ..base.model import Lesson

LESSONS = (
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
)
