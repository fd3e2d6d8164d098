"""What the what-if tools share: picking a measure, an input and a range, and stating the finding."""

from collections.abc import Callable, Hashable
from dataclasses import replace
from typing import TypeVar

import streamlit as st

from engine.analysis.evaluator import RUNS, Evaluator
from engine.analysis.inputs import inputs_of, modest_target, usual_range
from engine.errors import Path, path_text
from engine.presentation.plant_figures import worth_of
from engine.presentation.wording import input_axis
from engine.result import figure_of
from engine.schema.measures import MEASURES
from engine.schema.parameters import LARGEST, Kind, Number, Quantity

from ..drawing import escape
from ..forms.number_box import BoxRow
from ..forms.widgets import choose
from ..state.session import Workspace, remembered
from .view import Page

T = TypeVar("T")
_NONE: Path = ()
_NEXT_STEP = (
    f"A tool simulates up to {RUNS:,} histories a point. To settle it, try the few cases that matter with more runs "
    "on the Simulation tab, or make the lives and repairs exponential where that is fair, which is solved exactly."
)
_WORTH = Quantity(
    "The worth of a gain",
    "In the same money. For a safety function, the cost of downtime is the loss from an unanswered demand times "
    "the rate of demands.",
    "",
    Kind.MONEY,
    0,
    LARGEST,
)


def measure_box(page: Page) -> str:
    names = [name for name in page.result.measures if MEASURES[name].more_is_better is not None]
    options = {name: MEASURES[name].label for name in names}
    return choose("Measure", page.key("measure"), options, page.view.measure, width=220)


def input_box(page: Page, label: str, name: str, default: int = 0) -> Number:
    inputs = inputs_of(page.scenario)
    paths = list(inputs)
    options = {path: number.label for path, number in inputs.items()}
    return inputs[choose(label, page.key(name), options, paths[min(default, len(paths) - 1)])]


def optional_input_box(page: Page, label: str, name: str) -> Number | None:
    inputs = inputs_of(page.scenario)
    options = {_NONE: "None"} | {path: number.label for path, number in inputs.items()}
    return inputs.get(choose(label, page.key(name), options))


def range_boxes(
    page: Page, row: BoxRow, number: Number, name: str, default: tuple[float, float] | None = None
) -> tuple[float | None, float | None]:
    ends = default or usual_range(number, page.scenario.mission_time)
    low, high = (float(f"{end:.15g}") for end in ends)  # without the last digits' rounding error
    key = page.key(f"{name} {page.space.generation} {path_text(number.path)}")
    about = escape.markdown(input_axis(number, page.unit))
    kind = number.quantity.kind
    return (
        row.number("From", f"{key} low", kind, low, width=110, help=about),
        row.number("To", f"{key} high", kind, high, width=110),
    )


def target_box(page: Page, row: BoxRow, measure: str) -> float | None:
    label = f"Target ({'at least' if MEASURES[measure].sense > 0 else 'at most'})"
    name = page.key(f"target {page.space.generation} {measure}")
    default = modest_target(measure, figure_of(page.result, measure))
    return row.number(label, name, MEASURES[measure].kind, default, sticky=True, mean_time=measure == "mttf", width=150)


def price_boxes(page: Page, row: BoxRow, thing: str, measure: str) -> tuple[float, float] | None:
    """The cost of a thing, and the worth of a gain of 1 in the measure, if both are given."""
    (label, factor), name = worth_of(measure, page.scenario), page.key(f"{page.space.generation} {page.scenario.name}")
    cost = row.number(f"Cost of {thing}", f"{name} cost of {thing}", Kind.MONEY, None, placeholder="optional")
    worth = row.number(label, f"{name} {label}", Kind.MONEY, None, placeholder="optional", help=_WORTH.help)
    if cost is not None and worth is not None:
        return replace(_WORTH, label=f"The cost of {thing}").check(cost) or 0, factor * (_WORTH.check(worth) or 0)
    if cost is not None or worth is not None:
        st.info("To weigh costs, fill in both boxes.")
    return None


def studied(page: Page, measure: str, key: Hashable, study: Callable[[Evaluator], T], runs: int = RUNS) -> T:
    """Run a tool with a progress bar, unless its answer is remembered."""
    return remembered(
        (page.scenario, measure, key), lambda progress: study(Evaluator(page.scenario, measure, progress, runs=runs))
    )


def finding(sentence: str) -> None:
    st.markdown(f"**{escape.markdown(sentence)}**")
    if "simulation cannot tell" in sentence:
        st.caption(_NEXT_STEP)


def pin_button(space: Workspace, key: str, usable: bool = True) -> None:
    def pin() -> None:
        space.baseline = None if space.baseline else space.scenario

    label = "Unpin baseline" if space.baseline else "Pin as baseline"
    st.button(label, f"pin {key}", on_click=pin, disabled=not (usable or space.baseline))
