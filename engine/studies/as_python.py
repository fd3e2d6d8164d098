"""A program that gives the same figures as a page."""

from pprint import pformat
from typing import Any

from ..scenario import Scenario
from .study import Study, plain_fit

_WIDTH = 100


def python_text(scenario: Scenario, runs: int | None = None, study: Study | None = None) -> str:
    text = (
        "from standby_lab import engine\n\n"
        f"scenario = engine.parse_scenario(\n{_literal(scenario.to_mapping())}\n)\n"
        f"result = engine.solve(scenario{f', runs={runs}, seed=0' if runs else ''})\n"
        "print(result.measures)\n"
    )
    return f"{text}\nfound = {_call(study)}\nprint(found.finding)\n" if study else text


def _literal(value: Any) -> str:
    return pformat(value, width=_WIDTH, sort_dicts=False)


def _call(study: Study) -> str:
    arguments: dict[str, Any] = {"measure": study.measure}
    is_plain = not (study.runs or any(each.like for each in study.inputs))  # only `run_study` takes these
    if study.tool == "sensitivity" and is_plain:
        arguments |= {"swing": study.swing, "together": study.together}
    elif study.tool == "goal_seek" and is_plain:
        arguments |= {"input": study.inputs[0].input, "target": study.target}
    elif study.tool == "uncertainty" and is_plain:
        inputs = {each.input: each.factor or (each.low, each.high) for each in study.inputs}
        arguments |= {"inputs": inputs, "target": study.target, "samples": study.samples}
        arguments |= {"fits": [*map(plain_fit, study.fits)]} if study.fits else {}
    else:
        return f"engine.run_study(\n    scenario,\n    {_literal(study.to_mapping())},\n)"
    lines = "".join(f"    {name}={_literal(value)},\n" for name, value in (arguments | {"seed": study.seed}).items())
    return f"engine.{study.tool}(\n    scenario,\n{lines})"
