from ..base.model import Lesson

LESSONS = (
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
)
