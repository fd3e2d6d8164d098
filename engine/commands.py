"""What the commands print. Reading files and arguments is left to cli.py."""

import json
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import fields, replace
from typing import Any

from .errors import InputError
from .formats.files import read_scenario
from .formats.links import is_link
from .formats.typed_numbers import read_number
from .presentation.summary import aligned, result_csv, summary_text
from .scenario import MOST_FILE_BYTES, example, examples
from .schema.parameters import Kind
from .solving.solver import solve

__all__ = ["MOST_FILE_BYTES", "InputError", "fit", "is_link", "list_examples", "most_life_data_bytes", "run"]


def run(
    content: bytes | str,
    output: str,
    *,
    times: Sequence[float] | None,
    mission_time: str | None,
    method: str | None,
    runs: int | None,
    seed: int | None,
) -> tuple[str, Sequence[str]]:
    """`output` is json, csv or summary. Gives the text, and any warnings that it has no place for."""
    notes: list[str] = []
    scenario = read_scenario(content, notes.append)
    if mission_time is not None:
        scenario = scenario.changed({("mission_time",): _time(mission_time, scenario.time_unit, notes)})
    result = solve(scenario, times, method, runs, seed)
    result = replace(result, warnings=(*notes, *result.warnings))
    if output == "json":
        return _json(result.to_mapping()), ()
    if output == "csv":
        return result_csv(result), result.warnings
    return summary_text(scenario, result), ()


def _time(text: str, time_unit: str, notes: list[str]) -> float:
    with suppress(ValueError):
        return float(text)
    try:
        reading = read_number(text, Kind.TIME, time_unit)
    except InputError as error:
        raise InputError(error.reason, ("mission_time",)) from None
    notes.append(f"The mission time {reading.note}")
    return reading.value


def list_examples(name: str | None) -> str:
    if name is not None:
        return example(name).to_json()
    return "\n".join(aligned([[key, scenario.model, scenario.name] for key, scenario in examples().items()])) + "\n"


def most_life_data_bytes() -> int:
    from .life_data.reading.sheets import MOST_BYTES

    return MOST_BYTES


def fit(content: bytes, family: str | None, as_json: bool, arguments: Mapping[str, Any]) -> str:
    """`arguments` holds the options for reading the file, among others."""
    from .life_data import Options, Question, interpret, read_table
    from .presentation.fit_summary import fit_mapping, fit_text

    given = {field.name: arguments[field.name] for field in fields(Options) if arguments[field.name] is not None}
    given |= {name: tuple(value) for name, value in given.items() if isinstance(value, list)}
    options = Options(**given)
    try:
        data = interpret(read_table(content, options), options)
    except Question as question:
        flags = " or ".join(f"--{option.replace('_', '-')}" for option in question.options)
        raise InputError(f"{question}, with {flags}") from None
    return _json(fit_mapping(data, family)) if as_json else fit_text(data, family)


def _json(data: Mapping[str, Any]) -> str:
    return json.dumps(data, allow_nan=False) + "\n"
