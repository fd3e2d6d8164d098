"""What the commands print. Reading files and arguments is left to cli.py."""

import json
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from dataclasses import fields, replace
from typing import Any

from .errors import InputError
from .formats.files import read_scenario
from .formats.links import is_link
from .presentation.summary import aligned, result_csv, summary_text
from .scenario import MOST_FILE_BYTES, Scenario, example, examples
from .schema.parameters import Kind
from .solving.solver import solve

__all__ = ["MOST_FILE_BYTES", "InputError", "is_link"]  # for cli.py, beside the functions

Progress = Callable[[float], None] | None


def opened(content: bytes | str, mission_time: str | None) -> tuple[Scenario, list[str]]:
    """The scenario, and notes on how it was read."""
    notes: list[str] = []
    scenario = read_scenario(content, notes.append)
    if mission_time is not None:
        time = _number(mission_time, Kind.TIME, scenario.time_unit, "mission_time", notes)
        scenario = scenario.changed({("mission_time",): time})
    return scenario, notes


def run(
    content: bytes | str,
    output: str,
    *,
    times: Sequence[float] | None,
    mission_time: str | None,
    method: str | None,
    runs: int | None,
    seed: int | None,
    progress: Progress = None,
) -> tuple[str, Sequence[str]]:
    """`output` is json, csv or summary. Gives the text, and any warnings that it has no place for."""
    scenario, notes = opened(content, mission_time)
    result = solve(scenario, times, method, runs, seed, progress=progress)
    result = replace(result, warnings=(*notes, *result.warnings))
    if output == "json":
        return _json(result.to_mapping()), ()
    if output == "csv":
        return result_csv(result), result.warnings
    return summary_text(scenario, result), ()


def _number(text: str, kind: Kind, time_unit: str, name: str, notes: list[str]) -> float:
    with suppress(ValueError):
        return float(text)
    from .formats.typed_numbers import read_number

    try:
        reading = read_number(text, kind, time_unit)
    except InputError as error:
        raise InputError(error.reason, (name,)) from None
    notes.append(f"The {name.replace('_', ' ')} {reading.note}")
    return reading.value


def study(content: bytes | str, arguments: Mapping[str, Any], progress: Progress) -> str:
    """For the commands `sensitivity` and `seek`."""
    from .presentation.summary import tornado_text
    from .schema.measures import MEASURES
    from .studies.running import run_study, sensitivity

    scenario, notes = opened(content, arguments["mission_time"])
    measure, how = arguments["measure"], {"seed": arguments["seed"], "progress": progress}
    if arguments["command"] == "seek":
        kind = MEASURES[measure].kind if measure in MEASURES else Kind.NUMBER
        target = _number(arguments["target"], kind, scenario.time_unit, "target", notes)
        inputs = [{"input": arguments["input"], "like": arguments["like"]}]
        asked = {"tool": "goal_seek", "measure": measure, "inputs": inputs, "target": target, "seed": arguments["seed"]}
        found = run_study(scenario, asked, progress=progress)
        table = []
    else:
        swing = _number(arguments["swing"], Kind.PROBABILITY, "", "swing", [])
        found = sensitivity(scenario, measure, swing=swing, together=not arguments["apart"], **how)
        names = [f"{row['input']} and like units" if row["like"] else row["input"] for row in found.rows]
        table = tornado_text(found.exhibits[0], names)
    found = replace(found, cautions=(*notes, *found.cautions))
    if arguments["json"]:
        return _json(found.to_mapping())
    return "\n".join([found.finding, *table, *(f"\nWarning: {warning}" for warning in found.warnings)]) + "\n"


def schema() -> str:
    from .formats.json_schema import scenario_schema

    return json.dumps(scenario_schema(), indent=1, ensure_ascii=False) + "\n"


def list_examples(name: str | None) -> str:
    if name is not None:
        return example(name).to_json()
    return "\n".join(aligned([[key, scenario.model, scenario.name] for key, scenario in examples().items()])) + "\n"


def most_life_data_bytes() -> int:
    from .life_data.reading.sheets import MOST_BYTES

    return MOST_BYTES


def fit(content: bytes, family: str | None, as_json: bool, arguments: Mapping[str, Any]) -> str:
    """`arguments` holds the options for reading the file, among others."""
    from .life_data import Options, Question, fitted
    from .presentation.fit_summary import fit_mapping, fit_text
    from .studies.fitting import records_of

    try:
        data = records_of(content, {field.name: arguments[field.name] for field in fields(Options)})
    except Question as question:
        flags = " or ".join(f"--{option.replace('_', '-')}" for option in question.options)
        raise InputError(f"{question}, with {flags}") from None
    found = fitted(data, family)
    return _json(fit_mapping(data, found, family)) if as_json else fit_text(data, found, family)


def _json(data: Mapping[str, Any]) -> str:
    return json.dumps(data, allow_nan=False) + "\n"
