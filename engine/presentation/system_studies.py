"""Which unit matters, and how many spares to hold."""

import math

import numpy as np

from ..analysis.system_studies import Importance, SparesStudy
from ..schema.digits import short
from ..schema.measures import MEASURES, Question
from .exhibits import BarChart, LineChart, Table
from .formatting import change_text
from .wording import Wording, change_bars, listed, row_label, witness

_LOG_SPREAD = 100  # figures that differ by more are drawn on a logarithmic axis


def importance_chart(words: Wording, found: Importance) -> BarChart:
    order = sorted(range(len(found.units)), key=lambda place: -words.sense * found.changes[place].part)
    changes = [found.changes[place] for place in order]
    rows = [row_label(found.units[place], [found.changes[place]]) for place in order]
    bars = change_bars("Gain", rows, changes, 0, [words.change(change) for change in changes])
    return BarChart("Unit importance", words.change_axis, rows, [bars])


def importance_finding(words: Wording, found: Importance) -> str:
    if endless := [name for name, change in zip(found.units, found.changes, strict=True) if math.isinf(change.part)]:
        return f"With {listed(endless, 'or')} perfect, too few systems ever fail to give “{words.label}” a limit."
    ranking, who = found.ranking, witness(found.changes).capitalize()
    best, change = found.units[ranking.best], found.changes[ranking.best]
    rivals = [found.units[place] for place in ranking.rivals]
    if change.sign != words.sense:
        if all(each.is_known and not each.simulated for each in found.changes):
            return f"No one unit, made perfect, would measurably improve the figure “{words.label}”."
        unsure = f"{who} cannot tell which unit matters most to the figure “{words.label}”."
        if MEASURES[words.measure].question is Question.LONG_RUN and not change.is_known:
            return f"{unsure} With a perfect unit it takes too long to settle; choose a figure of the mission."
        return unsure
    effect = f"{words.label} would change by {words.change(change)}"
    if not rivals:
        return f"“{best}” matters most: if it were perfect, {effect}."
    if ranking.settled:
        tied = listed([found.units[place] for place in ranking.contenders])
        return f"{tied} matter most, and equally: if one of them were perfect, {effect}."
    return f"If “{best}” were perfect, {effect}. {who} cannot tell whether {listed(rivals, 'or')} would gain more."


def spares_chart(words: Wording, study: SparesStudy) -> LineChart:
    line = words.line(words.label, np.arange(float(len(study.figures))), study.figures, "joined")
    mark = (float(study.ranking.contenders[0]), "best") if study.ranking.settled else None
    values = line.y[np.isfinite(line.y)]
    spread = len(values) > 1 and 0 < _LOG_SPREAD * values.min() < values.max()
    return LineChart("Spares", "Number of spares", words.axis, [line], log_y=bool(spread), mark=mark)


def spares_table(words: Wording, study: SparesStudy) -> Table:
    header = ["Spares", words.label]
    rows = [[str(count), words.figure(figure)] for count, figure in enumerate(study.figures)]
    if study.net_gains:
        header.append("Gain less cost")
        rows = [[*row, change_text(gain)] for row, gain in zip(rows, study.net_gains, strict=True)]
    return Table("Values", header, rows)


def spares_finding(words: Wording, study: SparesStudy) -> str:
    contenders, most = study.ranking.contenders, len(study.figures) - 1
    fewest, who = contenders[0], witness(study.figures)
    spares, figure = _spares(fewest), words.figure(study.figures[fewest])
    net = ", net of cost" if study.net_gains else ""
    if not study.ranking.settled and fewest == 0:
        return f"{who.capitalize()} cannot tell how many spares are best for “{study.position}”."
    if not study.ranking.settled:
        return (
            f"“{study.position}” is best with at least {spares}{net}, giving {figure}. "
            f"{who.capitalize()} cannot tell whether more are better still."
        )
    finding = f"{spares} {'is' if fewest == 1 else 'are'} best for “{study.position}”{net}, giving {figure}"
    if fewest == most:
        return f"{finding}, but that is the most tried; more may be better still."
    if len(contenders) > 1:
        return f"{finding}; more, up to {most}, gain less than the solver's error."
    loss = "cost more than they gain" if study.net_gains else "make it worse"
    return f"{finding}; more, up to {most}, would {loss}."


def target_finding(words: Wording, study: SparesStudy, target: float) -> str:
    verdicts = [figure.meets(target, words.sense) for figure in study.figures]
    goal, most = f"the target of {short(target)} {words.unit}".strip(), len(verdicts) - 1
    unsure = [str(count) for count, verdict in enumerate(verdicts) if verdict is None]
    if True in verdicts:
        fewest = verdicts.index(True)
        sentence, unsure = f"{_spares(fewest)} will meet {goal}.", [each for each in unsure if int(each) < fewest]
    else:
        sentence = f"No number of spares up to {most} {'surely ' if unsure else ''}meets {goal}."
    who = witness(study.figures).capitalize()
    return f"{sentence} {who} cannot tell whether {' or '.join(unsure)} would." if unsure else sentence


def _spares(count: int) -> str:
    return "1 spare" if count == 1 else f"{count} spares"
