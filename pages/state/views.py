"""What a link holds besides its scenarios: the open study, how its tab is shown, the fits and a report's words."""

from collections.abc import Mapping
from typing import Any

from engine import InputError, Scenario
from engine.scenario import validated
from engine.studies.stored_fits import restored, stored
from engine.studies.study import StoredFit, parse_study, plain_fit

from ..report.contents import LONGEST_NOTES, LONGEST_TITLE
from .session import Workspace, settings

# The settings of each tab that are no part of a study, and their types.
_VIEWS: dict[str, dict[str, type]] = {
    "Build": {"builder view": str},
    "Reliability": {"curve": str, "end": float},
    "States": {"scale": str, "part": str, "end": float},
    "Sensitivity": {"more bars": bool, "ideal inputs": bool},
    "Simulation": {"simulated curve": str},
    "Paper": {"study": int},
}


def extras_of(space: Workspace, tab: str) -> dict[str, Any]:
    shown = {name: settings().get(f"{space.scenario.model} {name}") for name in _VIEWS.get(tab, ())}
    study = space.open_study
    return {
        "study": study and study.to_mapping(),
        "view": _view(shown, tab),
        "fits": [plain_fit(each) for each in stored(space.scenario, space.fits)],
        "report": {key: text for key, text in (("title", space.title), ("notes", space.report_notes)) if text},
    }


def _view(shown: Mapping[str, Any], tab: str) -> dict[str, Any]:
    return {name: shown[name] for name, kind in _VIEWS.get(tab, {}).items() if type(shown.get(name)) is kind}


def load_extras(space: Workspace, scenario: Scenario, extras: Mapping[str, Any], tab: str) -> None:
    """Loads the scenario with them. Raises InputError before anything has changed."""
    study = parse_study(extras["study"]) if "study" in extras else None
    if not all(isinstance(each, dict) for each in extras.get("fits", ())):
        raise InputError("this link's fits are damaged")
    fits = restored(scenario, [validated(StoredFit, each) for each in extras.get("fits", ())])
    space.load(scenario)
    space.linked, space.fits, space.studies = study, fits, {study.tool: study} if study else {}
    words = extras.get("report", {})
    space.title, space.report_notes = (
        str(words.get("title", ""))[:LONGEST_TITLE],
        str(words.get("notes", ""))[:LONGEST_NOTES],
    )
    for name in [name for name in settings() if name.startswith(f"{scenario.model} ")]:
        del settings()[name]  # so that each tool starts as the link has it
    settings().update({f"{scenario.model} {name}": value for name, value in _view(extras.get("view", {}), tab).items()})
    settings()[f"{scenario.model} tab"] = tab
