"""What the what-if tools share: the controls that make a study, running it, and stating its finding."""

import zlib
from collections.abc import Sequence
from contextlib import suppress
from typing import Any

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

import engine
from engine.analysis.evaluator import RUNS
from engine.analysis.input_names import input_named, name_of
from engine.analysis.inputs import check_range, inputs_of, modest_target, usual_range, with_like_units
from engine.errors import Path, path_text
from engine.presentation.exhibits import Exhibit, Table
from engine.presentation.plant_figures import worth_of
from engine.presentation.wording import input_axis
from engine.result import figure_of
from engine.schema.measures import MEASURES
from engine.schema.parameters import Kind, Number
from engine.studies.study import TITLES, Study, Varied, parse_study

from ..drawing import display, escape
from ..forms.number_box import BoxRow
from ..forms.widgets import choose, switch, tick
from ..state.session import Workspace, remembered, settings
from .view import Page

_NONE: Path = ()
_NEXT_STEP = (
    f"A tool simulates up to {RUNS:,} histories a point. To settle it, try the few cases that matter with more runs "
    "on the Simulation tab, or make the lives and repairs exponential where that is fair, which is solved exactly."
)
_WORTH = (
    "In the same money. For a safety function, the cost of downtime is the loss from an unanswered demand times "
    "the rate of demands."
)


def tool_switch(page: Page, name: str, tools: Sequence[str]) -> str:
    by_title, linked = {TITLES[tool]: tool for tool in tools}, page.space.linked
    return by_title[switch("Tool", page.key(name), list(by_title), TITLES[linked.tool] if linked else None)]


def two_columns() -> tuple[DeltaGenerator, DeltaGenerator]:
    """For a tool's controls, and beside them its chart, which so starts high on the page."""
    side, main = st.columns([1, 2.35], gap="medium")
    return side.container(gap="xsmall"), main.container(gap="xsmall")


def linked(page: Page, tool: str) -> Study:
    """The study that a tool's controls start from: that of the link which was opened, or else a plain one."""
    study = page.space.linked
    return study if study and study.tool == tool else Study(tool=tool, measure=page.view.measure)


def linked_inputs(page: Page, tool: str) -> dict[Path, Varied]:
    """Those that the scenario still has."""
    inputs = {}
    for each in linked(page, tool).inputs:
        with suppress(engine.InputError):
            inputs[input_named(page.scenario, each.input).path] = each
    return inputs


def measure_box(page: Page) -> str:
    options = {name: MEASURES[name].label for name in page.result.measures if MEASURES[name].more_is_better is not None}
    study = page.space.linked
    default = study.measure if study and study.tool not in ("compare", "simulation") else page.view.measure
    return choose("Measure", page.key("measure"), options, default)


def input_box(page: Page, tool: str, label: str, place: int = 0) -> Number:
    """Picks the study's first input, or its second."""
    inputs = inputs_of(page.scenario)
    options, defaults = (
        {path: number.label for path, number in inputs.items()},
        [*[*linked_inputs(page, tool)][place:], *[*inputs][place:]],
    )
    return inputs[choose(label, page.key(f"{tool} input {place}"), options, next(iter(defaults), None))]


def optional_input_box(page: Page, tool: str, label: str) -> Number | None:
    inputs = inputs_of(page.scenario)
    options = {_NONE: "None"} | {path: number.label for path, number in inputs.items()}
    return inputs.get(
        choose(label, page.key(f"{tool} input 1"), options, next(iter([*linked_inputs(page, tool)][1:]), _NONE))
    )


def varied(page: Page, tool: str, number: Number) -> dict[str, Any]:
    """The input, for a study. One that has like units gets a box to move them too."""
    named, (both, others) = name_of(page.scenario, number.path), with_like_units(page.scenario, number)
    if not others:
        return {"input": named}
    given, key = linked_inputs(page, tool).get(number.path), page.key(f"{tool} like {path_text(number.path)}")
    about = escape.markdown(f"Varies “{both.label}” as one.")
    return {"input": named, "like": tick("With its like units", key, default=bool(given and given.like), help=about)}


def range_boxes(page: Page, row: BoxRow, tool: str, number: Number, usual: tuple[float, float] | None = None) -> Any:
    """The input over a range, for a study."""
    given, ends = linked_inputs(page, tool).get(number.path), usual or usual_range(number, page.scenario.mission_time)
    if given and given.low is not None and given.high is not None:
        low, high = given.low, given.high
    else:
        low, high = (float(f"{end:.15g}") for end in ends)  # without the last digits' rounding error
    key, kind = page.key(f"{tool} {page.space.generation} {path_text(number.path)}"), number.quantity.kind
    with st.container(horizontal=True, wrap=False, gap="xsmall"):
        typed_low = row.number("From", f"{key} low", kind, low, help=escape.markdown(input_axis(number, page.unit)))
        typed_high = row.number("To", f"{key} high", kind, high)
    if not row.problems:
        check_range(number, typed_low, typed_high)
    return varied(page, tool, number) | {"low": typed_low, "high": typed_high}


def target_box(page: Page, row: BoxRow, tool: str, measure: str, optional: bool = False) -> float | None:
    label = f"Target ({'at least' if MEASURES[measure].sense > 0 else 'at most'})"
    latest = page.key(f"target {page.space.generation} {measure}")  # which another tool starts from
    default = None if optional else settings().get(latest, modest_target(measure, figure_of(page.result, measure)))
    if (study := page.space.linked) and (study.tool, study.measure) == (tool, measure):
        default = study.target
    kind, look = MEASURES[measure].kind, {"placeholder": "optional"} if optional else {}
    if measure.endswith("unavailability"):
        look["help"] = "A downtime such as 5 min/yr will do."
    target = row.number(label, f"{latest} {tool}", kind, default, sticky=True, mean_time=measure == "mttf", **look)
    if target is not None and not optional:
        settings()[latest] = target
    return target


def price_boxes(page: Page, row: BoxRow, tool: str, thing: str, measure: str) -> dict[str, float | None]:
    """The cost of a thing and the worth of a gain, for a study."""
    label, name = worth_of(measure, page.scenario)[0], page.key(f"{page.space.generation} {page.scenario.name}")
    given = linked(page, tool)
    cost = row.number(f"Cost of {thing}", f"{name} cost of {thing}", Kind.MONEY, given.cost, placeholder="optional")
    default = given.worth if given.measure == measure else None
    worth = row.number(label, f"{name} {label}", Kind.MONEY, default, placeholder="optional", help=_WORTH)
    if (cost is None) != (worth is None):
        st.info("To weigh costs, fill in both boxes.")
    return {"cost": cost, "worth": worth}


def note_study(page: Page, tool: str, **keys: Any) -> Study:
    """As the open one, for the link and the report. What a link set and no control shows, such as a seed, stays."""
    given = linked(page, tool)
    study = parse_study({"tool": tool, "seed": given.seed, "runs": given.runs} | keys)
    page.space.open_study = page.space.studies[tool] = study
    return study


def run(page: Page, tool: str, **keys: Any) -> engine.Findings:
    """Runs a study with a progress bar, unless its findings are remembered."""
    study = note_study(page, tool, **keys)
    return remembered(
        (page.scenario, study), lambda progress: engine.run_study(page.scenario, study, progress=progress)
    )


def present(found: engine.Findings, exhibits: Sequence[Exhibit] | None = None, with_finding: bool = True) -> None:
    """The first chart, the finding, and then the rest."""
    rest = list(found.exhibits if exhibits is None else exhibits)
    if rest and not isinstance(rest[0], Table):
        display.show(rest.pop(0), found.study.tool, height=330, titled=False)
    if with_finding:
        finding(found.finding)
    for remark in found.remarks:
        st.warning(escape.markdown(remark))
    for number, exhibit in enumerate(rest):
        display.show(exhibit, f"{found.study.tool}-{number}", height=330)


def finding(sentence: str) -> None:
    with st.container(key=f"finding-{zlib.crc32(sentence.encode())}", gap="xsmall"):
        st.markdown(f"**{escape.markdown(sentence)}**")
        if "simulation cannot tell" in sentence:
            st.caption(_NEXT_STEP)


def pin_button(space: Workspace, key: str, usable: bool = True) -> None:
    def pin() -> None:
        space.baseline = None if space.baseline else space.scenario

    label = "Unpin baseline" if space.baseline else "Pin as baseline"
    st.button(label, f"pin {key}", on_click=pin, disabled=not (usable or space.baseline))
