"""How often to test."""

import numpy as np

from ..analysis.proof_tests import STAGGERED, IntervalStudy, Round, Schedule
from ..schema.digits import short
from ..schema.parameters import Kind
from .exhibits import Line, LineChart, Table, with_unit
from .formatting import change_text
from .wording import Wording, listed, witness


def round_label(tests: Round, time_unit: str) -> str:
    return f"Every {short(tests.interval)} {time_unit}".strip() + f": {listed(tests.units)}"


def interval_chart(words: Wording, study: IntervalStudy) -> LineChart:
    lines = [
        words.line(name, np.array([each.interval for each in own]), [each.figure for each in own], "joined")
        for name, own in _arrangements(study).items()
    ]
    drawn = np.concatenate([line.y for line in lines])
    # Chances that span decades are read on a logarithmic axis.
    log_y = (
        words.sense < 0
        and words.kind is not Kind.TIME
        and bool(np.nanmax([0, *drawn]) > 10 * np.nanmin([1, *drawn]) > 0)
    )
    axis = with_unit("Interval between tests", words.time_unit)
    return LineChart("How often to test", axis, words.axis, lines, True, log_y, _now(study))


def saving_chart(words: Wording, study: IntervalStudy) -> LineChart:
    lines = [
        Line(
            name,
            np.array([each.interval for each in own]),
            np.array([each.saving.value if each.saving and each.saving.simulated else _saved(each) for each in own]),
            style="joined",
        )
        for name, own in _arrangements(study).items()
    ]
    axis = with_unit("Interval between tests", words.time_unit)
    return LineChart("Saving against today's tests", axis, "Saving over the mission", lines, True, mark=_now(study))


def _saved(schedule: Schedule) -> float:
    return schedule.saving.offset + schedule.saving.part if schedule.saving and schedule.saving.is_known else np.nan


def _now(study: IntervalStudy) -> tuple[float, str] | None:
    inside = study.schedules[0].interval <= study.tests.interval <= study.schedules[-1].interval
    return (study.tests.interval, "now") if inside else None


def interval_table(words: Wording, study: IntervalStudy) -> Table:
    header = [with_unit("Interval", words.time_unit), "Tests", words.label]
    rows = [[short(each.interval, 4), each.arrangement, words.figure(each.figure)] for each in study.schedules]
    if savings := [each.saving for each in study.schedules if each.saving]:
        header.append("Saving")
        rows = [
            [*row, "0" if saving.is_bound and not saving.simulated else change_text(saving)]
            for row, saving in zip(rows, savings, strict=True)
        ]
    return Table("Values", header, rows)


def interval_finding(words: Wording, study: IntervalStudy) -> str:
    return f"{_best(words, study)} {_staggering(words, study)}".strip()


def _arrangements(study: IntervalStudy) -> dict[str, list[Schedule]]:
    names = sorted({each.arrangement for each in study.schedules}, reverse=True)
    return {name: [each for each in study.schedules if each.arrangement == name] for name in names}


def _time(words: Wording, time: float) -> str:
    return f"{short(time, 4)} {words.time_unit}".strip()


def _best(words: Wording, study: IntervalStudy) -> str:
    schedules, ranking = study.schedules, study.ranking
    best, contenders = schedules[ranking.best], [schedules[place] for place in ranking.contenders]
    shortest, longest = contenders[0].interval, contenders[-1].interval
    aim = "Net of the tests' cost" if best.saving else f"For the figure “{words.label}”"
    if (shortest, longest) == (schedules[0].interval, schedules[-1].interval) and shortest < longest:
        if ranking.settled:
            return f"{aim}, no interval in this range is measurably better than both of its ends."
        return f"{witness([each.figure for each in schedules]).capitalize()} cannot tell which interval is best."
    if shortest < longest:
        span = f"from {_time(words, shortest)} to {_time(words, longest)}"
        if ranking.settled:
            return f"{aim}, the best intervals tried are {span}, which all give {words.figure(best.figure)}."
        return f"{aim}, the best interval tried lies {span}; the simulation cannot tell just where."
    how = f", {best.arrangement.lower()}" if len(contenders) == 1 and len(_arrangements(study)) > 1 else ""
    finding = (
        f"{aim}, the best interval tried is {_time(words, best.interval)}{how}. "
        f"{words.label} is then {words.figure(best.figure)}, against {words.figure(study.now)} now"
    )
    if best.saving and best.saving.sign > 0:
        finding += f", and saves {change_text(best.saving).removeprefix('+')} over the mission"
    if best.interval == schedules[0].interval:
        free = "" if best.saving else " Give the tests a time out of service or a cost to find an optimum."
        return f"{finding}. That is the shortest tried, so a shorter one may be better still.{free}"
    if best.interval == schedules[-1].interval:
        return f"{finding}. That is the longest tried, so a longer one may be better still."
    return f"{finding}."


def _staggering(words: Wording, study: IntervalStudy) -> str:
    if (change := study.staggering) is None:
        return ""
    at = f"At {_time(words, study.tests.interval)}"
    if not change.sign and (change.simulated or not change.is_known):
        return f"{at}, {witness([change])} cannot tell whether staggering helps."
    if not change.sign:
        return f"{at}, staggering makes no measurable difference."
    own = {
        each.arrangement == STAGGERED: each.figure for each in study.schedules if each.interval == study.tests.interval
    }
    verdict = "better" if change.sign == words.sense else "worse"
    return (
        f"{at}, staggered tests are {verdict}: {words.figure(own[True])}, against {words.figure(own[False])} together."
    )
