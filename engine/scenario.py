"""The scenario: what a page edits, a link carries, a file saves and the engine solves."""

import json
from collections.abc import Mapping
from typing import Annotated, Any, Self, TypeVar

import numpy as np
from pydantic import AfterValidator, SerializeAsAny, ValidationError, ValidationInfo, field_validator, model_validator
from pydantic_core import ErrorDetails

from .errors import InputError, LimitError, Path, quoted, suggestion
from .models import MODELS
from .models.base.model import Example
from .schema.changes import change
from .schema.parameters import Declared, Kind, Quantity, duration, one_line

D = TypeVar("D", bound=Declared)
FORMAT = 1
MOST_FILE_BYTES = 1_000_000
_MOST_DEPTH, _MOST_VALUES = 60, 20_000
MISSION_TIME = duration("Mission time", "t", "How long the system has to keep working.")
# Any other factor would take every mission time out of its range.
_FACTOR = Quantity("The factor", "How many times as long every time becomes.", "", Kind.SHAPE, 1e-60, 1e60)
LONGEST_NAME, LONGEST_UNIT = 200, 40  # in characters


class Scenario(Declared):
    """Immutable. Build one with `parse_scenario`."""

    format: int
    model: str
    name: Annotated[str, AfterValidator(one_line(LONGEST_NAME))] = ""
    time_unit: Annotated[str, AfterValidator(one_line(LONGEST_UNIT))] = ""
    mission_time: Annotated[float, MISSION_TIME]
    parameters: SerializeAsAny[Declared]

    @field_validator("parameters", mode="before")
    @classmethod
    def _of_the_model(cls, value: Any, info: ValidationInfo) -> Any:
        return MODELS[info.data["model"]].parameters.model_validate(value)

    @model_validator(mode="after")
    def _mission_within_limits(self) -> Self:
        try:
            self.parameters.check_mission(self.mission_time)
        except LimitError as error:
            raise LimitError(error.reason, ("parameters", *error.path)) from None
        return self

    def to_mapping(self) -> dict[str, Any]:
        """In the form that `parse_scenario` reads. Defaults are spelled out, but for a built system's plant keys."""
        mapping = self.model_dump(mode="json")
        self.parameters.compact(mapping["parameters"])
        return mapping

    def with_parameters(self, /, **values: Any) -> "Scenario":
        """A copy with other values for some of the model's parameters."""
        return self.changed({("parameters", name): value for name, value in values.items()})

    def to_json(self) -> str:
        return json.dumps(self.to_mapping(), indent=2, ensure_ascii=False) + "\n"

    def changed(self, values: Mapping[Path, Any]) -> "Scenario":
        """A copy with other values, each at its path, such as ("parameters", "a", "rate")."""
        try:
            changes = list(values.items())
        except (AttributeError, TypeError):
            raise InputError(f"the changes must be a dictionary of paths and values, not {quoted(values)}") from None
        mapping = self.model_dump(mode="json")
        for path, value in changes:
            change(mapping, path, value)
        return parse_scenario(mapping)

    def rescaled(self, factor: float) -> "Scenario":
        """The same system with every time `factor` times as long."""
        given: Any = factor
        _FACTOR.check(given.item() if isinstance(given, np.generic | np.ndarray) and given.ndim == 0 else given)
        try:
            return parse_scenario(self._rescaled_data(float(factor)))
        except InputError as error:
            raise type(error)(f"after rescaling by {float(factor):g}, {error.reason}", error.path) from None


def parse_scenario(mapping: Mapping[str, Any]) -> Scenario:
    """Check a scenario given as plain data. Raises InputError, naming the field and the cause."""
    if not isinstance(mapping, Mapping):
        raise InputError(f"a scenario must be a JSON object, not {quoted(mapping)}")
    _check_size(mapping)
    version = mapping.get("format", FORMAT)
    if isinstance(version, bool) or not isinstance(version, int | float) or not version >= FORMAT:
        raise InputError(f"must be {FORMAT}, not {quoted(version)}", ("format",))
    if version > FORMAT:
        reason = f"format {quoted(version)} is newer than this Standby Lab reads ({FORMAT}); please upgrade"
        raise InputError(reason, ("format",))
    if "model" not in mapping:
        Scenario.check_keys(mapping)
        raise InputError(f"is missing; {suggestion(None, MODELS)}", ("model",))
    if not isinstance(model := mapping["model"], str) or model not in MODELS:
        raise InputError(f"unknown model {quoted(model)}; {suggestion(model, MODELS)}", ("model",))
    return validated(Scenario, {key: value for key, value in mapping.items() if key != "$schema"})  # an editor's


def validated(kind: type[D], mapping: Mapping[str, Any]) -> D:
    try:
        return kind.model_validate(dict(mapping))
    except ValidationError as error:
        raise _explained(error.errors(include_url=False)[0], mapping) from None


def load_json(text: str) -> Any:
    """Strict JSON: a repeated key would silently lose a value."""

    def without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
        mapping: dict[str, Any] = {}
        for key, value in pairs:
            if key in mapping:
                raise InputError(f"the key {quoted(key)} appears twice in one object")
            mapping[key] = value
        return mapping

    try:
        return json.loads(text, object_pairs_hook=without_repeats)
    except json.JSONDecodeError as error:
        raise InputError(f"not valid JSON at line {error.lineno}, column {error.colno}: {error.msg}") from None
    except InputError:
        raise
    except (RecursionError, ValueError):
        raise LimitError("the JSON is nested too deeply or holds a number that is too long") from None


def example_scenario(model: str, example: Example) -> Scenario:
    labels = {"name": example.name, "time_unit": example.time_unit, "mission_time": example.mission_time}
    return parse_scenario({"format": FORMAT, "model": model, **labels, "parameters": example.parameters})


def examples() -> dict[str, Scenario]:
    """The examples of every model, by name."""
    return {e.key: example_scenario(key, e) for key, model in MODELS.items() for e in model.examples}


def example(name: str) -> Scenario:
    known = {e.key: (key, e) for key, model in MODELS.items() for e in model.examples}
    if not isinstance(name, str) or name not in known:
        raise InputError(f"unknown example {quoted(name)}; {suggestion(name, known)}")
    return example_scenario(*known[name])


def _check_size(mapping: Mapping[str, Any]) -> None:
    level: list[Any] = [mapping]
    seen = 0
    for _ in range(_MOST_DEPTH):
        nests = [v.values() if isinstance(v, Mapping) else v for v in level if isinstance(v, Mapping | list | tuple)]
        seen += sum(map(len, nests))
        if seen > _MOST_VALUES:
            raise LimitError(f"a scenario can hold at most {_MOST_VALUES:,} values")
        if not (level := [value for nest in nests for value in nest]):
            return
    raise LimitError(f"a scenario can be nested at most {_MOST_DEPTH} deep")


def _explained(error: ErrorDetails, data: Any) -> InputError:
    path: list[str | int] = []
    tag_passed = False
    for step in error["loc"]:
        # pydantic puts the chosen member of a union into the path; the user's file has no such level.
        given = (data.get("family"), data.get("kind")) if isinstance(data, Mapping) else ()
        tags = [tag for tag in given if isinstance(tag, str)]
        if not tag_passed and (step in tags or str(step).startswith("as ")):
            tag_passed = True
            continue
        path.append(step)
        tag_passed = False
        try:
            data = data[step]
        except (LookupError, TypeError):
            data = None
    context, kind = error.get("ctx", {}), error["type"]
    if isinstance(cause := context.get("error"), InputError):
        return type(cause)(cause.reason, (*path, *cause.path))
    if kind.startswith("union_tag") and isinstance(error["input"], Mapping):
        key = context["discriminator"].strip("'")
        if kind == "union_tag_not_found":
            return InputError("is missing", (*path, key))
        tag, known = error["input"][key], context["expected_tags"].replace("'", "").split(", ")
        return InputError(f"unknown {key} {quoted(tag)}; {suggestion(tag, known)}", (*path, key))
    if kind == "missing":
        return InputError("is missing", tuple(path))
    wanted = {"string_type": "text", "string_unicode": "valid text", "tuple_type": "a list"}.get(kind, "an object")
    return InputError(f"must be {wanted}, not {quoted(error['input'])}", tuple(path))
