"""A refusal in words, with the labels and names that a page shows in place of a path."""

from typing import Any, get_args

from ..distributions import TYPICAL
from ..errors import InputError
from ..models import MODELS
from ..scenario import Scenario
from ..schema.parameters import Declared, Items, Variant, declarations

_UNSAID = ("parameters", "of")


def problem_text(error: InputError, data: Any = None) -> str:
    """`data` is the scenario's plain data, where it is at hand."""
    place = ", ".join(dict.fromkeys(filter(None, _labels(error, data))))
    last = place.rpartition(", ")[2]
    if last and error.reason.lower().startswith(last.lower()):
        place = place.rpartition(", ")[0]
    text = f"{place}: {error.reason}" if place else error.reason
    return text[:1].upper() + text[1:]


def _labels(error: InputError, data: Any) -> list[str]:
    labels: list[str] = []
    kind: type[Declared] | None = Scenario
    model, noun = data.get("model") if isinstance(data, dict) else None, "item"
    for step in error.path:
        try:
            data = data[step]
        except (LookupError, TypeError):
            data = None
        if isinstance(step, int):
            name = data.get("name") if isinstance(data, dict) else None
            labels[-1:] = [name if isinstance(name, str) and name else f"{noun} {step + 1}"]
        else:
            note = declarations(kind).get(step) if kind else None
            said = note.label if note and not isinstance(note, Variant) else step.replace("_", " ")
            labels.append("" if step in _UNSAID else said[:1].lower() + said[1:] if labels[1:] else said)
            noun = "member" if step == "of" else labels[-1].lower().removesuffix("s")
            if step == "parameters" and isinstance(model, str) and model in MODELS:
                kind = MODELS[model].parameters
            elif isinstance(note, Variant) and isinstance(data, dict):
                kind = next(
                    (type(own) for own, _ in note.options if own.model_dump()["kind"] == data.get("kind")), None
                )
            elif kind and isinstance(note, Items):
                item = get_args(kind.model_fields[step].annotation)[0]
                kind = item if isinstance(item, type) and issubclass(item, Declared) else None
            else:
                kind = None
        if isinstance(data, dict) and str(data.get("family")) in TYPICAL:
            kind = type(TYPICAL[data["family"]])
    return labels
