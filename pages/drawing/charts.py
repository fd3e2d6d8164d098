"""Exhibits as Plotly figures."""

import math
from typing import Any

import numpy as np

from engine.numerics.arrays import Floats
from engine.presentation.exhibits import BarChart, Chart, Line, LineChart, Meaning, Surface
from engine.schema.digits import short

from . import escape

Spec = dict[str, Any]

# Okabe and Ito's colour-blind-safe palette, with the blue lightened to read on dark as well.
BLUE, ORANGE, GREEN, PINK, SKY, RED, YELLOW, GREY = PALETTE = (
    "#1B7FC0",
    "#E69F00",
    "#009E73",
    "#CC79A7",
    "#56B4E9",
    "#D55E00",
    "#B8A900",
    "#8A8F98",
)
_COLOURS = {
    "reliability": BLUE,
    "availability": GREEN,
    "failure": RED,
    "hazard": PINK,
    "simulation": ORANGE,
    "reference": GREY,
}
_SHADES = {"up": (BLUE, GREEN, SKY, "#7B6FD6", "#17A5B0"), "down": (RED, ORANGE, PINK, "#A0662B", YELLOW)}
_MOST_MARKS = 30
_DASHES = ("solid", "dash", "dot", "dashdot")
_MOST_COUNT_TICKS = 15  # more would crowd the axis
_SHORT_LOG_AXIS = (5, 500)  # the ratios of its ends between which marks at 1, 2 and 5 suit it
_SLIVER = 0.05  # bounds on no more than this share of a curve, as at its very start, need no legend
_FLOAT_DIGITS = 16
_BAR_MARGINS, _BAR_ROW = 110, 26  # in pixels
_LEAST_BAR_ROWS = 4


def figure(chart: Chart, height: int) -> Spec:
    layout: Spec = {
        "height": height,
        "margin": {"l": 10, "r": 28, "t": 30, "b": 10},
        "modebar": {"orientation": "v"},  # in the right margin, clear of the legend
        "legend": {"orientation": "h", "x": 0, "y": 1.05, "yanchor": "bottom", "traceorder": "normal"},
        "hoverlabel": {"namelength": -1},
    }
    if isinstance(chart, BarChart):
        return {"data": _bars(chart, layout), "layout": layout}
    layout |= {"xaxis": _axis(chart.x_label, chart.log_x), "yaxis": _axis(chart.y_label, chart.log_y)}
    if isinstance(chart, Surface):
        layout["xaxis"] |= _ticks(chart.x, chart.log_x)
        layout["yaxis"] |= _ticks(chart.y, chart.log_y)
    else:
        layout["xaxis"] |= _ticks(np.concatenate([[], *(line.x for line in chart.lines)]), chart.log_x)
    return {"data": _surface(chart) if isinstance(chart, Surface) else _lines(chart, layout), "layout": layout}


def _colour(meaning: Meaning, shade: int = 0) -> str:
    if shades := _SHADES.get(str(meaning)):
        return shades[shade % len(shades)]
    return PALETTE[meaning % len(PALETTE)] if isinstance(meaning, int) else _COLOURS[meaning]


def _axis(label: str, log: bool) -> Spec:
    axis = {"title": {"text": escape.plotly(label)}, "exponentformat": "e", "minexponent": 5, "automargin": True}
    return axis | ({"type": "log", "exponentformat": "power"} if log else {"separatethousands": True})


def _ticks(values: Floats, log: bool) -> Spec:
    """Plotly would mark halves of a count, and bare digits on a short logarithmic axis."""
    steps = np.unique(values[values > 0] if log else values)
    if len(steps) < 2:
        return {}
    if not log:
        is_count = (np.diff(steps) == 1).all() and steps[0] % 1 == 0
        return {"dtick": 1} if is_count and len(steps) <= _MOST_COUNT_TICKS else {}
    if not _SHORT_LOG_AXIS[0] < steps[-1] / steps[0] < _SHORT_LOG_AXIS[1]:
        return {}
    first = math.floor(math.log10(steps[0]))
    marks = [float(f"{digit}e{decade}") for decade in range(first, first + 4) for digit in (1, 2, 5)]
    return {"tickvals": marks, "ticktext": [short(mark) for mark in marks]}


def _lines(chart: LineChart, layout: Spec) -> list[Spec]:
    layout |= {
        "hovermode": "x unified",
        "showlegend": len(chart.lines) > 1 or any(map(_has_bounds, chart.lines)),
        "shapes": [],
        "annotations": [],
    }
    layout["xaxis"] |= {"hoverformat": ".5~g", "minexponent": 7}
    if chart.mark:
        _rule(layout, *chart.mark, log=chart.log_x)
    if chart.y_ticks:
        layout["yaxis"] |= {"tickvals": list(chart.y_ticks), "ticktext": list(chart.y_ticks.values())}
        layout["hovermode"] = False  # heights on such an axis are not in its unit
    bottom = None
    if chart.log_y:
        curves = [line.y for line in chart.lines]
        edges = [edge for line in chart.lines if line.band for edge in line.band]
        drawn = np.concatenate([[], *curves, *edges])
        bottom = float(np.fmin.reduce([*_drawable(drawn, log=True), 1.0])) / 3
        if any(line.band and (line.band[0] <= 0).any() for line in chart.lines):
            layout["yaxis"]["range"] = [math.log10(bottom), None]
    return [trace for index, line in enumerate(chart.lines) for trace in _traces(line, index, bottom)]


def _rule(layout: Spec, at: float, label: str, *, log: bool) -> None:
    line = {"color": GREY, "width": 1, "dash": "dot"}
    layout["shapes"].append({"type": "line", "line": line, "x0": at, "x1": at, "y0": 0, "y1": 1, "yref": "paper"})
    place = {"x": math.log10(at) if log and at > 0 else at, "y": 1, "yref": "paper", "yanchor": "bottom"}
    layout["annotations"].append({"text": escape.plotly(label), "showarrow": False, **place})


def _traces(line: Line, index: int, log_bottom: float | None) -> list[Spec]:
    """`log_bottom` is where a logarithmic axis ends."""
    log = log_bottom is not None
    meaning = index if line.meaning is None else line.meaning
    colour = _colour(meaning, line.shade)
    dash: str = line.style if line.style in _DASHES else "solid"
    if isinstance(meaning, int) and meaning >= len(PALETTE):
        dash = _DASHES[meaning // len(PALETTE) % len(_DASHES)]
    if line.style == "solid" and meaning in _SHADES:
        dash = _DASHES[line.shade // len(_SHADES["up"]) % len(_DASHES)]
    common = {"type": "scatter", "x": line.x, "name": escape.plotly(line.name), "legendgroup": str(index)}
    traces: list[Spec] = []
    if line.band:
        edge = common | {"mode": "lines", "line": {"width": 0}, "hoverinfo": "skip"}
        fill = "rgba({}, {}, {}, 0.28)".format(*bytes.fromhex(colour[1:]))
        low, high = (_drawable(side, log) for side in line.band)
        top = np.fmax.reduce([*low, *high])
        high = np.where(np.isposinf(line.band[1]), 1.5 * top, high)  # no upper end: well past all the rest
        if log_bottom:  # a band that reaches down to 0 runs off the bottom of the chart
            low = np.where(np.isnan(low), log_bottom / 2, low)
        traces.append(edge | {"y": low, "showlegend": False})
        traces.append(edge | {"y": high, "fill": "tonexty", "fillcolor": fill, "showlegend": line.style == "band"})
        traces += _bound_marks(line, common, colour, low, high)
    if line.style != "band":
        y = _drawable(line.y, log)
        traces.append(
            common
            | {
                "y": y,
                "showlegend": line.in_legend,
                "mode": {"points": "markers", "joined": "lines+markers"}.get(line.style, "lines"),
                "marker": {"color": colour, "size": 7},
                "line": {
                    "color": colour,
                    "width": 2.2,
                    "dash": dash,
                },
                "hovertext": [escape.plotly(note) for note in line.notes],
                "hovertemplate": "%{hovertext}" if line.notes else f"%{{y:{_digits(y)}}}",
            }
        )
    return traces


def _has_bounds(line: Line) -> bool:
    return bool(line.band and line.notes and (np.isnan(line.y) & ~np.isnan(line.band[1])).any())


def _bound_marks(line: Line, common: Spec, colour: str, low: Floats, high: Floats) -> list[Spec]:
    """Where only a bound is known, a dotted line along the end of the band that says something."""
    if not _has_bounds(line):
        return []
    bounded = np.isnan(line.y) & np.isfinite(high)
    at_least = np.array([note.startswith(">") for note in line.notes])
    marks = {"color": colour, "size": 9, "symbol": np.where(at_least, "triangle-up-open", "triangle-down-open")}
    return [
        common
        | {
            "name": f"{common['name']}, only a bound",
            "y": np.where(bounded, np.where(at_least, low, high), np.nan),
            "mode": "markers" if len(line.x) <= _MOST_MARKS else "lines",
            "marker": marks,
            "line": {"color": colour, "width": 1.5, "dash": "dot"},
            "showlegend": line.in_legend and line.style != "band" and bool(bounded.mean() > _SLIVER),
            "hovertext": [escape.plotly(note) for note in line.notes],
            "hovertemplate": "%{hovertext}",
        }
    ]


def _drawable(values: Floats, log: bool) -> Floats:
    return np.where(np.isfinite(values) & ((values > 0) | (not log)), values, np.nan)


def _digits(values: Floats) -> str:
    """Enough digits that a chance just below 1 does not read as 1."""
    near_one = values[(values > 0.99) & (values < 1)]
    if not len(near_one):
        return ".5~g"
    digits = 3 - math.floor(math.log10(1 - near_one.max()))
    return f".{min(digits, _FLOAT_DIGITS)}~g"


def _surface(chart: Surface) -> list[Spec]:
    x, y, z = (escape.plotly(label) for label in (chart.x_label, chart.y_label, chart.z_label))
    trace: Spec = {
        "type": "heatmap" if chart.cells else "contour",
        "x": chart.x,
        "y": chart.y,
        "z": _drawable(chart.z, log=False),
        "colorscale": "Viridis",
        "colorbar": {"title": {"text": z, "side": "right"}, "exponentformat": "e"},
        "hoverongaps": False,
        "hovertemplate": f"{x}: %{{x:.4~g}}<br>{y}: %{{y:.4~g}}<br>{z}: %{{z:{_digits(chart.z)}}}<extra></extra>",
    }
    if chart.notes:
        notes = [[escape.plotly(note) for note in row] for row in chart.notes]
        template = f"{x}: %{{x:.4~g}}<br>{y}: %{{y:.4~g}}<br>{z}: %{{text}}<extra></extra>"
        trace |= {"text": notes, "hoverongaps": True, "hovertemplate": template}
    return [trace]


def _bars(chart: BarChart, layout: Spec) -> list[Spec]:
    # Rows are placed by number: two may have the same label, and a label may look like a date.
    places = {row: place for place, row in enumerate(chart.rows)}
    ticks = {"tickvals": list(places.values()), "ticktext": [escape.plotly(row) for row in places]}
    height = _BAR_MARGINS + _BAR_ROW * max(len(places), _LEAST_BAR_ROWS)
    layout |= {"barmode": "overlay", "height": height, "shapes": [], "annotations": []}
    layout["xaxis"] = _axis(chart.x_label, log=False) | {"showgrid": True}
    layout["yaxis"] = ticks | {
        "range": [len(places) - 0.5, -0.5],
        "automargin": True,
        "showgrid": False,
        "zeroline": False,
    }
    layout["legend"] |= {"y": 1, "yref": "container", "yanchor": "top"}
    layout["margin"]["t"] = 50
    if chart.mark:
        _rule(layout, *chart.mark, log=False)
    return [
        {
            "type": "bar",
            "orientation": "h",
            "name": escape.plotly(bars.name),
            "y": [places[row] for row in bars.rows],
            "base": bars.starts,
            "x": _drawable(bars.ends - bars.starts, log=False),
            "width": 0.65,
            "marker": {"color": _colour(bars.meaning), "line": {"color": _colour(bars.meaning), "width": 1}},
            "error_x": {"array": bars.errors, "color": GREY, "thickness": 1, "visible": bars.errors is not None},
            "hovertext": [escape.plotly(note) for note in bars.notes],
            "hoverinfo": "text" if bars.notes else "x",
        }
        for bars in chart.series
    ]
