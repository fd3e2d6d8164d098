from typing import Any

from ..base.model import Lesson, exponential
from .examples import FULL_STROKE, PARTIAL_STROKE, diesels, fire_pump, transmitters, valves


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
    Lesson(
        "May both diesels be tested at once?",
        "The baseline tests them half a month apart. Tested together, both are out for two hours a month, and a "
        "mains failure then has no backup: outages are some fifteen times as frequent. "
        "“What causes the downtime?” on the Sensitivity tab shows it.",
        "system-diesels",
        {"units": diesels(firsts=(730, 730))},
        1,
        measure="expected_outages",
    ),
    Lesson(
        "What is a fire pump worth if nobody tests it?",
        "The baseline runs it weekly. Untested, it fails unseen and is found only when the town main is lost, so "
        "the plant is without water over ten times as long. "
        "Outages become fewer, since the tests caused many short ones. "
        "“How often to test?” on the Sensitivity tab finds the "
        "best interval.",
        "system-fire-pump",
        {"units": fire_pump(tests=[])},
        1,
        measure="steady_unavailability",
    ),
    Lesson(
        "What do partial-stroke tests buy?",
        "The baseline strokes the valves fully every three years. A quarterly partial stroke that finds 60% of the "
        "hidden failures more than halves PFDavg. The other 40% still pile up until the full test: see the small "
        "teeth on the large ones.",
        "system-valves",
        {"units": valves(FULL_STROKE, PARTIAL_STROKE)},
        -1,
        {"units": valves(FULL_STROKE)},
        measure="mean_unavailability",
    ),
    Lesson(
        "Why stagger the tests of a 2oo3 trip?",
        "The baseline tests all three transmitters on one day. Spread over the year, the same tests cut PFDavg by "
        "about an eighth in this mission, and a twelfth in the long run. "
        "The gain is small, since most of PFDavg is a common cause, and that lasts until two of the "
        "three have been tested.",
        "system-trip",
        {"units": transmitters(2920, 5840, 8760)},
        -1,
        measure="mean_unavailability",
    ),
)
