"""What goal seek found."""

import numpy as np

from ..analysis.goal_seek import Goal
from ..analysis.inputs import is_logarithmic
from ..schema.digits import short
from .exhibits import Line, LineChart
from .wording import Wording, input_axis

_AROUND = 5  # times below and above the values that matter, for the chart


def goal_chart(words: Wording, goal: Goal) -> LineChart:
    """The values that were tried, near the present one and the answer."""
    near, far = sorted((goal.number.value, goal.value if goal.reached else goal.number.value))
    is_scaled = goal.number.quantity.kind.time_power and near > 0
    shown = [each for each in goal.tried if not is_scaled or near / _AROUND <= each[0] <= far * _AROUND]
    values = np.array([value for value, _ in shown], dtype=float)
    lines = [
        words.line("Values tried", values, [figure for _, figure in shown], "joined"),
        Line("Target", values[[0, -1]], np.full(2, goal.target), "reference", "dash"),
    ]
    log, axis = is_logarithmic(goal.number, values[0], values[-1]), input_axis(goal.number, words.time_unit)
    return LineChart("Goal seek", axis, words.axis, lines, log_x=log, mark=(goal.number.value, "now"))


def goal_finding(words: Wording, goal: Goal) -> str:
    aim = f"{words.label} {'≥' if words.sense > 0 else '≤'} {short(goal.target)} {words.unit}".strip()
    if goal.met_now:
        return _met(words, goal, aim)
    name, who = f"“{goal.number.label}”", "The simulation" if goal.simulated else "The solver"
    value, figure = _value(words, goal, goal.value), words.figure(goal.figure)
    tried = f"from {_value(words, goal, goal.span.low)} to {_value(words, goal, goal.span.high)}"
    if goal.met_now is None:
        doubt = f"{who} cannot tell whether {aim} is met now: the figure is {words.figure(goal.now)}."
        if goal.reached:
            return f"{doubt} It is met with {name} = {value}, which gives {figure}."
        return f"{doubt} No value of {name} that was tried is sure to meet it."
    change = f"{name} = {value} instead of {_value(words, goal, goal.number.value)}, which gives {figure}"
    if goal.reached and goal.simulated:
        return (
            f"{aim} is missed now, and met with {change}. The simulation cannot tell whether a smaller change would do."
        )
    if goal.reached:
        return f"{aim} needs {change}."
    if goal.reached is False:
        best = "the best seen" if goal.simulated else "the best"
        return f"{aim} cannot be reached with {name} alone at any value tried, {tried}; {best} is {figure}, at {value}."
    return (
        f"{aim} is missed now, at {words.figure(goal.now)}, and with {name} at every value tried {tried}. "
        f"{who} cannot tell whether it is met outside that range."
    )


def _met(words: Wording, goal: Goal, aim: str) -> str:
    span, name = goal.span, f"“{goal.number.label}”"
    low, high = _value(words, goal, span.low), _value(words, goal, span.high)
    if span.low_limited and span.high_limited:
        reach = f"with {name} from {low} to {high}"
    elif span.high_limited:
        reach = f"as far up as {name} = {high}, and at every value tried down to {low}"
    elif span.low_limited:
        reach = f"as far down as {name} = {low}, and at every value tried up to {high}"
    else:
        reach = f"with {name} at every value tried, from {low} to {high}"
    limited = span.low_limited or span.high_limited
    beyond = " The simulation cannot tell just how much further it holds." if goal.simulated and limited else ""
    return f"{aim} is already met, and stays met {reach}.{beyond} The figure is now {words.figure(goal.now)}."


def _value(words: Wording, goal: Goal, value: float) -> str:
    return words.input(goal.number, value, digits=6)
