"""What was typed into a number box or a table cell, and what came of it."""

from dataclasses import dataclass

from engine import InputError
from engine.formats.typed_numbers import exact_text, read_number
from engine.schema.parameters import Kind


@dataclass(frozen=True)
class Unread:
    """Text that could not be read. It is stored in place of the number, so no figure can come from an older one."""

    text: str
    reason: str


Entered = float | Unread | None  # None is an empty box


@dataclass(frozen=True)
class Entry:
    """The text stands for the value only under the time unit that it was read in."""

    text: str
    value: Entered
    time_unit: str
    note: str = ""


def read_entry(text: str, kind: Kind, time_unit: str, mean_time: bool = False) -> Entry:
    if not text.strip():
        return Entry(text, None, time_unit)
    try:
        reading = read_number(text, kind, time_unit, mean_time=mean_time)
    except InputError as error:
        return Entry(text, Unread(text, error.reason), time_unit)
    return Entry(text, reading.value, time_unit, reading.note)


def text_of(value: Entered) -> str:
    if isinstance(value, Unread):
        return value.text
    return "" if value is None else exact_text(value)
