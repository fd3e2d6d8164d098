from typing import Any

from ..base.model import Lesson, exponential


def _hot_spares(count: int) -> dict[str, Any]:
    names = ["Controller", *(f"Spare {n}" for n in range(1, count + 1))]
    unit = {"life": exponential(2e-5), "dormancy": 1, "coverage": 0.9, "standby_coverage": 0.9}
    positions = [{"name": "Control", "units": names}]
    return {"units": [{"name": name, **unit} for name in names], "positions": positions, "structure": "Control"}


LESSONS = (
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
)
