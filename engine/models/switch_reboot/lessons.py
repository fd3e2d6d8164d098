from ..base.model import Lesson

LESSONS = (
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
)
