"""Charts and tables of the aging model, for its page and for its paper's studies."""

from collections.abc import Mapping
from dataclasses import replace
from itertools import pairwise

import numpy as np

from ..distributions import Family
from ..models.aging_standby.histories import History, first_histories, one_of_each_ending
from ..models.aging_standby.parameters import KINDS, STATES, AgingStandby
from ..models.aging_standby.simulator import FAILED_A
from ..numerics.arrays import limits_allowed
from ..result import Result
from ..schema.digits import number
from ..schema.measures import MEASURES, method_text
from .distributions import preview
from .exhibits import BarChart, Bars, Exhibit, Line, LineChart, Style, Table, with_unit
from .formatting import measure_text

MODES = {"full": "Full aging", "partial": "Partial aging", "none": "No aging"}
TABULATED: tuple[str, ...] = ("mttf", "median", "iqr", "b1", "b10", "ever_state_2", "ever_state_3", "ever_state_4")
TABULATED += tuple(f"failure_share_{kind}" for kind in KINDS)
_STYLES: tuple[Style, ...] = ("solid", "dash", "dot")
# Places in the palette.
_MODE_COLOURS = (5, 0, 2)
_METHOD_COLOURS = (0, 3, 2)
_FAILURE_COLOURS = (5, 7, 6, 4)
_POINT_EVERY = 12  # simulated points are thinned, so that the curves show between them
_SAMPLED = 200  # histories: enough for most types of failure to occur
_OLDEST_DRAWN = 1e100  # an equivalent age may be infinite
_MOST_SENTENCES = 7
_WORDS = (
    "the primary is repaired and takes over again",
    "the primary fails and the backup takes over",
    "the backup fails in standby, unnoticed",
    "the primary fails and so does the switch: system failure, type a",
    "the primary is repaired but the switch back fails: system failure, type b",
    "the backup fails before the repair is done: system failure, type c",
    "the primary fails with no backup left: system failure, type d",
)


def mode_lines(results: Mapping[str, Result]) -> list[Line]:
    """Reliability under each mode, and the band that holds all three."""
    times = results["full"].times
    curves = np.array([results[mode].curves["reliability"] for mode in MODES])
    band = Line("Range of the modes", times, curves[1], "reference", "band", (curves.min(axis=0), curves.max(axis=0)))
    lines = zip(MODES.values(), curves, _MODE_COLOURS, strict=True)
    return [band, *(Line(name, times, curve, colour) for name, curve, colour in lines)]


def side_by_side(title: str, results: Mapping[str, Result], time_unit: str) -> Table:
    names = ("mission_reliability", *TABULATED)
    rows = [[MEASURES[name].label, *(measure_text(r, name, time_unit) for r in results.values())] for name in names]
    return Table(title, ["Figure", *results], rows)


def method_lines(results: Mapping[str, Result]) -> list[Line]:
    """The curves coincide, so each is drawn in a way that lets the others show."""
    lines = []
    for index, (method, result) in enumerate(results.items()):
        name, curve = method_text(method).capitalize(), result.curves["reliability"]
        if method == "simulation":
            lines.append(Line(name, result.times[::_POINT_EVERY], curve[::_POINT_EVERY], "simulation", "points"))
        else:
            lines.append(Line(name, result.times, curve, _METHOD_COLOURS[index], _STYLES[index]))
    return lines


@limits_allowed
def share_lines(result: Result) -> list[Line]:
    """Each type's share of the failures so far."""
    failed = np.array([result.states[name] for name in STATES[3:]])
    shares = np.where(failed.sum(axis=0) > result.floor, failed / failed.sum(axis=0), np.nan)
    names = (name.replace("failed", "Type") for name in STATES[3:])
    lines = zip(names, shares, _FAILURE_COLOURS, strict=True)
    return [Line(name, result.times, share, colour) for name, share, colour in lines]


def entered_lines(result: Result) -> list[Line]:
    return [
        Line("State 2: backup called", result.times, result.curves["entered_state_2"], 1),
        Line("State 3: backup lost", result.times, result.curves["entered_state_3"], 2),
        Line("State 4: system failed", result.times, result.curves["unreliability"], "failure"),
    ]


def input_charts(p: AgingStandby, view: str, time_unit: str) -> list[LineChart]:
    """The three lives together, and the repair, which has another scale."""
    named: dict[str, Family | None] = {
        "Primary": p.primary,
        "Backup at work": p.backup_active,
        "Backup in standby": p.backup_standby,
    }
    lives = {name: life for name, life in named.items() if life}
    charts = [preview(lives, view, time_unit, f"{view} of the lives")]
    if p.repair:
        charts.append(preview({"Repair": p.repair}, view, time_unit, f"{view} of the repair"))
    return charts


@limits_allowed
def equivalent_age(p: AgingStandby, waited: float, time_unit: str) -> tuple[LineChart, str]:
    """Up from the standby time to its curve, across to the curve at work, and down to the age."""
    backup = replace(p.backup(), aging="partial")
    wait = np.array([waited])
    age, failed = float(backup.age(wait)[0]), float(-np.expm1(-backup.wear(wait))[0])
    times = np.linspace(0, 1.3 * max(waited, min(age, _OLDEST_DRAWN)), 300)
    lines = [
        Line("In standby", times, -np.expm1(-backup.wear(times)), 2),
        Line("At work", times, backup.life.cdf(times), 1),
        Line(
            "Same chance", np.array([waited, waited, age, age]), np.array([0, failed, failed, 0]), "reference", "dash"
        ),
    ]
    chart = LineChart("How the equivalent age is found", with_unit("Time", time_unit), "Chance of having failed", lines)
    wait_text, age_text = (f"{number(time, 3)} {time_unit}".strip() for time in (waited, age))
    return chart, (
        f"After {wait_text} in standby the backup is as likely to have failed as after {age_text} at work. "
        f"So it starts work at age {age_text} under partial aging, {wait_text} under full aging, and 0 under none."
    )


def sample_histories(p: AgingStandby, seed: int, time_unit: str) -> list[Exhibit]:
    histories = first_histories(p, _SAMPLED, seed)
    shown = one_of_each_ending(histories) or histories[:3]
    named = {f"Life\u00a0{n}": history for n, history in enumerate(shown, 1)}
    series = [_spells(named, state, time_unit) for state in range(3)]
    return [
        BarChart("Sample histories", with_unit("Time", time_unit), list(named), series),
        Table(
            "The same in words",
            ["Life", "What happened"],
            [[name, in_words(history, time_unit)] for name, history in named.items()],
        ),
    ]


def _spells(histories: Mapping[str, History], state: int, time_unit: str) -> Bars:
    spells = [
        (name, start, end)
        for name, history in histories.items()
        for (start, entered), (end, _) in pairwise(history)
        if entered == state
    ]
    starts, ends = np.array([spell[1:] for spell in spells]).reshape(-1, 2).T
    notes = [f"State {STATES[state]}, {number(start)} to {number(end)} {time_unit}" for _, start, end in spells]
    return Bars(f"State {STATES[state]}", [name for name, _, _ in spells], starts, ends, state, notes)


def in_words(history: History, time_unit: str) -> str:
    sentences = [f"At {f'{number(time)} {time_unit}'.strip()} {_WORDS[state]}." for time, state in history[1:]]
    if len(sentences) > _MOST_SENTENCES:
        sentences[2:-2] = [f"{len(sentences) - 4} more switch-overs follow."]
    if history[-1][1] < FAILED_A:
        sentences.append("It is still running when the sample ends.")
    return " ".join(sentences)
