"""What a model's page adds to the shared frame, and what the frame hands to each tab."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any

from engine import Result, Scenario
from engine.presentation.exhibits import Line, LineChart
from engine.presentation.result_charts import over_time

from ..forms.form import Form
from ..state.session import Workspace


@dataclass(frozen=True)
class View:
    model: str
    fits: str  # finishes "Choose it when…"
    state_diagram: Callable[["Page"], None]
    states_note: str
    note: Callable[[Any], str] = lambda _: ""
    inputs: Callable[[Form], None] | None = None  # in place of a box for each component
    editor: Callable[[Workspace, "Page | None"], None] | None = None  # a Build tab, which stays open to mend mistakes
    runs: int = 20_000
    measure: str = "mission_reliability"  # that the what-if tools open with
    tools: Mapping[str, Callable[["Page"], None]] = field(default_factory=dict)  # on the Sensitivity tab
    # More choices on the Reliability tab. Each gets the result over the chosen range of time.
    panels: Mapping[str, Callable[["Page", Result], None]] = field(default_factory=dict)
    details: Callable[["Page"], None] = lambda _: None  # below the reliability chart
    first_panel: str = ""  # the panel that the Reliability tab opens with, if any
    adapt: Callable[["View", Any], "View"] = lambda view, _: view  # to a scenario's parameters


@dataclass(frozen=True)
class Page:
    view: View
    space: Workspace
    scenario: Scenario
    result: Result
    baseline: Result | None = None  # at the same times

    @property
    def parameters(self) -> Any:
        return self.scenario.parameters

    @property
    def unit(self) -> str:
        return self.scenario.time_unit

    def key(self, name: str) -> str:
        return f"{self.view.model} {name}"

    def over_time(self, title: str, y_label: str, lines: list[Line], log: bool = False) -> LineChart:
        return over_time(self.scenario, title, y_label, lines, log)
