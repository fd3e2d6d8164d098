"""The tornado and the derivatives."""

from dataclasses import replace

from ..analysis.sensitivity import Slope, Step, Swing, best_step, steepest
from ..figure import Figure
from ..schema.digits import number
from ..schema.parameters import Kind
from .exhibits import BarChart, Table
from .formatting import change_text, signed, with_error
from .wording import Wording, change_bars, listed, row_label, witness

FIRST_BARS, MOST_BARS = 10, 30
_MOST_IMPROVEMENTS = 3
_LOWERED, _RAISED = 4, 1  # places in the palette


def tornado_chart(words: Wording, swings: list[Swing], most: int = FIRST_BARS) -> BarChart:
    shown, series = swings[:most], []
    rows = [row_label(each.number.label, [step.change for step in each.steps]) for each in shown]
    for side, (name, colour) in enumerate((("Input lowered", _LOWERED), ("Input raised", _RAISED))):
        changes = [each.changes[side] for each in shown]
        notes = [
            f"{words.input(each.number, each.values[side])}: {change_text(change) if change else 'not valid'}"
            for each, change in zip(shown, changes, strict=True)
        ]
        series.append(change_bars(name, rows, [change or Figure.unknown() for change in changes], colour, notes))
    title = "Tornado" if len(shown) == len(swings) else f"Tornado: the {len(shown)} largest of {len(swings)}"
    return BarChart(title, words.change_axis, rows, series, (0, "now"))


def first_bars(chart: BarChart) -> BarChart:
    """A tornado, cut to the bars that it opens with."""
    rows = chart.rows[:FIRST_BARS]
    series = [
        replace(
            bars,
            rows=rows,
            starts=bars.starts[:FIRST_BARS],
            ends=bars.ends[:FIRST_BARS],
            notes=bars.notes[:FIRST_BARS],
            errors=None if bars.errors is None else bars.errors[:FIRST_BARS],
        )
        for bars in chart.series
    ]
    return (
        chart
        if len(rows) == len(chart.rows)
        else replace(chart, title=f"Tornado: the {FIRST_BARS} largest", rows=rows, series=series)
    )


def tornado_finding(words: Wording, swings: list[Swing]) -> str:
    """The best improvements. A distribution's shape is a fact of the unit, and nothing that one can choose."""
    levers = [each for each in swings if each.number.quantity.kind is not Kind.SHAPE]
    steps, ranking = best_step(levers, words.sense)
    changes = [step.change for step in steps]
    if ranking is None:
        if all(change.is_known and not change.simulated for change in changes):
            return f"None of these changes measurably improves the figure “{words.label}”."
        who = witness(changes).capitalize()
        return f"{who} cannot tell whether any of these changes improves the figure “{words.label}”."
    best, rivals = steps[ranking.best], [steps[place].number.label for place in ranking.rivals]
    effect = f"{words.label} changes by {words.change(best.change)}"
    sure = [step for step in steps if step.change.sign == words.sense and step.number != best.number]
    following = sorted(sure, key=lambda step: -step.change.times(words.sense).low)[: _MOST_IMPROVEMENTS - 1]
    others = "; and ".join(f"{_moved(words, step)}, by {words.change(step.change)}" for step in following)
    more = f" It is also improved by {others}." if others else ""
    if ranking.settled:
        ties = f" A step in {listed(rivals, 'or')} does as well." if rivals else ""
        return f"The best single step is {_moved(words, best)}: {effect}.{ties}{more}"
    return (
        f"One step that helps is {_moved(words, best)}: {effect}.{more} "
        f"{witness(changes).capitalize()} cannot tell whether a step in {listed(rivals, 'or')} helps more."
    )


def _moved(words: Wording, step: Step) -> str:
    before, after = (words.input(step.number, value) for value in (step.number.value, step.value))
    return f"“{step.number.label}” from {before} to {after}"


def derivative_table(words: Wording, slopes: list[Slope]) -> Table:
    rows = [
        [
            f"{slope.number.label} (one more)" if slope.number.quantity.kind is Kind.COUNT else slope.number.label,
            words.input(slope.number, slope.number.value),
            _slope_text(slope.derivative, digits=4),
            _slope_text(slope.elasticity, 3),
        ]
        for slope in slopes
    ]
    return Table(f"Derivatives of: {words.label}", ["Input", "Value", "Derivative", "Elasticity"], rows)


def _slope_text(slope: Figure, digits: int) -> str:
    if slope.is_bound:
        return change_text(slope)
    return with_error(slope.value, slope.error) if slope.simulated else number(slope.value, digits)


def derivative_finding(words: Wording, slopes: list[Slope]) -> str:
    smooth, ranking = steepest(slopes)
    derivatives = [slope.derivative for slope in smooth]
    who = witness(derivatives).capitalize()
    if ranking is None:
        if all(each.is_known and not each.simulated for each in derivatives):
            return f"No input has a measurable effect, in proportion, on the figure “{words.label}”."
        return f"{who} cannot tell which input matters most to the figure “{words.label}”."
    top, rivals = smooth[ranking.best], [smooth[place].number.label for place in ranking.rivals]
    elasticity = top.elasticity
    if elasticity.is_bound:
        effect = f"more of it {'raises' if top.derivative.sign > 0 else 'lowers'} {words.label}"
    else:
        step, sign = ("less", -1) if top.number.value >= top.number.quantity.high else ("more", 1)
        size = signed(sign * elasticity.value, elasticity.error)
        effect = f"1% {step} of it changes {words.label} by {f'({size})' if elasticity.error else size}%"
    if ranking.settled:
        ties = f" As much goes for {listed(rivals)}." if rivals else ""
        return f"In proportion, “{top.number.label}” matters most: {effect}.{ties}"
    return f"“{top.number.label}” matters: {effect}. {who} cannot tell whether {listed(rivals, 'or')} matters more."
