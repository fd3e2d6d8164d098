"""Inputs by readable paths, such as `mission_time` or `units.Duty.life.scale`."""

import re
from typing import Any

from ..errors import InputError, Path, quoted, suggestion
from ..scenario import Scenario
from ..schema.parameters import Number, numbers
from .inputs import inputs_of


def name_of(scenario: Scenario, path: Path) -> str:
    """An item of a list goes by its name if it has one, and otherwise by its index from 0."""
    steps: list[str] = []
    part: Any = scenario
    for step in path:
        part = part[step] if isinstance(step, int) else getattr(part, step)
        steps.append(getattr(part, "name", str(step)) if isinstance(step, int) else step)
    return ".".join(steps).removeprefix("parameters.")


def input_named(scenario: Scenario, name: object) -> Number:
    """An index may stand for a name, and be written [0]. Inputs that must move as one give the first of them."""
    if not isinstance(name, str):
        raise InputError(f"an input is named by text such as 'mission_time', not {quoted(name)}")
    paths = [number.path for number in numbers(scenario, all_fields=True)]
    known = {".".join(map(str, path)).removeprefix("parameters."): path for path in paths}
    known |= {name_of(scenario, path): path for path in paths}
    inputs, plain = inputs_of(scenario), name.removeprefix("parameters.")
    if (path := known.get(plain) or known.get(re.sub(r"\[(\d+)\]", r".\1", plain))) is None:
        offered = [name_of(scenario, each) for each in inputs]
        raise InputError(f"this scenario has no input {quoted(name)}; {suggestion(plain, offered)}")
    together = [("parameters", *each) for each in scenario.parameters.studied_with(path[1:])] if path[1:] else []
    if (number := next((inputs[each] for each in (path, *together) if each in inputs), None)) is None:
        raise InputError(f"the input {quoted(name)} has no effect in this scenario")
    return number
