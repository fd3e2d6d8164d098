"""The box that sets how far the time axis runs."""

from collections.abc import Callable

from engine import Result, Scenario
from engine.models import MODELS
from engine.presentation.exhibits import LineChart
from engine.schema.parameters import duration
from engine.solving.timeline import log_times_until, times_until

from ..drawing import display
from ..forms.number_box import BoxRow
from ..state.live import LiveChart, offers
from .results import solved
from .view import Page

_END = duration("The end of the chart", "", "")
_PREVIEW_STRIDE = 3  # a preview of a smooth curve has every third time, which includes the last


def end_box(page: Page, row: BoxRow) -> float | None:
    name = page.key("end")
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


def show_live(
    page: Page, result: Result, key: str, chart: Callable[[Scenario, Result, Result | None], LineChart]
) -> None:
    """A chart of a result and its baseline, which follows a slider that is dragged."""
    display.main_chart(chart(page.scenario, result, baseline_for(page, result)), key)
    times = result.times if MODELS[page.scenario.model].tests(page.parameters) else result.times[::_PREVIEW_STRIDE]
    offers().chart = LiveChart(lambda _: times, lambda scenario, other: chart(scenario, other, None))
