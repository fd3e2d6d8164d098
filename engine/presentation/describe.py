"""A scenario's inputs in plain words."""

from collections.abc import Iterator, Mapping
from typing import Any, NamedTuple

from ..analysis.input_names import input_named
from ..distributions import Family, Slot
from ..models import MODELS
from ..models.system.components import Gate, ProofTest
from ..models.system.parameters import System
from ..scenario import Scenario
from ..schema.digits import short
from ..schema.measures import MEASURES
from ..schema.parameters import WEIGHT, Choice, Declaration, Declared, Items, Quantity, Variant, declarations
from .exhibits import Table

SENSIBLE_DIGITS = 6
_LISTS = {note.label for note in declarations(System).values() if isinstance(note, Items)}


class _Style(NamedTuple):
    unit: str
    digits: int


def input_table(scenario: Scenario) -> Table:
    """At a sensible precision. A built system has a row for each part, without the inputs that have their defaults."""
    style, system = _Style(scenario.time_unit, SENSIBLE_DIGITS), scenario.parameters
    rows = [*described(scenario, style.digits).items()][1:]
    if isinstance(system, System):
        kinds: dict[tuple[str, str], list[str]] = {}
        for key, note in declarations(System).items():
            for number, part in enumerate(getattr(system, key) if isinstance(note, Items) else (), 1):
                name = str(getattr(part, "name", number))
                if key != "units" and not name.startswith(note.label):
                    name = f"{note.label} {name}"
                kinds.setdefault((key, _in_a_line(part, style)), []).append(name)
        rows = [(label, text) for label, text in rows if ":" not in label and text and label not in _LISTS]
        rows += [(", ".join(names), text) for (_, text), names in kinds.items()]
    return Table("Inputs", ["Input", "Value"], rows)


def _in_a_line(part: Declared, style: _Style) -> str:
    words = []
    for key, note in declarations(type(part)).items():
        value = getattr(part, key)
        is_default = value == type(part).model_fields[key].default and key != "crews"  # no limit is an assumption
        if not is_default and key not in part.unused():
            if key == "tests":
                words += [_test_text(test, style) for test in value]
                continue
            (first, text), *details = _field(note, value, (), style)
            words.append(", ".join([f"{' '.join(first)}: {text}", *(_detail(*each) for each in details)]))
    return "; ".join(words)


def _test_text(test: ProofTest, style: _Style) -> str:
    def time(value: float) -> str:
        return f"{short(value, style.digits)} {style.unit}".strip()

    words = [f"Tested every {time(test.interval)}"]
    if test.start != test.interval:
        words.append(f"first at {time(test.start)}")
    if test.coverage < 1:
        words.append(f"coverage {short(test.coverage, style.digits)}")
    if test.duration:
        words.append(f"out of service for {time(test.duration)}")
    return ", ".join(words)


def _detail(labels: tuple[str, ...], text: str) -> str:
    return (
        f"{labels[-1].lower()} {text}"
        if len(labels) < 3 and not labels[0][-1].isdigit()
        else f"{' '.join(labels).lower()} {text}"
    )


def study_settings(scenario: Scenario, study: Mapping[str, Any]) -> str:
    """From a study's plain data."""
    words = [f"Measure: {MEASURES[study['measure']].label.lower()}"]
    for each in study.get("inputs", ()):
        span = f" from {short(each['low'])} to {short(each['high'])}" if each.keys() >= {"low", "high"} else ""
        like = " and its like units" if each.get("like") else ""
        factor = f" with an error factor of {short(each['factor'])}" if "factor" in each else ""
        words.append(f"“{input_named(scenario, each['input']).label}”{like}{span}{factor}")
    words += [f"the errors of the fit in {', '.join(fit['places'])}" for fit in study.get("fits", ())]
    numbers = ("target", "swing", "samples", "runs", "cost", "worth")
    words += [f"{key} {short(study[key])}" for key in numbers if key in study]
    return "; ".join([*words, f"seed {study.get('seed', 0)}"]) + "."


def described(scenario: Scenario, digits: int = 15) -> dict[str, str]:
    """Every input that has an effect, by its label."""
    rows = _rows(scenario, (), _Style(scenario.time_unit, digits))
    return {"Model": MODELS[scenario.model].title} | {": ".join(labels): text for labels, text in rows}


def _rows(part: Declared, owners: tuple[str, ...], style: _Style) -> Iterator[tuple[tuple[str, ...], str]]:
    for name, value in part:
        note = declarations(type(part)).get(name)
        if note is None and isinstance(value, Declared):
            yield from _rows(value, owners, style)
        elif note is not None and name not in part.unused():
            yield from _field(WEIGHT if name == "weights" else note, value, owners, style)


def _field(
    note: Declaration, value: Any, owners: tuple[str, ...], style: _Style
) -> Iterator[tuple[tuple[str, ...], str]]:
    labels = (*owners, note.label)
    if value is None:
        yield labels, getattr(note, "or_null", "") or "none"
    elif isinstance(note, Quantity):
        numbers = ", ".join(short(x, style.digits) for x in (value if isinstance(value, tuple) else [value]))
        yield labels, f"{numbers} {note.kind.unit(style.unit).removeprefix('money ')}".strip()
    elif isinstance(note, Choice):
        yield labels, dict(note.options)[value]
    elif isinstance(note, Variant):
        yield labels, next(title for start, title in note.options if type(start) is type(value))
        yield from _rows(value, owners, style)
    elif isinstance(note, Items) and all(isinstance(item, Declared) and not isinstance(item, Gate) for item in value):
        for index, item in enumerate(value, 1):
            label = getattr(item, "name", f"{note.label} {index}")
            if isinstance(item, Family):
                yield from _field(Slot(label, ""), item, owners, style)
            else:
                yield from _rows(item, (*owners, label), style)
    elif isinstance(value, Family):
        yield labels, value.title
        yield from _rows(value, labels, style)
    else:
        yield labels, ", ".join(map(str, value)) if isinstance(value, tuple) else str(value)
