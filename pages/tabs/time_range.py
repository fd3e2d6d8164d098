"""The box that sets how far the time axis runs."""

from engine import Result
from engine.schema.parameters import duration
from engine.solving.timeline import log_times_until, times_until

from ..forms.number_box import BoxRow
from .results import solved
from .view import Page

_END = duration("The end of the chart", "", "")


def end_box(page: Page, row: BoxRow) -> float | None:
    name = page.key(f"end {page.space.generation}")
    label = f"Chart up to time ({page.unit})" if page.unit else "Chart up to time"
    return row.number(label, name, _END.kind, None, placeholder="Up to time…", label_visibility="collapsed", width=110)


def result_until(page: Page, end: float | None, log: bool = False) -> Result:
    if end is None and not log:
        return page.result
    end = float(page.result.times[-1]) if end is None else _END.check(end) or 0
    mission = page.scenario.mission_time
    times = log_times_until(end, mission) if log else times_until(end, mission)
    return solved(page.view, page.scenario, times)


def baseline_for(page: Page, result: Result) -> Result | None:
    """The pinned baseline at the times of this result."""
    if page.baseline is None or page.space.baseline is None:
        return None
    return page.baseline if result is page.result else solved(page.view, page.space.baseline, result.times)
