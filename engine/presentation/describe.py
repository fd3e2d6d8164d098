"""A scenario's inputs in plain words, and as Python."""

from collections.abc import Iterator
from pprint import pformat
from typing import Any

from ..distributions import Family, Slot
from ..models import MODELS
from ..models.system.components import Gate
from ..scenario import Scenario
from ..schema.digits import short
from ..schema.parameters import WEIGHT, Choice, Declaration, Declared, Items, Quantity, Variant, declarations


def described(scenario: Scenario) -> dict[str, str]:
    """Every input that has an effect, by its label."""
    rows = _rows(scenario, (), scenario.time_unit)
    return {"Model": MODELS[scenario.model].title} | {": ".join(labels): text for labels, text in rows}


def python_text(scenario: Scenario, runs: int | None = None) -> str:
    """A program that gives the same figures."""
    return (
        "from standby_lab import engine\n\n"
        f"scenario = engine.parse_scenario(\n{pformat(scenario.to_mapping(), width=100, sort_dicts=False)}\n)\n"
        f"result = engine.solve(scenario{f', runs={runs}, seed=0' if runs else ''})\n"
        "print(result.measures)\n"
    )


def _rows(part: Declared, owners: tuple[str, ...], unit: str) -> Iterator[tuple[tuple[str, ...], str]]:
    for name, value in part:
        note = declarations(type(part)).get(name)
        if note is None and isinstance(value, Declared):
            yield from _rows(value, owners, unit)
        elif note is not None and name not in part.unused():
            yield from _field(WEIGHT if name == "weights" else note, value, owners, unit)


def _field(note: Declaration, value: Any, owners: tuple[str, ...], unit: str) -> Iterator[tuple[tuple[str, ...], str]]:
    labels = (*owners, note.label)
    if value is None:
        yield labels, getattr(note, "or_null", "") or "none"
    elif isinstance(note, Quantity):
        numbers = ", ".join(short(x, digits=15) for x in (value if isinstance(value, tuple) else [value]))
        yield labels, f"{numbers} {note.kind.unit(unit).removeprefix('money ')}".strip()
    elif isinstance(note, Choice):
        yield labels, dict(note.options)[value]
    elif isinstance(note, Variant):
        yield labels, next(title for start, title in note.options if type(start) is type(value))
        yield from _rows(value, owners, unit)
    elif isinstance(note, Items) and all(isinstance(item, Declared) and not isinstance(item, Gate) for item in value):
        for index, item in enumerate(value, 1):
            label = getattr(item, "name", f"{note.label} {index}")
            if isinstance(item, Family):
                yield from _field(Slot(label, ""), item, owners, unit)
            else:
                yield from _rows(item, (*owners, label), unit)
    elif isinstance(value, Family):
        yield labels, value.title
        yield from _rows(value, labels, unit)
    else:
        yield labels, ", ".join(map(str, value)) if isinstance(value, tuple) else str(value)
