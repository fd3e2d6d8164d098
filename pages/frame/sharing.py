"""The Share menu: the link, the files, the report and the Python."""

from dataclasses import replace
from functools import partial
from typing import Any

import streamlit as st

from engine import InputError
from engine.formats.galileo.writing import to_galileo
from engine.studies.as_python import python_text
from engine.studies.study import TITLES, Study

from ..drawing import display, escape
from ..drawing.files import asset
from ..forms.widgets import bound, setting
from ..report.contents import LONGEST_NOTES, LONGEST_TITLE, Report
from ..report.document import report_html
from ..state.address import link_to
from ..state.session import Workspace, settings, time_limit
from ..tabs.results import is_refined
from ..tabs.view import Page

_EDITING = "editing the report"
_download = partial(st.download_button, on_click="ignore", width="stretch")


def share_menu(space: Workspace, page: Page | None) -> None:
    # Never beside the download, which would go without the text that is still being typed.
    if page and settings().get(_EDITING):
        _report_editor(page)
        return
    if space.problem:
        st.warning("One input is not valid. What you share here is the last valid scenario.")
    link, model = "", space.scenario.model
    with display.problems_shown(), st.container(key="link"):
        link = link_to(space)
        st.html(asset("copy_link.html"), unsafe_allow_javascript=True)
        st.code(link, language=None)
    _download("Download the scenario file", space.scenario.to_json(), f"{model}.json", "application/json")
    if model == "system":
        try:
            _download("Download as a Galileo fault tree", to_galileo(space.scenario), "system.dft", "text/plain")
        except InputError as error:
            st.caption(escape.markdown(f"There is no .dft download: {error}."))
    if page:
        _report(page, link)
        with st.expander("Python that reproduces this"):
            counted = page.result.standard_errors and not is_refined(page.scenario)
            st.code(python_text(page.scenario, page.view.runs if counted else None, space.open_study), height=260)


def _reported(page: Page) -> tuple[list[str], dict[str, Any]]:
    return setting(page.key(f"reported {'/'.join(page.space.studies)}"), list(page.space.studies))


def _report_editor(page: Page) -> None:
    space = page.space
    st.text_input("Title", space.title, LONGEST_TITLE, **bound("title", space.title, partial(setattr, space, "title")))
    binding = bound("report notes", space.report_notes, partial(setattr, space, "report_notes"))
    st.text_area("Notes", space.report_notes, max_chars=LONGEST_NOTES, **binding)
    tools, binding = _reported(page)
    about = "Those that you have opened. Each is run again on the present inputs."
    st.multiselect("Studies", list(space.studies), tools, TITLES.__getitem__, help=about, **binding)
    st.button("Done", on_click=settings().pop, args=(_EDITING, None), type="primary", width="stretch")


def _report(page: Page, link: str) -> None:
    space, (tools, _) = page.space, _reported(page)
    edit = partial(settings().update, {_EDITING: True})
    st.button("The report's title, notes and studies…", on_click=edit, width="stretch")
    report = Report(page.scenario, page.result, space.title, space.report_notes, link)
    if space.baseline and page.baseline:
        report.baseline = space.baseline, page.baseline
    made = partial(_html, report, [space.studies[tool] for tool in tools])
    _download("Download a report (HTML)", made, f"{page.scenario.model}.html", "text/html")


def _html(report: Report, studies: list[Study]) -> str:
    """Only when it is asked for, which may be more than once."""
    fresh = replace(report, findings=[], failed=[])
    fresh.run(studies, time_limit())
    return report_html(fresh)
