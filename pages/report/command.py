"""What `standby-lab report` prints."""

import json
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from engine import solve
from engine.commands import opened
from engine.formats.links import Shared, from_link, is_link
from engine.formats.text import decoded
from engine.scenario import load_json
from engine.solving.monte_carlo import Progress
from engine.studies.study import parse_study

from .contents import Report
from .document import report_html


def report_text(
    content: bytes | str, studies: list[bytes | str], arguments: Mapping[str, Any], progress: Progress | None
) -> str:
    """A link brings its baseline, its study and its words. Without any study, the report has a tornado."""
    scenario, notes = opened(content, arguments["mission_time"])
    text = content if isinstance(content, str) else content.decode("utf-8-sig", "replace")
    shared = from_link(text) if is_link(text) else Shared(scenario)
    asked = [load_json(each if isinstance(each, str) else decoded(each)) for each in studies]
    asked += [shared.extras["study"]] if "study" in shared.extras else []
    parsed = [parse_study(each) for each in asked]
    result, words = solve(scenario, progress=progress), shared.extras.get("report", {})
    report = Report(scenario, replace(result, warnings=(*notes, *result.warnings)))
    report.title, report.notes = (str(arguments[key] or words.get(key, "")) for key in ("title", "notes"))
    if shared.baseline:
        report.baseline = shared.baseline, solve(shared.baseline, result.times, progress=progress)
    if is_link(text) and arguments["mission_time"] is None:
        report.link = text.strip()
    measure = (
        "mean_unavailability"
        if scenario.model == "system" and "mean_unavailability" in result.measures
        else "mission_reliability"
    )
    report.run(parsed or [parse_study({"tool": "sensitivity", "measure": measure})], progress)
    return json.dumps(report.to_mapping(), allow_nan=False) + "\n" if arguments["json"] else report_html(report)
