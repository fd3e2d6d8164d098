"""The input form. Every widget comes from a parameter's declaration."""

import copy
import math
from collections.abc import Iterable
from dataclasses import replace
from functools import partial
from itertools import groupby
from typing import Any, get_args

import streamlit as st

from engine import InputError, Scenario
from engine.distributions import TYPICAL, Family, Slot, with_mean
from engine.distributions.combined import MOST_LEAVES
from engine.errors import Path, path_text
from engine.formats.typed_numbers import derived_text
from engine.presentation.distributions import preview
from engine.schema.digits import number
from engine.schema.parameters import (
    WEIGHT,
    Choice,
    Declaration,
    Declared,
    Items,
    Kind,
    Quantity,
    Variant,
    declarations,
    get,
)
from engine.schema.parameters import rate as a_rate

from ..drawing import display, escape
from ..state.entries import Entered, Unread
from ..state.live import Slider, offers
from ..state.session import Workspace
from .sliders import slider_and_box
from .widgets import bound, pick, switch

_NULL = "null"
_REPAIR_RATE = a_rate("Repair rate", "μ", "Repairs per unit of time; the mean repair time is 1 / rate.")
_LEAST_MEAN, _MOST_MEAN = 1e-27, 1e27  # far enough inside the valid range for any family's parameters


class Form:
    """Widgets on one workspace's draft."""

    def __init__(self, space: Workspace, mean_times: bool) -> None:
        self.space, self.mean_times = space, mean_times
        self.unit: str = space.time_unit

    def name(self, path: Path) -> str:
        return f"{self.space.scenario.model} {self.space.generation} {path_text(path)}"

    def put(self, path: Path, value: Any) -> None:
        self.space.put(path, value)

    def groups(self, kind: type[Declared], path: Path) -> None:
        """A box for each component. The first two start open."""
        hidden = self._unused(kind, path)
        notes = [(name, note) for name, note in declarations(kind).items() if name not in hidden]
        for index, (group, members) in enumerate(groupby(notes, lambda item: item[1].group)):
            with st.expander(group, expanded=index < 2) if group else st.container():
                for name, note in members:
                    self.field(kind, (*path, name), note)

    def fields(self, kind: type[Declared], path: Path, skip: Iterable[str] = ()) -> None:
        hidden = {*skip, *self._unused(kind, path)}
        for name, note in declarations(kind).items():
            if name not in hidden:
                self.field(kind, (*path, name), note)

    def field(self, owner: type[Declared], path: Path, note: Declaration) -> None:
        if isinstance(note, Quantity):
            self.number(path, note)
        elif isinstance(note, Slot):
            self.distribution(path, note)
        elif isinstance(note, Choice):
            apply = partial(self.put, path)
            pick(note.label, self.name(path), dict(note.options), self._at(path), apply, help=note.help)
            self.problem_at(path)
        elif isinstance(note, Variant):
            self._variant(path, note)
        elif isinstance(note, Items):
            self._items(path, note, get_args(owner.model_fields[str(path[-1])].annotation)[0])

    def number(self, path: Path, quantity: Quantity) -> None:
        value, mission = self._at(path), self.space.scenario.mission_time
        fallback = mission**quantity.kind.time_power
        name, apply = self.name(path), partial(self.put, path)
        as_mean_time = quantity.kind is Kind.RATE and self.mean_times
        if as_mean_time:
            quantity = _as_mean_time(quantity)
            name, value, fallback = f"{name} mean", self._mean_time_at(path), mission
            apply = partial(self._put_mean_time, path, quantity)

        def scenario_at(stop: float) -> Scenario | None:
            return self._trial(path, 1 / stop if as_mean_time else stop)

        def offer(key: str, stops: dict[str, float], current: str) -> None:
            offers().sliders[key] = Slider(path, quantity.label, stops, current, scenario_at)

        # One element with or without a message: a box below that moved would lose what is being typed in it.
        with st.container(gap="xsmall"):
            slider_and_box(name, quantity, value, apply, self.space, fallback, offer, as_mean_time)
            self._number_problem(path, quantity, value)

    def _trial(self, path: Path, value: float) -> Scenario | None:
        """What `put` would give, if that is valid."""
        form = copy.copy(self)
        form.space = replace(self.space)
        form.space.draft = copy.deepcopy(self.space.draft)
        form.put(path, value)
        return None if form.space.problem else form.space.scenario

    def _number_problem(self, path: Path, quantity: Quantity, value: Entered) -> None:
        if isinstance(value, Unread):
            st.error(escape.markdown(value.reason))
            return
        try:
            quantity.check(value)
        except InputError as error:
            st.error(escape.markdown(error.reason.replace("not null", "not empty")))
        else:
            self.problem_at(path)

    def distribution(self, path: Path, slot: Slot) -> None:
        data = self._at(path)
        options = {name: TYPICAL[name].title for name in slot.families()}
        if slot.or_null:
            options = {_NULL: slot.or_null, **options}
        with st.container(horizontal=True, vertical_alignment="bottom", wrap=False):
            family = data["family"] if data else _NULL
            apply = partial(self._change_family, path)
            pick(escape.markdown(slot.label), self.name(path), options, family, apply, help=slot.help)
            if data:
                self._preview(path)
        if data and family in ("competing", "mixture"):
            self._members(path, replace(slot, or_null=""))
        elif data and family == "exponential" and slot.is_repair:
            self.number((*path, "rate"), _REPAIR_RATE)
        elif data:
            self.fields(type(TYPICAL[family]), path)
        self.problem_at(path)

    def problem_at(self, path: Path) -> None:
        if self.space.problem and self.space.problem.path == path:
            st.error(escape.markdown(self.space.problem.reason))

    def _at(self, path: Path) -> Any:
        return get(self.space.draft, path)

    def _unused(self, kind: type[Declared], path: Path) -> frozenset[str]:
        part = self._parsed(kind, path) if kind.unused is not Declared.unused else None
        return part.unused() if part else frozenset()

    def _parsed(self, kind: type[Declared], path: Path) -> Declared | None:
        try:
            return kind.model_validate(self._at(path))
        except ValueError:
            return None

    def _family_at(self, path: Path) -> Family | None:
        data = self._at(path)
        parsed = self._parsed(type(TYPICAL[data["family"]]), path) if data else None
        return parsed if isinstance(parsed, Family) else None

    def _put_mean_time(self, path: Path, quantity: Quantity, time: Entered) -> None:
        rate: Entered
        if isinstance(time, Unread):
            rate = time
        elif time is None and quantity.or_null:
            rate = 0.0
        else:
            rate = 1 / time if time else None
        self.space.mean_times[path] = time, rate
        self.put(path, rate)

    def _mean_time_at(self, path: Path) -> Entered:
        """As it was typed, while the rate is still the one that came from it."""
        rate = self._at(path)
        time, its_rate = self.space.mean_times.get(path, (None, math.nan))
        if its_rate == rate:
            return time
        if isinstance(rate, Unread):
            return rate
        return float(derived_text(1 / rate)) if rate else None

    def _change_family(self, path: Path, family: str) -> None:
        old = self._family_at(path)
        mean = old.mean_time() if old else self.space.scenario.mission_time
        mean = min(max(mean, _LEAST_MEAN), _MOST_MEAN)
        new = None if family == _NULL else with_mean(family, mean).model_dump(mode="json")
        self.put(path, new)

    def _preview(self, path: Path) -> None:
        box = st.popover("Preview", key=f"{self.name(path)} shape", on_change="rerun", width=100)
        if box.open and (distribution := self._family_at(path)):
            with box, st.container(width=420):
                view = switch("Show", f"{self.name(path)} view", ("Density", "Survival", "Hazard"))
                chart = preview({view: distribution}, view, self.unit)
                display.show(chart, self.name(path), height=230, titled=False)
                st.text(f"Mean {number(distribution.mean_time())} {self.unit}")

    def _members(self, path: Path, slot: Slot) -> None:
        data = self._at(path)
        key, noun = ("modes", "Mode") if data["family"] == "competing" else ("parts", "Part")
        count = len(data[key])
        for index in range(count):
            with st.container(border=True):
                self.distribution((*path, key, index), replace(slot, label=f"{noun} {index + 1}"))
                if key == "parts" and count > 1:
                    self.number((*path, "weights", index), WEIGHT)
                self._remove_button((*path, key), index, noun, count > 1)
        self._add_button((*path, key), noun, count < MOST_LEAVES)
        self.problem_at((*path, "weights"))

    def _variant(self, path: Path, note: Variant) -> None:
        starts = {start.model_dump()["kind"]: start for start, _ in note.options}
        titles = dict(zip(starts, (title for _, title in note.options), strict=True))
        kind = self._at(path)["kind"]

        def apply(new: str) -> None:
            self.put(path, starts[new].model_dump())

        pick(note.label, self.name(path), titles, kind, apply, help=note.help)
        self.fields(type(starts[kind]), path)

    def _items(self, path: Path, note: Items, kind: type[Declared]) -> None:
        count = len(self._at(path))
        for index in range(count):
            with st.expander(f"{note.label} {index + 1}", expanded=index == 0):
                self.fields(kind, (*path, index))
                self._remove_button(path, index, note.label, count > note.least)
        self._add_button(path, note.label, count < note.most)

    def _add_button(self, path: Path, noun: str, allowed: bool) -> None:
        def add() -> None:
            items = self._at(path)
            items.append(copy.deepcopy(items[-1]))
            if path[-1] == "parts":
                self._at((*path[:-1], "weights")).append(0.0)
                self.put((*path[:-1], "weights", len(items) - 1), 1 / len(items))
            self.space.check()

        st.button(f"Add a {noun.lower()}", f"{self.name(path)} add", on_click=add, disabled=not allowed)

    def _remove_button(self, path: Path, index: int, noun: str, allowed: bool) -> None:
        def remove() -> None:
            if path[-1] == "parts":
                self.put((*path[:-1], "weights", index), 0.0)
                del self._at((*path[:-1], "weights"))[index]
            del self._at(path)[index]
            self.space.generation += 1
            self.space.check()

        if allowed:
            key = f"{self.name((*path, index))} remove"
            st.button(f"Remove this {noun.lower()}", key, on_click=remove, type="tertiary")

    def text(self, label: str, path: Path, most: int) -> None:
        value = self._at(path)
        st.text_input(label, value, most, **bound(self.name(path), value, partial(self.put, path)))
        self.problem_at(path)


def _as_mean_time(rate: Quantity) -> Quantity:
    label = "Mean time" if rate.label == "Rate" else rate.label.replace("rate", "mean time")
    return replace(
        rate,
        label=label.replace("Failure mean time", "Mean life").replace("Repair mean", "Mean repair"),
        help=f"1 divided by the rate. {rate.help}",
        symbol=f"1/{rate.symbol}",
        kind=Kind.TIME,
        or_zero=False,
        or_null="never" if rate.or_zero else "",
    )
