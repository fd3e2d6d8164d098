"""Stores a model's first example as a file and a link, which the tests then require every later version to open.

python -m scripts.freeze_format NAME
"""

import argparse
import json
from pathlib import Path

import engine
from engine.formats.links import Shared, to_link
from engine.models import MODELS
from engine.scenario import FORMAT

_FOLDER = Path(__file__).resolve().parents[1] / "tests" / "data" / f"format-{FORMAT}"


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m scripts.freeze_format")
    parser.add_argument("model", choices=list(MODELS))
    model = parser.parse_args().model
    file, link_file = _FOLDER / f"{model}.json", _FOLDER / f"{model}.link.json"
    if file.exists() or link_file.exists():
        parser.error(f"{model} is frozen already; its files stand for what users have stored, and never change")

    scenario = engine.example(MODELS[model].examples[0].key)
    shared = Shared(scenario, baseline=scenario.changed({("name",): "Before"}), tab="States")
    link = to_link(f"http://localhost:8501/{model}", shared)
    mttf = engine.solve(scenario, [1]).measures["mttf"]
    file.write_text(scenario.to_json(), encoding="utf-8")
    link_file.write_text(json.dumps({"link": link, "mttf": mttf}, indent=2) + "\n", encoding="utf-8")


if __name__ == "__main__":
    main()
