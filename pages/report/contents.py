"""What a report says."""

import datetime
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

import engine
from cli import VERSION
from engine.analysis import downtime
from engine.models import MODELS
from engine.presentation.describe import input_table
from engine.presentation.plant_figures import derived_headlines, main_finding
from engine.solving.monte_carlo import Progress
from engine.studies.study import TITLES, Study

from ..drawing.manual import sections

LONGEST_TITLE, LONGEST_NOTES = 200, 4000  # in characters


@dataclass
class Report:
    """`notes` are its author's own. `failed` has the studies that could not be run on this scenario, and why."""

    scenario: engine.Scenario
    result: engine.Result
    title: str = ""
    notes: str = ""
    link: str = ""
    baseline: tuple[engine.Scenario, engine.Result] | None = None
    findings: list[engine.Findings] = field(default_factory=list)
    failed: list[str] = field(default_factory=list)
    date: datetime.date = field(default_factory=datetime.date.today)

    @property
    def heading(self) -> str:
        return self.title or self.scenario.name or MODELS[self.scenario.model].title

    @property
    def assumptions(self) -> list[str]:
        lines = sections(self.scenario.model)["Assumptions"].splitlines()
        return [line.removeprefix("- ") for line in lines if line.startswith("- ")]

    def run(self, studies: Sequence[Study], progress: Progress | None = None) -> None:
        """A system with downtime always gets its causes."""
        has_causes = self.scenario.model == "system" and downtime.MEASURE in self.result.measures
        if has_causes and all(study.tool != "downtime" for study in studies):
            studies = [*studies, Study(tool="downtime", measure=downtime.MEASURE)]
        for study in studies:
            try:
                self.findings.append(engine.run_study(self.scenario, study, progress=progress))
            except engine.InputError as error:
                self.failed.append(f"The study “{TITLES[study.tool]}” could not be run: {error.reason}.")

    def to_mapping(self) -> dict[str, Any]:
        return {
            "title": self.heading,
            "notes": self.notes,
            "date": self.date.isoformat(),
            "version": VERSION,
            "finding": main_finding(self.scenario, self.result),
            "measures": dict(self.result.measures),
            "in_plant_terms": {each.label: each.text for each in derived_headlines(self.scenario, self.result)},
            "inputs": {row[0]: row[1] for row in input_table(self.scenario).rows},
            "scenario": self.scenario.to_mapping(),
            "studies": [each.to_mapping() for each in self.findings],
            "method": self.result.method,
            "accuracy": self.result.accuracy,
            "warnings": [*self.result.warnings, *self.failed],
            "assumptions": self.assumptions,
        }
