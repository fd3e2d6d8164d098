"""What one visitor has entered and computed. Nothing here is shared between visitors."""

import time
from collections.abc import Callable, Hashable
from dataclasses import dataclass, field
from itertools import count
from typing import Any, TypeVar

import streamlit as st

from engine import InputError, LimitError, Scenario, parse_scenario
from engine.errors import Path
from engine.life_data.fitting.places import Fitted, Place
from engine.models import MODELS
from engine.models.base.model import Lesson
from engine.scenario import example_scenario
from engine.schema.parameters import get, put, put_balanced
from engine.solving.monte_carlo import Progress
from engine.studies.study import Study

from .entries import Entered, Entry, Unread
from .history import History

T = TypeVar("T")
_REMEMBERED = 24  # results; one with many states counts as several
MOST_SECONDS = 120
_PROGRESS_SECONDS = 0.15  # between updates of the bar, so that a quick answer shows none


_serials = count()


@dataclass
class Selection:
    """A block of the diagram, by its name or path. It stays the same selection when that block is renamed."""

    selected: str | Path = ""
    serial: int = field(default_factory=_serials.__next__)


@dataclass(frozen=True)
class Step:
    """What an undo brings back."""

    scenario: Scenario
    baseline: Scenario | None
    selected: str | Path = field(compare=False)
    apart: set[str] = field(compare=False)
    fits: dict[Place, Fitted] = field(compare=False)


@dataclass
class Workspace:
    """One model's inputs. `draft` is as entered, right or wrong; `scenario` is the last valid one."""

    scenario: Scenario
    draft: dict[str, Any] = field(init=False)
    problem: InputError | None = None
    baseline: Scenario | None = None
    lesson: tuple[Lesson, Scenario] | None = None
    fits: dict[Place, Fitted] = field(default_factory=dict)
    # Text that could not be applied, by its owner and its box or column. It is kept until corrected.
    pending: dict[tuple[str | Path, str], tuple[str, InputError]] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)  # from reading the file that was loaded
    generation: int = 0
    mean_times: dict[Path, tuple[Entered, Entered]] = field(default_factory=dict)  # typed, and its rate
    entries: dict[str, Entry] = field(default_factory=dict)  # by the name of the box or cell
    selection: Selection = field(default_factory=Selection)
    apart: set[str] = field(default_factory=set)  # like units that are not edited as one
    folded: set[str | Path] = field(default_factory=set)  # groups that the diagram shows as one block
    linked: Study | None = None  # that of the link which was opened, from which its tool starts
    open_study: Study | None = None
    studies: dict[str, Study] = field(default_factory=dict)  # the last of each tool, for the report
    toast: str = ""  # to be said once
    title: str = ""  # of the report
    report_notes: str = ""
    history: History[Step] = field(init=False)

    def __post_init__(self) -> None:
        self.draft = self.scenario.model_dump(mode="json")
        self.history = History(self.step())

    @property
    def open_lesson(self) -> Lesson | None:
        """While its scenario and a baseline are on the page."""
        return self.lesson[0] if self.lesson and self.lesson[1] == self.scenario and self.baseline else None

    @property
    def draft_is_wrong(self) -> bool:
        return self.problem is not None and all(self.problem is not error for _, error in self.pending.values())

    @property
    def time_unit(self) -> str:
        """As entered: `scenario` lags behind while any input is wrong."""
        return str(self.draft["time_unit"])

    def load(self, scenario: Scenario) -> None:
        self.scenario, self.draft, self.problem = scenario, scenario.model_dump(mode="json"), None
        self.pending, self.notes, self.entries = {}, [], {}
        self.selection, self.apart, self.folded = Selection(), set(), set()
        self.linked, self.open_study, self.studies, self.title, self.report_notes = None, None, {}, "", ""
        settings().pop(f"{scenario.model} end", None)  # another system has other times
        self.generation += 1

    def step(self) -> Step:
        return Step(self.scenario, self.baseline, self.selection.selected, set(self.apart), dict(self.fits))

    def move(self, by: int) -> None:
        """Through the history. Whatever is not valid is dropped."""
        step = self.history.move(by)
        self.scenario, self.draft, self.problem = step.scenario, step.scenario.model_dump(mode="json"), None
        self.baseline, self.pending, self.notes = step.baseline, {}, []
        self.selection, self.apart, self.fits = Selection(step.selected), set(step.apart), dict(step.fits)

    def put(self, path: Path, value: Any) -> None:
        put(self.draft, path, value)
        if path[-2:-1] == ("weights",) and all(map(_is_share, get(self.draft, path[:-1]))):
            put_balanced(self.draft, path, value)
        self.check()

    def attempt(self, box: tuple[str | Path, str], label: str, text: str, change: Callable[[], object]) -> None:
        self.pending.pop(box, None)
        self.check()
        try:
            change()
        except InputError as error:
            self.pending[box] = text, InputError(f"{label}: {error.reason}")
        self.check()
        self.history.record(self.step())  # two quick entries can arrive in one run

    def check(self) -> None:
        try:
            self.scenario, self.problem = parse_scenario(self.draft), None
            self.problem = next((error for _, error in self.pending.values()), None)
        except InputError as error:
            self.problem = self._explained(error)

    def _explained(self, error: InputError) -> InputError:
        """Validation knows only that unread text is no number. The reader knows why."""
        try:
            value = get(self.draft, error.path)
        except (LookupError, TypeError):
            return error
        return InputError(value.reason, error.path) if isinstance(value, Unread) else error


def _is_share(weight: Entered) -> bool:
    return isinstance(weight, int | float) and 0 <= weight <= 1


def kept(name: str, make: Callable[[], T]) -> T:
    """A value that lasts as long as the visit, whichever page is open."""
    if name not in st.session_state:
        st.session_state[name] = make()
    value: T = st.session_state[name]
    return value


def settings() -> dict[str, Any]:
    """How things are shown, as against what is solved."""
    return kept("settings", dict)


def compared() -> list[Scenario]:
    return kept("compared", list)


def workspace(model: str, first: Scenario | None = None) -> Workspace:
    """A new one starts with `first`, or else with the model's first example."""
    return kept(f"workspace {model}", lambda: Workspace(first or example_scenario(model, MODELS[model].examples[0])))


def is_remembered(key: Hashable) -> bool:
    return key in kept("recent results", dict[Hashable, Any])


def time_limit() -> Progress:
    """Stops the work of one request."""
    started = time.monotonic()

    def check(_: float) -> None:
        if time.monotonic() - started > MOST_SECONDS:
            raise LimitError(f"this was stopped after {MOST_SECONDS} s, the limit for one request; ask for less")

    return check


def remembered(key: Hashable, compute: Callable[[Progress], T], doing: str = "Working") -> T:
    """Compute with a progress bar, unless it was among the last few results.

    Each update of the bar lets Streamlit stop the work if an input has changed.
    """
    recent: dict[Hashable, Any] = kept("recent results", dict)
    bar = st.empty()  # always there, so that what follows keeps its place on the page
    if key not in recent:
        limit, shown = time_limit(), time.monotonic()

        def progress(share: float) -> None:
            nonlocal shown
            limit(share)
            if time.monotonic() - shown > _PROGRESS_SECONDS:
                bar.progress(min(max(share, 0.0), 1.0), f"{doing}…")
                shown = time.monotonic()

        try:
            recent[key] = compute(progress)
        except InputError:
            bar.empty()
            raise
        bar.empty()
    value: T = recent.pop(key)
    recent[key] = value
    while len(recent) > 1 and sum(1 + len(getattr(each, "states", ())) / 100 for each in recent.values()) > _REMEMBERED:
        del recent[next(iter(recent))]
    return value
