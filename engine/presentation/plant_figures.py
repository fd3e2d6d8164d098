"""A repaired or tested system's figures, in the words of those who run it."""

import math
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, cast

from ..figure import Figure
from ..models import MODELS
from ..result import Result, figure_of
from ..scenario import Scenario
from ..schema.digits import MISSING, short
from ..schema.measures import MEASURES
from ..schema.parameters import Kind
from ..schema.time_units import HOURS_A_YEAR, hours_in
from .formatting import figure_text, may_never_fail, measure_text, unit_of

if TYPE_CHECKING:
    from ..models.system.parameters import System

SIL_BAND = "SIL band"
SIL_CAUTION = (
    "The SIL band (IEC 61508) applies only if this whole system is a safety function on low demand; it does not rate "
    "a spare within it. The band alone certifies nothing."
)
_SIL_LIMITS = (1e-1, 1e-2, 1e-3, 1e-4)  # PFDavg is below these in SIL 1 to 4
_FAR_APART = 1.5
_CARDS = 4  # as many as fit in one row on a laptop
_DURATIONS = (("days", 24.0), ("h", 1.0), ("min", 1 / 60), ("s", 1 / 3600))  # in hours


@dataclass(frozen=True)
class Headline:
    """It is `factor` times the `measure`, in `unit`; or, with no factor, follows from it in another way."""

    label: str
    text: str
    help: str
    measure: str
    factor: float | None = 1.0
    unit: str = ""


def measure_headline(scenario: Scenario, result: Result, name: str) -> Headline:
    label, unit, mission = MEASURES[name].label, scenario.time_unit, short(scenario.mission_time)
    if name.startswith("mission_"):
        label = f"{name.removeprefix('mission_').capitalize()} at {f'{mission} {unit}' if unit else f't = {mission}'}"
    return Headline(label, measure_text(result, name, unit), MEASURES[name].help, name)


def headlines(scenario: Scenario, result: Result) -> list[list[Headline]]:
    """The figures that lead a page or a report, and then any further groups of them."""
    names = [name for name in MODELS[scenario.model].headline if name in result.measures]
    if may_never_fail(result):
        names.insert(names.index("mttf") + 1, "ever_fails")
    usual = [measure_headline(scenario, result, name) for name in names]
    cards, *others = plant_headlines(scenario, result) or [usual[:_CARDS]]
    if not others:
        cards += [each for each in usual if all(each.measure != card.measure for card in cards)][: _CARDS - len(cards)]
    return [cards, *others]


def main_finding(scenario: Scenario, result: Result) -> str:
    """The leading figures as a sentence."""
    mission = f"{short(scenario.mission_time)} {scenario.time_unit}".strip()
    figures = "; ".join(f"{each.label}: {each.text}" for each in headlines(scenario, result)[0])
    caution = " The SIL band alone certifies nothing." if SIL_BAND in figures else ""
    return f"For a mission of {mission}. {figures}.{caution}"


def plant_headlines(scenario: Scenario, result: Result) -> list[list[Headline]]:
    """The figures of a safety function and those of a repaired system, as far as they apply; the more apt first."""
    if scenario.model != "system":
        return []
    system = cast("System", scenario.parameters)
    groups = [_repaired(scenario, result)] if system.repaired() else []
    if system.tested():
        waits_unseen = any(unit.hidden and unit.tests for unit in system.units)
        groups.insert(0 if waits_unseen else 1, _safety(scenario, system, result))
    return groups


def young_system_note(scenario: Scenario, result: Result) -> str:
    """The cards mix the long run with the mission from new, which can be far apart where units wear out."""
    early = figure_of(result, "expected_outages").value
    late = figure_of(result, "outage_frequency").value * scenario.mission_time
    if not (scenario.model == "system" and early > 0 and late > 0):
        return ""
    if max(early / late, late / early) < _FAR_APART:
        return ""
    ratio = f"{short(late / early, 2)} times rarer" if late > early else f"{short(early / late, 2)} times commoner"
    return f"Downtime and outages are for the long run; in the mission from new, outages are {ratio}. "


def derived_headlines(scenario: Scenario, result: Result) -> list[Headline]:
    """Those that a list of the measures does not have already."""
    figures = [each for group in plant_headlines(scenario, result) for each in group]
    return [
        each for each in figures if each.label != MEASURES[each.measure].label and each.measure != "mission_reliability"
    ]


def sil_band(pfd: Figure) -> str:
    if not pfd.is_known:
        return MISSING
    worst, best = (sum(end < limit for limit in _SIL_LIMITS) for end in (pfd.high, pfd.low))
    names = ["below SIL 1", "SIL 1", "SIL 2", "SIL 3", "SIL 4"]
    if pfd.high < _SIL_LIMITS[-1] / 10:
        return "SIL 4 (off the scale)"
    if worst == best:
        return names[worst]
    if pfd.is_bound:
        return f"{names[worst]} or better" if worst else "cannot tell"
    return f"{names[worst]} to {names[best]}"


def risk_reduction(pfd: Figure) -> Figure:
    if pfd.is_bound:
        return Figure.at_least(1 / pfd.high)
    if not pfd.value:
        return Figure(math.inf)
    factor = 1 / pfd.value
    below, above = factor - 1 / pfd.high, 1 / pfd.low - factor if pfd.low > 0 else math.inf
    return replace(pfd, part=factor, below=below, above=above, error=pfd.error * factor**2)


def _band_in_time(scenario: Scenario, system: "System", result: Result) -> str:
    """A short mission from new flatters a system, since hidden failures have had no time to pile up."""
    pfd, late = figure_of(result, "mean_unavailability"), figure_of(result, "steady_unavailability")
    if late.value > pfd.value and sil_band(late) != sil_band(pfd):
        return f"{sil_band(pfd)}; {sil_band(late)} in the long run"
    if any(test.start > scenario.mission_time for unit in system.units for test in unit.tests) and not late.value >= 0:
        return f"{sil_band(pfd)}; the mission ends before a test"
    return sil_band(pfd)


def _safety(scenario: Scenario, system: "System", result: Result) -> list[Headline]:
    name = "mean_unavailability"
    pfd = figure_of(result, name)
    return [
        Headline(
            "PFDavg",
            figure_text(pfd, Kind.PROBABILITY),
            "The average probability of failure on demand: the share of the mission that it is down, seen or not.",
            name,
        ),
        Headline("Risk reduction factor", figure_text(risk_reduction(pfd), Kind.NUMBER), "1 / PFDavg.", name, None),
        Headline(SIL_BAND, _band_in_time(scenario, system, result), SIL_CAUTION, name, None),
    ]


def _repaired(scenario: Scenario, result: Result) -> list[Headline]:
    hours, mission = hours_in(scenario.time_unit), scenario.mission_time
    # A system that is down for good in the end has no outages then, and its mission says more.
    settled = figure_of(result, "outage_frequency").value > 0
    down, often = (
        ("steady_unavailability", "outage_frequency") if settled else ("mean_unavailability", "expected_outages")
    )
    figures = [measure_headline(scenario, result, name) for name in (down, often, "mean_outage")]
    if hours:
        when, per_unit = ("in the long run", 1.0) if settled else ("over the mission", 1 / mission)
        suffix, yearly = "" if settled else ", in the mission", per_unit * HOURS_A_YEAR / float(hours)
        figures = [
            _duration(result, f"Downtime a year{suffix}", f"Seen or not, planned or not; {when}.", down, HOURS_A_YEAR),
            Headline(
                f"Outages a year{suffix}",
                figure_text(figure_of(result, often).times(yearly), Kind.NUMBER),
                f"Changes from up to down, planned or not; {when}.",
                often,
                yearly,
            ),
            _duration(result, "Outage length", MEASURES["mean_outage"].help, "mean_outage", float(hours)),
        ]
    none = Headline(
        "Chance of no outage",
        measure_text(result, "mission_reliability"),
        f"In the mission, of {short(mission)} {scenario.time_unit}".strip()
        + ". Any time down counts, hidden or planned.",
        "mission_reliability",
    )
    return [*figures[: 3 if settled else 2], none]


def _duration(result: Result, label: str, help: str, measure: str, hours: float) -> Headline:
    """In the largest unit of which it is at least two."""
    figure = figure_of(result, measure).times(hours)
    size = figure.high if figure.is_bound else figure.value
    unit, length = next((each for each in _DURATIONS if size >= 2 * each[1] or not size), _DURATIONS[-1])
    return Headline(label, figure_text(figure.times(1 / length), Kind.TIME, unit), help, measure, hours / length, unit)


def worth_of(measure: str, scenario: Scenario) -> tuple[str, float]:
    """What users know the price of, and how many of those a change of 1 in the measure is over the mission."""
    unit, mission = scenario.time_unit or "unit of time", scenario.mission_time
    if measure in ("mean_unavailability", "steady_unavailability", "steady_availability"):
        return f"Cost of downtime (per {unit})", mission
    if measure in ("expected_outages", "outage_frequency"):
        return "Cost of an outage", mission if measure == "outage_frequency" else 1.0
    if measure in ("mission_reliability", "mission_unreliability"):
        return "Cost of a failed mission", 1.0
    return f"Worth of a gain of 1 {unit_of(MEASURES[measure].kind, scenario.time_unit)}".strip(), 1.0
