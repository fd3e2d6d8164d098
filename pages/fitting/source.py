"""The fit page's data: where it comes from, what was understood, and the user's corrections.

The data lives in the visitor's session only. It is never cached for others or put in a link.
"""

from collections.abc import Hashable, Mapping
from dataclasses import dataclass, field, replace
from typing import Any

import pandas as pd
import streamlit as st

from engine import InputError
from engine.life_data import DataTable, LifeData, Options, Question, interpret, read_table
from engine.life_data.reading.options import NO_COLUMN
from engine.life_data.reading.roles import status_values
from engine.life_data.reading.sheets import DELIMITERS, MOST_BYTES, sheet_names
from engine.life_data.sample import ABOUT, sample_file
from engine.presentation.exhibits import Table

from ..drawing import display, escape
from ..forms.widgets import bound, pick, switch
from ..state.session import kept

_LABELS = {
    "sheet": "Sheet",
    "time_column": "Time column",
    "status_column": "Status column",
    "failed": "Values that mean failed",
    "suspended": "Values that mean suspended",
    "count_column": "Count column",
    "decimal": "Decimal mark",
    "delimiter": "Columns are separated by",
    "encoding": "Encoding",
}
_CODE_PAGES = ("utf-8", "utf-16", *(f"cp{page}" for page in (*range(1250, 1259), 850, 932, 936, 949, 950)))


@dataclass
class Source:
    """One file, the user's corrections, and what the two last gave."""

    name: str = ""
    content: bytes = b""
    options: Options = field(default_factory=Options)
    sheets: list[str] = field(default_factory=list)
    table: DataTable | None = None
    data: LifeData | None = None
    problem: InputError | None = None

    def load(self, name: str, content: bytes) -> None:
        self.name, self.content, self.sheets = name, content, []
        self.correct(Options())

    def correct(self, options: Options) -> None:
        self.options, self.table, self.data, self.problem = options, None, None, None
        try:
            self.sheets = self.sheets or sheet_names(self.content)
            self.table = read_table(self.content, options)
            self.data = interpret(self.table, options)
        except InputError as error:
            self.problem = error.with_traceback(None)


def life_data() -> tuple[Hashable, LifeData] | None:
    """Draws the sidebar and the summary. Gives the data, with a key that tells it from other data."""
    with st.sidebar:
        source = _source()
        if source.content:
            _corrections(source)
    if not source.content:
        st.info(
            "Upload or paste your records in the sidebar, or try the generated sample there. "
            "Give one row for each unit or group; the status and the count are optional."
        )
        rows = [["1150", "Failed", "1"], ["1620", "Failed", "2"], ["2000", "Suspended", "12"]]
        display.show(Table("For example", ["Hours", "Status", "Count"], rows), "layout")
        st.caption("A suspended unit was still working at that age.")
        return None
    if isinstance(source.problem, Question):
        st.warning(escape.markdown(f"Please check: {source.problem}."))
        _control(source, source.problem.option, "asked")
    elif source.problem:
        st.error(escape.markdown(f"This cannot be read: {source.problem}."))
    data = source.data
    summary = (
        f"{source.name}: {data.failures:,} failures and {data.suspensions:,} suspensions" if data else "First rows"
    )
    if source.table:
        with st.expander(escape.markdown(summary), expanded=data is None):
            _first_rows(source.table)
    if data is None:
        return None
    st.caption(escape.markdown(" ".join(data.notes)))
    return (hash(source.content), source.options), data


def _source() -> Source:
    kind = switch("Data", "life data", ("Upload", "Paste", "Generated sample"))
    source: Source = kept(f"life data {kind}", Source)

    def uploaded() -> None:
        if file := st.session_state["life file"]:
            source.load(file.name, file.getvalue())
        else:
            source.load("", b"")

    if kind == "Upload":
        st.file_uploader("CSV, TSV or xlsx", key="life file", on_change=uploaded, max_upload_size=MOST_BYTES // 10**6)
    elif kind == "Paste":
        text = source.content.decode()
        binding = bound("pasted", text, lambda new: source.load("Pasted", new.encode(errors="replace")))
        st.text_area("Cells copied from a spreadsheet", text, height=200, max_chars=MOST_BYTES // 10, **binding)
    else:
        if not source.content:
            source.load("Generated sample", sample_file())
        st.caption(f"{ABOUT}.")
        st.download_button("Download it", source.content, "generated-sample.csv", on_click="ignore")
    st.caption("Your data stays in this visit, and never enters a link.")
    return source


def _corrections(source: Source) -> None:
    for option in ("sheet", "time_column", "status_column", "failed", "count_column"):
        _control(source, option, "sidebar")
    with st.expander("More corrections"):
        for option in ("suspended", "decimal", "delimiter", "encoding"):
            _control(source, option, "sidebar")


def _control(source: Source, option: str, place: str) -> None:
    def apply(value: Any) -> None:
        # Columns of another sheet or layout are other columns.
        start = Options(sheet=source.options.sheet) if option in ("sheet", "delimiter") else source.options
        change: dict[str, Any] = {option: tuple(value) if isinstance(value, list) else value or None}
        source.correct(replace(start, **change))

    name, value, choices = (
        f"{place} {option} {hash(source.content)}",
        getattr(source.options, option),
        _choices(source, option),
    )
    if choices and isinstance(value, tuple):
        offered = list(dict.fromkeys([*choices, *value]))
        st.multiselect(
            _LABELS[option], offered, list(value), placeholder="Automatic", **bound(name, list(value), apply)
        )
    elif choices:
        pick(_LABELS[option], name, {"": "Automatic", **choices}, value or "", apply)


def _choices(source: Source, option: str) -> Mapping[str, str]:
    if option.endswith("_column"):
        names = source.table.names if source.table else []
        columns = {name if names.count(name) == 1 else str(n): name for n, name in enumerate(names, 1)}
        return columns | ({NO_COLUMN: "There is none"} if columns and option != "time_column" else {})
    if option in ("failed", "suspended"):
        values = status_values(source.table, source.options) if source.table else []
    else:
        known = {
            "sheet": source.sheets,
            "decimal": ("point", "comma"),
            "delimiter": DELIMITERS,
            "encoding": _CODE_PAGES,
        }
        values = list(known[option])
    return {value: value for value in values}


def _first_rows(table: DataTable) -> None:
    columns = {
        f"{n}. {name}": cells[:100] for n, (name, cells) in enumerate(zip(table.names, table.columns, strict=True), 1)
    }
    st.dataframe(pd.DataFrame(columns, index=pd.Index(table.rows[:100], name="Row")), height=220)
