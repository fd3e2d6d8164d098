"""A built system's inputs in a few words each, so that none acts unseen."""

from collections.abc import Collection, Mapping

from ..distributions import TYPICAL
from ..figure import Figure
from ..models.system.components import Unit
from ..models.system.editing.lookup import Data, is_repaired
from ..models.system.editing.parts import without_a_team
from ..models.system.editing.unit_fields import FIELDS, MEANS, value_of
from ..schema.digits import short
from ..schema.parameters import Choice, Kind, Quantity, declarations
from .downtime import share_text

_MOST_SHARES = 3


def percent(share: float) -> str:
    return f"{short(100 * share, 10 if share > 0.999 else 4)}%"


def _time(value: float, time_unit: str) -> str:
    rounded = float(f"{value:.4g}")
    text = f"{rounded:,.0f}".replace(",", "\u202f") if 1e4 <= rounded < 1e7 else short(rounded)  # as it can be typed
    return f"{text} {time_unit}".strip()


def block_lines(unit: Data, time_unit: str) -> list[str]:
    life = f"MTBF {_time(value_of(unit, 'life'), time_unit)}" if unit["fails_by_itself"] else "no failures of its own"
    return [life, f"repair {_time(value_of(unit, 'repair'), time_unit)}" if unit["repair"] else "not repaired"]


def main_inputs(unit: Data, time_unit: str) -> list[str]:
    """Of a valid unit: all that are not at their defaults."""
    return [", ".join(block_lines(unit, time_unit)), *other_inputs(unit, ("life", "repair"), time_unit)]


def other_inputs(unit: Data, shown: Collection[str], time_unit: str) -> list[str]:
    """Those of a valid unit that are not at their defaults, less the `FIELDS` that are `shown`."""
    words = [_shape(unit[key], declarations(Unit)[key].label.lower()) for key in MEANS if unit[key]]
    for key, note in declarations(Unit).items():
        value = unit[key]
        if key in shown or key in ("life", "tests") or value == Unit.model_fields[key].default:
            continue
        label = FIELDS.get(key, note).label
        if key in MEANS:
            words.append(f"{label} {_time(value_of(unit, key), time_unit)}")
        elif isinstance(note, Choice):
            words.append(f"{label}: {dict(note.options)[value].lower()}")
        elif isinstance(note, Quantity):
            words.append(f"{label} {percent(value) if note.kind is Kind.PROBABILITY else short(value)}")
    for number, test in enumerate(unit["tests"]):
        words.append(_test(test, time_unit, with_interval=bool(number) or "tests" not in shown))
    return [each for each in words if each]


def _shape(distribution: Data, of: str) -> str:
    family = distribution["family"]
    if family == "exponential":
        return ""
    shapes = "".join(f", {key} {short(distribution[key], 4)}" for key in ("shape", "sigma") if key in distribution)
    return f"{TYPICAL[family].title} {of}{shapes}"


def _test(test: Data, time_unit: str, with_interval: bool) -> str:
    details = [f"every {_time(test['interval'], time_unit)}"] if with_interval else []
    if test["first"] is not None and test["first"] != test["interval"]:
        details.append(f"first at {_time(test['first'], time_unit)}")
    if test["coverage"] < 1:
        details.append(f"finds {percent(test['coverage'])}")
    if test["duration"]:
        details.append(f"out of service for {_time(test['duration'], time_unit)}")
    return f"Test: {', '.join(details)}" if details else ""


def whole_system(system: Data) -> list[str]:
    """What holds for all units, and no block shows."""
    words = []
    if is_repaired(system):
        limited = [(team["name"], team["crews"]) for team in system["teams"] if team["crews"]]
        if system["crews"] and without_a_team(system):
            limited.append(("Repair by priority", system["crews"]))
        words += [f"{name}: {crews} crew{'s' if crews > 1 else ''}" for name, crews in limited]
        words = words or ["No repair waits for a crew"]
    if not system["fail_while_down"]:
        words.append("Units rest while the system is down")
    return words


def like_title(names: list[str]) -> str:
    if len(names) <= 2:
        return " and ".join(names)
    return f"{names[0]} and {len(names) - 1} more"


def idle_tests(system: Data, unit: Data) -> str:
    """A remark if its tests can find nothing."""
    hides_in_standby = unit["standby_hidden"] and (unit["standby_life"] or unit["dormancy"])
    struck_unseen = any(cause["hidden"] and unit["name"] in cause["units"] for cause in system["common_causes"])
    if not unit["tests"] or unit["hidden"] or hides_in_standby or struck_unseen:
        return ""
    return "Its tests have nothing to find yet: none of its failures goes unseen, at work or in standby."


def shares_finding(shares: Mapping[str, Figure], sets: list[list[str]], shared: str) -> str:
    sure = sorted((own for own in sets if shares[own[0]].sign > 0), key=lambda own: -shares[own[0]].part)
    largest = "; ".join(f"{like_title(own)}, {share_text(shares[own[0]])}" for own in sure[:_MOST_SHARES])
    meaning = f"Orange is the share of the {shared} that would go if a block never failed"
    return f"{meaning}: {largest}. These overlap" if sure else meaning
