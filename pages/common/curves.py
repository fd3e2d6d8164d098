"""A result's curves as charts."""

from engine import Result
from engine.exhibits import Line, LineChart, Meaning, with_unit
from engine.parameters import Kind

from .view import Page

LOG_VIEW = "Unreliability (log)"
VIEWS = {"Reliability": "reliability", LOG_VIEW: "unreliability", "Hazard": "hazard", "Density": "density"}
_MEANINGS: dict[str, Meaning] = {
    "reliability": "reliability",
    "unreliability": "failure",
    "hazard": "hazard",
    "density": "hazard",
    "availability": "availability",
    "unavailability": "availability",
}
_COMPANIONS = {"reliability": "availability", "unreliability": "unavailability"}


def curve_line(result: Result, curve: str, name: str = "", meaning: Meaning | None = None) -> Line:
    meaning = _MEANINGS[curve] if meaning is None else meaning
    return Line(
        name or curve.capitalize(), result.times, result.curves[curve], meaning, band=result.intervals.get(curve)
    )


def life_chart(page: Page, result: Result, view: str, others: list[Line] | None = None) -> LineChart:
    curve = VIEWS[view]
    names = [name for name in (curve, _COMPANIONS.get(curve, "")) if name in result.curves]
    lines = [curve_line(result, name) for name in names] + (others or [])
    label = "Probability" if len(names) > 1 else curve.capitalize()
    if curve in ("hazard", "density"):
        label = with_unit(label, Kind.RATE.unit(page.unit))
    return page.over_time(f"{curve.capitalize()} over time", label, lines, log=view == LOG_VIEW)
