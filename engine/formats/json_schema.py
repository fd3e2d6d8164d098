"""The JSON Schema of a scenario file, for editors. It comes from the declarations; `parse_scenario` checks more."""

from typing import Any, get_args

from ..distributions import TYPICAL, Slot
from ..models import MODELS
from ..models.system.components import Gate
from ..scenario import FORMAT, Scenario
from ..schema.parameters import WEIGHT, Choice, Declaration, Declared, Items, Kind, Quantity, Variant, declarations

Schema = dict[str, Any]
_STRUCTURE = {"anyOf": [{"type": "string"}, {"$ref": "#/$defs/Gate"}]}
_BY_NAME: Schema = {
    "format": {"const": FORMAT},
    "model": {"enum": list(MODELS)},
    "parameters": {"type": "object"},
    "needs": {"anyOf": [{"const": "all"}, {"type": "integer", "minimum": 1}]},
    "structure": _STRUCTURE,
    "trigger": _STRUCTURE,
}


def scenario_schema() -> Schema:
    definitions = {"Gate": _object(Gate)} | {name: _object(type(each)) for name, each in TYPICAL.items()}
    definitions |= {name: _object(model.parameters) for name, model in MODELS.items()}
    definitions["distribution"] = {
        "required": ["family"],
        "allOf": [_if_named("family", name, _reference(name)) for name in TYPICAL],
    }
    whole = _object(Scenario)
    whole["properties"]["$schema"] = {"type": "string"}
    whole["allOf"] = [_if_named("model", name, {"properties": {"parameters": _reference(name)}}) for name in MODELS]
    head = {"$schema": "https://json-schema.org/draft/2020-12/schema", "title": "A Standby Lab scenario"}
    return head | whole | {"$defs": definitions}


def _reference(name: str) -> Schema:
    return {"$ref": f"#/$defs/{name}"}


def _if_named(key: str, name: str, then: Schema) -> Schema:
    return {"if": {"type": "object", "properties": {key: {"const": name}}, "required": [key]}, "then": then}


def _object(kind: type[Declared]) -> Schema:
    properties, notes = {}, declarations(kind)
    for name, field in kind.model_fields.items():
        note = notes.get(name)
        if name in ("family", "kind"):
            properties[name] = {"const": field.default}
        else:
            about = {"title": note.label, "description": note.help} if note else {}
            properties[name] = about | (_BY_NAME.get(name) or _value(name, note, field.annotation))
    required = [name for name, field in kind.model_fields.items() if field.is_required() or name in ("family", "kind")]
    return {"type": "object", "properties": properties, "required": required, "additionalProperties": False}


def _value(name: str, note: Declaration | None, annotation: Any) -> Schema:
    if isinstance(note, Quantity):
        return _quantity(note)
    if isinstance(note, Choice):
        return {"enum": [option for option, _ in note.options]}
    if isinstance(note, Variant):
        return {"oneOf": [_object(type(option)) for option, _ in note.options]}
    if isinstance(note, Slot):
        return _distribution(note.families(), bool(note.or_null))
    if isinstance(note, Items):
        return {"type": "array", "minItems": note.least, "maxItems": note.most, "items": _item(name, annotation)}
    return {"type": "string"}


def _item(name: str, annotation: Any) -> Schema:
    item = get_args(annotation)[0]
    if name in ("modes", "parts"):
        return _distribution(list(TYPICAL), or_null=False)
    if isinstance(item, type) and issubclass(item, Declared):
        return _object(item)
    return {"of": _STRUCTURE, "weights": _quantity(WEIGHT)}.get(name, {"type": "string"})


def _quantity(note: Quantity) -> Schema:
    number = {"type": "integer" if note.kind is Kind.COUNT else "number", "minimum": note.low, "maximum": note.high}
    others = [*([0] if note.or_zero else []), *([None] if note.or_null else [])]
    return {"anyOf": [number, {"enum": others}]} if others else number


def _distribution(families: list[str], or_null: bool) -> Schema:
    types = ["object", "null"] if or_null else "object"
    return {"type": types, "properties": {"family": {"enum": families}}, **_reference("distribution")}
