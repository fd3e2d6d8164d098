"""How a file was read: a sentence, and a small picture of the lives."""

import numpy as np

from ..life_data.records import Demands, LifeData
from ..numerics.arrays import Bools, Floats, Ints
from ..schema.digits import short
from .exhibits import Line, LineChart, with_unit

_DRAWN, _PRINTED, _WIDTH = 24, 6, 40  # lives in a chart; lives in text, and its characters


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def reading_sentence(data: LifeData | Demands) -> str:
    if isinstance(data, Demands):
        return f"{counted(data.failures, 'failure')} to start in {counted(data.demands, 'demand')}."
    if data.are_totals:
        running = f"{short(float(data.counts @ data.times))} {data.unit}".strip()
        return f"{counted(data.failures, 'failure')} in a running time of {running}."
    sentence = f"{counted(data.failures, 'failure')} and {counted(data.suspensions, 'suspension')}."
    if len(ages := data.times[data.counts > 0]):
        span = f"{short(float(ages.min()), 4)} to {short(float(ages.max()), 4)} {data.unit}".strip()
        sentence += f" Their ages run from {span}."
    if inexact := int(data.counts[data.inexact].sum()):
        sentence += f" For {inexact:,} of the failures, only an interval is known."
    if late := int(data.counts[data.watched_from > 0].sum()):
        sentence += f" Watching began late for {counted(late, 'unit')}."
    return sentence


def _some(data: LifeData, most: int) -> Ints:
    """Rows in order of age, with each kind of life among them."""
    kinds = [
        np.flatnonzero(each & (data.counts > 0)) for each in (data.failed & ~data.inexact, data.inexact, ~data.failed)
    ]
    kinds = [rows[np.argsort(data.times[rows], kind="stable")] for rows in kinds if len(rows)]
    if sum(map(len, kinds)) > most:
        kinds = [rows[np.unique(np.linspace(0, len(rows) - 1, most // len(kinds)).astype(int))] for rows in kinds]
    rows = np.concatenate([np.zeros(0, np.intp), *kinds])
    return rows[np.argsort(data.times[rows], kind="stable")]


def lives_chart(data: LifeData) -> LineChart:
    rows = _some(data, _DRAWN)
    heights = -np.arange(len(rows), dtype=float)
    entered, good, ends = data.watched_from[rows], data.last_good[rows], data.times[rows]
    failed, inexact = data.failed[rows], data.inexact[rows]

    def stretches(starts: Floats, stops: Floats, which: Bools) -> tuple[Floats, Floats]:
        gap = np.full(len(rows), np.nan)
        return np.c_[starts, stops, gap][which].ravel(), np.c_[heights, heights, gap][which].ravel()

    lines = [
        Line("Seen to work", *stretches(entered, good, good > entered), "reference"),
        Line("Failed within", *stretches(good, ends, inexact), "failure"),
        Line("Failed", ends[failed & ~inexact], heights[failed & ~inexact], "failure", "points"),
        Line("Still working", ends[~failed], heights[~failed], "availability", "points"),
    ]
    title = "The lives" if len(rows) == np.count_nonzero(data.counts) else f"The lives: {len(rows)} of the rows"
    return LineChart(title, with_unit("Age", data.unit), "", [each for each in lines if len(each.x)], y_ticks={0: ""})


def lives_text(data: LifeData) -> list[str]:
    rows, lines = _some(data, _PRINTED), []
    scale = _WIDTH / (data.times[rows].max(initial=0) or 1)
    for row in rows:
        entered, good, end = (round(scale * ages[row]) for ages in (data.watched_from, data.last_good, data.times))
        mark = "?" if data.inexact[row] else "x" if data.failed[row] else ">"
        line = f"{' ' * entered}{'-' * (good - entered)}{'?' * (end - good)}{mark}"
        lines.append(f"{f'row {data.rows[row]}':>11} |{line} {short(float(data.times[row]), 4)}")
        if data.counts[row] > 1:
            lines[-1] += f" ({counted(int(data.counts[row]), 'unit')})"
    key = "x failed, > still working" + (", ? failed somewhere here" if data.inexact.any() else "")
    some = "; only some rows are drawn" if len(rows) < np.count_nonzero(data.counts) else ""
    return [*lines, f"{'':13}{key}{some}"]
