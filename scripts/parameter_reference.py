"""Prints docs/parameters.md from the declarations that validate a scenario: `make docs`."""

import json
from collections.abc import Iterator
from typing import get_args

from engine.distributions import TYPICAL, Slot
from engine.models import MODELS
from engine.schema.parameters import Choice, Declaration, Declared, Items, Quantity, Variant, declarations


def _values(note: Declaration) -> str:
    if isinstance(note, Quantity):
        unit = note.kind.unit("a time" if note.kind.time_power > 0 else "unit of time")
        text = note.valid_range + (f" ({unit})" if unit else "")
    elif isinstance(note, Slot):
        text = "a distribution, or a fixed time" if note.drawn_afresh else "a distribution"
    elif isinstance(note, Choice):
        text = ", ".join(f"`{json.dumps(value)}`" for value, _ in note.options)
    elif isinstance(note, Variant):
        text = "an object whose `kind` is " + ", ".join(f"`{each.model_dump()['kind']}`" for each, _ in note.options)
    elif isinstance(note, Items):
        text = f"a list of {note.least} to {note.most}"
    elif note.label == "Needs":
        text = '`"all"`, or a whole number from 1'
    else:
        text = 'a name, or `{"needs": K or "all", "of": [structure, …]}`'
    return text + (f"; `null`: {meaning.lower()}" if (meaning := getattr(note, "or_null", "")) else "")


def _rows(kind: type[Declared], prefix: str = "") -> Iterator[str]:
    for name, field in kind.model_fields.items():
        if name == "name":
            among = "teams" if prefix.startswith("teams") else "units, trains and positions"
            yield f"| `{prefix}name` | Unique among {among}. | one line of up to 60 characters | |"
        if not (note := declarations(kind).get(name)):
            continue
        default = "" if field.is_required() else f"`{json.dumps(field.default)}`"
        yield f"| `{prefix}{name}` | {note.label}. {note.help} | {_values(note)} | {default} |"
        if isinstance(note, Variant):
            for option, _ in note.options:
                yield from _rows(type(option), f"{prefix}{name}.")
        elif isinstance(note, Items):
            member = get_args(field.annotation)[0]
            if isinstance(member, type) and issubclass(member, Declared):
                yield from _rows(member, f"{prefix}{name}[].")


def text() -> str:
    header = ["", "| Key | Meaning | Values | Default |", "|---|---|---|---|"]
    lines = ["# Parameters", "", "A key without a default must be given. `make docs` writes this page from the code."]
    for key, model in MODELS.items():
        lines += ["", f"## `{key}`", "", f"See [{model.title}](models/{key}.md).", *header, *_rows(model.parameters)]
    lines += ["", "## Distributions", "", 'Each row gives a key of `{"family": NAME, …}`.', *header]
    lines += [row for name, typical in TYPICAL.items() for row in _rows(type(typical), f"{name}`: `")]
    return "\n".join(lines) + "\n"


if __name__ == "__main__":
    print(text(), end="")
