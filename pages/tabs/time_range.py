"""The box that sets how far the time axis runs."""

from collections.abc import Callable

from engine import Result, Scenario
from engine.models import MODELS
from engine.numerics.arrays import Floats
from engine.presentation.exhibits import LineChart
from engine.schema.parameters import duration
from engine.solving.timeline import log_times_until, times_to_draw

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
    if end is None and not (log or _has_tests(page)):
        return page.result
    end = float(page.result.times[-1]) if end is None else _END.check(end) or 0
    times = log_times_until(end, page.scenario.mission_time) if log else times_to_draw(page.scenario, end)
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

    def times(scenario: Scenario) -> Floats:
        if not _has_tests(page):
            return result.times[::_PREVIEW_STRIDE]
        is_log = result.times[0] > 0
        return result.times if is_log else times_to_draw(scenario, float(result.times[-1]))

    offers().chart = LiveChart(times, lambda scenario, other: chart(scenario, other, None))


def _has_tests(page: Page) -> bool:
    return bool(MODELS[page.scenario.model].tests(page.parameters))
