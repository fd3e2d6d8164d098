"""What a user can say about a file, as widgets."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Any

import streamlit as st

from engine import InputError
from engine.life_data import DataTable, Demands, LifeData, Options, interpret, read_table
from engine.life_data.reading.options import NONE
from engine.life_data.reading.roles import status_values
from engine.life_data.reading.sheets import DELIMITERS, sheet_names

from ..forms.widgets import bound, pick
from ..state.history import History

_USUAL = {
    "sheet": "Sheet",
    "time_column": "Time column",
    "status_column": "Status column",
    "failed": "Values that mean failed",
    "count_column": "Count column",
    "time_unit": "Unit of time",
}
_COLUMNS = {
    "entry_column": "Entry: age when watching began",
    "lower_column": "Lower: last seen to work",
    "start_column": "Start: when it was new",
    "survivors_column": "Survivors' ages",
    "failed_count_column": "Count of failures",
    "suspended_count_column": "Count of suspensions",
    "demands_column": "Demands",
    "id_column": "Asset, in a log",
    "ignore_column": "Columns to ignore",
}
_MORE = {
    "suspended": "Values that mean suspended",
    "found_failed": "Values that mean found failed",
    "failures_found": "The failures happened",
    "ages": "An asset's ages are",
    "as_of": "As-of date",
    "date_order": "Order of dates",
    "hidden_rows": "Hidden rows",
    "skip_row": "Rows to skip",
    "decimal": "Decimal mark",
    "delimiter": "Columns are separated by",
    "encoding": "Encoding",
}
_LABELS = _USUAL | _COLUMNS | _MORE
_TYPED = {"as_of": "such as 2024-12-31", "skip_row": "such as 12, 40; or none"}
_ANSWERS = {
    "failures_found": {"at-once": "At that time", "by-then": "At any time before", "since-last": "Since the last time"},
    "ages": {
        "cumulative": "Cumulative, since new",
        "separate": "Separate lives",
        "totals": "Totals, over all of its failures",
    },
    "date_order": {"dmy": "Day, month, year", "mdy": "Month, day, year", "ymd": "Year, month, day"},
    "hidden_rows": {"use": "Use them", "skip": "Skip them"},
}
_CODE_PAGES = ("utf-8", "utf-16", *(f"cp{page}" for page in (*range(1250, 1259), 850, 932, 936, 949, 950)))
_UNITS = ("seconds", "minutes", "hours", "days", "weeks", "months", "years")


@dataclass
class Source:
    """One file, the user's corrections, and what the two last gave."""

    name: str = ""
    content: bytes = b""
    options: Options = field(default_factory=Options)
    sheets: list[str] = field(default_factory=list)
    table: DataTable | None = None
    statuses: list[str] = field(default_factory=list)
    data: LifeData | Demands | None = None
    problem: InputError | None = None
    history: History[Options] = field(default_factory=lambda: History(Options()))

    def load(self, name: str, content: bytes) -> None:
        self.name, self.content, self.sheets = name, content, []
        self.history = History(Options())
        self.correct(Options())

    def move(self, by: int) -> None:
        self.correct(self.history.move(by))

    def correct(self, options: Options) -> None:
        self.history.record(options)
        self.options, self.table, self.statuses, self.data, self.problem = options, None, [], None, None
        try:
            self.sheets = self.sheets or sheet_names(self.content)
            self.table = read_table(self.content, options)
            self.statuses = status_values(self.table, options)
            self.data = interpret(self.table, options)
        except InputError as error:
            self.problem = error.with_traceback(None)


def corrections(source: Source) -> None:
    for option in _USUAL:
        control(source, option, "sidebar")
    for title, options in (("Other columns", _COLUMNS), ("More corrections", _MORE)):
        with st.expander(title):
            for option in options:
                control(source, option, "sidebar")


def control(source: Source, option: str, place: str) -> None:
    def apply(value: Any) -> None:
        # Columns of another sheet or layout are other columns.
        start = Options(sheet=source.options.sheet) if option in ("sheet", "delimiter") else source.options
        if option == "skip_row":
            value = value.replace(",", " ").split()
        change: dict[str, Any] = {option: tuple(value) if isinstance(value, list) else value or None}
        source.correct(replace(start, **change))

    name, label = f"{place} {option} {hash(source.content)}", _LABELS[option]
    value, choices = getattr(source.options, option), _choices(source, option)
    if option in _TYPED:
        text = ", ".join(value) if isinstance(value, tuple) else value or ""
        st.text_input(label, text, placeholder=_TYPED[option], **bound(name, text, apply))
    elif choices and isinstance(value, tuple):
        offered = list(dict.fromkeys([*choices, *value]))
        st.multiselect(label, offered, list(value), placeholder="Automatic", **bound(name, list(value), apply))
    elif choices:
        pick(label, name, {"": "Automatic", **choices}, value or "", apply)


def _choices(source: Source, option: str) -> Mapping[str, str]:
    if option.endswith("_column"):
        names = source.table.names if source.table else []
        columns = {name if names.count(name) == 1 else str(n): name for n, name in enumerate(names, 1)}
        can_be_none = columns and option not in ("time_column", "ignore_column")
        return columns | ({NONE: "There is none"} if can_be_none else {})
    plain = {
        **dict.fromkeys(("failed", "suspended", "found_failed"), source.statuses),
        "sheet": source.sheets,
        "decimal": ("point", "comma"),
        "delimiter": DELIMITERS,
        "encoding": _CODE_PAGES,
        "time_unit": _UNITS,
    }
    return _ANSWERS.get(option) or {value: value for value in plain.get(option, ())}
