"""The fit page's data: where it comes from, and what was understood.

The data lives in the visitor's session only. It is never cached for others or put in a link.
"""

from collections.abc import Hashable

import pandas as pd
import streamlit as st

from engine.life_data import DataTable, Demands, LifeData, Question
from engine.life_data.reading.sheets import MOST_BYTES
from engine.life_data.sample import ABOUT, sample_file
from engine.presentation.exhibits import Table
from engine.presentation.records import lives_chart, reading_sentence

from ..drawing import display, escape
from ..forms.widgets import bound, switch
from ..frame.undo import undo_buttons, undo_script
from ..state.session import kept
from .corrections import Source, control, corrections

_LAYOUTS = [
    ["Ages", "Hours, Status, Count", "A suspended unit was still working at that age."],
    ["Dates", "Installed, Removed, Status", "You are asked for an as-of date if units are still running."],
    ["Old units", "Age, Status, Entry age", "For units that were in service before the records began."],
    ["Inspections", "Last inspected, Found failed", "Or Lower and Upper; or Left, Right and Interval as a status."],
    ["A repair log", "Asset, Cumulative hours", "The gaps between failures are fitted."],
    ["Two lists", "Failures, Survivors", "With no failure at all, you get a bound."],
    ["Starts", "Demands, Failures", "Gives the chance of failing to start."],
]


def life_data() -> tuple[Hashable, LifeData | Demands] | None:
    """Draws the title, the sidebar and the summary. Gives the data, with a key that tells it from other data."""
    with st.sidebar:
        source = _source()
        if source.content:
            corrections(source)
    with st.container(horizontal=True, vertical_alignment="center"):
        st.title("Fit life data", anchor=False)
        undo_buttons(source.history, source.move)
    undo_script("fit", source.history, source.move, {})
    if not source.content:
        st.markdown("Turn your records of failures and survivors into a life distribution, and put it into any model.")
        st.info("Upload or paste your records in the sidebar, or try the generated sample there.")
        display.show(Table("Records can be kept in many ways", ["Kind", "Columns such as", ""], _LAYOUTS), "layout")
        return None
    if isinstance(source.problem, Question):
        st.warning(escape.markdown(f"Please check: {source.problem}."))
        with st.container(horizontal=True):
            for option in source.problem.options:
                control(source, option, "asked")
    elif source.problem:
        st.error(escape.markdown(f"This cannot be read: {source.problem}."))
    data = source.data
    if data:
        _reading(data)
    if source.table:
        with st.expander(escape.markdown(f"{source.name}: the first rows"), expanded=data is None):
            _first_rows(source.table)
    return ((hash(source.content), source.options), data) if data else None


def _reading(data: LifeData | Demands) -> None:
    words, picture = st.columns(2) if isinstance(data, LifeData) and not data.are_totals else (st.container(), None)
    with words:
        st.markdown(f"**How it was read.** {escape.markdown(reading_sentence(data))}")
        st.caption(escape.markdown(" ".join(data.notes)))
    if picture and isinstance(data, LifeData):
        with picture:
            display.show(lives_chart(data), "lives", height=190, titled=False)


def _source() -> Source:
    kind = switch("Data", "life data", ("Upload", "Paste", "Generated sample"))
    source: Source = kept(f"life data {kind}", Source)

    def uploaded() -> None:
        if file := st.session_state["life file"]:
            source.load(file.name, file.getvalue())
        else:
            source.load("", b"")

    if kind == "Upload":
        st.file_uploader(
            "CSV, TSV, xlsx, xls or ods", key="life file", on_change=uploaded, max_upload_size=MOST_BYTES // 10**6
        )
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


def _first_rows(table: DataTable) -> None:
    columns = {
        f"{n}. {name}": cells[:100] for n, (name, cells) in enumerate(zip(table.names, table.columns, strict=True), 1)
    }
    st.dataframe(pd.DataFrame(columns, index=pd.Index(table.rows[:100], name="Row")), height=220)
