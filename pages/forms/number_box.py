"""The one box for numbers. It is a text box, since `st.number_input` drops the characters that it dislikes."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import Any

import streamlit as st

from engine import InputError
from engine.formats.typed_numbers import stated
from engine.schema.parameters import Kind

from ..drawing import escape
from ..state.entries import Entered, Entry, Unread, read_entry, text_of
from ..state.session import Workspace, settings
from .widgets import bound

_VISIBLE_CHARACTERS = 11  # in the narrowest box


def number_box(
    label: str,
    name: str,
    kind: Kind,
    value: Entered,
    apply: Callable[[Entered], None],
    space: Workspace,
    mean_time: bool = False,
    **more: Any,
) -> str:
    """Shows `value`, and reports what is typed to `apply`. Gives the note that the caller must show below it."""

    def enter(text: str) -> None:
        space.entries[name] = entry = read_entry(text, kind, space.time_unit, mean_time)
        apply(entry.value)

    if isinstance(value, Unread) and read_entry(value.text, kind, space.time_unit, mean_time).value != value:
        enter(value.text)  # the time unit has been set, as the message asked
        st.rerun()
    entry = space.entries.get(name)
    if entry is None or (entry.value, entry.time_unit) != (value, space.time_unit):
        space.entries.pop(name, None)
        entry = Entry(text_of(value), value, space.time_unit)
    st.text_input(label, entry.text, autocomplete="off", **bound(name, entry.text, enter), **more)
    if not entry.note and isinstance(value, float) and "e" in entry.text[_VISIBLE_CHARACTERS - 3 :].lower():
        return f"This is {stated(value, kind, space.time_unit)}."  # the box may cut off the exponent
    return entry.note


@dataclass
class BoxRow:
    """A tool's number boxes. Their values are display settings."""

    space: Workspace
    notes: list[str] = field(default_factory=list)
    problems: list[str] = field(default_factory=list)

    def number(
        self, label: str, name: str, kind: Kind, default: float | None, sticky: bool = False, **more: Any
    ) -> float | None:
        """A `sticky` box keeps its first default when that moves."""
        if sticky:
            settings().setdefault(name, default)
        value: Entered = settings().get(name, default)

        def apply(new: Entered) -> None:
            settings()[name] = new

        if note := number_box(escape.markdown(label), name, kind, value, apply, self.space, **more):
            self.notes.append(f"{label}: {note}")
        if isinstance(value, Unread):
            self.problems.append(f"{label}: {value.reason}.")
            return None
        return value


@contextmanager
def box_row(space: Workspace, horizontal: bool = True, **layout: Any) -> Iterator[BoxRow]:
    """A row of controls with the readings below it. Unreadable text raises InputError as the row ends."""
    row = BoxRow(space)
    with st.container(gap="xsmall"):  # one element with or without notes, so that what follows keeps its place
        with st.container(horizontal=horizontal, gap="small" if horizontal else "xsmall", **layout):
            yield row
        if row.notes:
            at_right = layout.get("horizontal_alignment") == "distribute"  # such a row ends with its box
            st.caption(escape.markdown(" ".join(row.notes)), text_alignment="right" if at_right else "left")
    if row.problems:
        raise InputError(" ".join(row.problems))
