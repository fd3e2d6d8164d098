"""A quantity's slider, with its number box beside it."""

import math
from collections.abc import Callable
from functools import lru_cache
from typing import Any

import streamlit as st

from engine.schema.digits import short
from engine.schema.parameters import Kind, Quantity

from ..drawing import escape
from ..state.entries import Entered
from ..state.session import Workspace
from .number_box import number_box
from .widgets import bound, first_value

_STEPS = (1, 1.1, 1.2, 1.3, 1.5, 1.6, 1.8, 2, 2.2, 2.5, 2.8, 3, 3.5, 4, 4.5, 5, 5.5, 6, 7, 8, 9)
_DECADES = 2
_CHANCE_STEP = 0.005
_SLACK = 0.001  # so that rounding does not drop a stop at either end


def quantity_label(quantity: Quantity, time_unit: str) -> str:
    base, _, index = quantity.symbol.partition("_")
    symbol = ""
    if index:
        symbol = f"${base}_{{{index}}}$"
    elif base:
        symbol = f"*{base}*"
    unit = quantity.kind.unit(time_unit)
    return f"{quantity.label} {symbol}" + (f" ({escape.markdown(unit)})" if unit else "")


def slider_and_box(
    name: str,
    quantity: Quantity,
    value: Entered,
    apply: Callable[[Any], None],
    space: Workspace,
    fallback: float,
    mean_time: bool = False,
) -> None:
    """`fallback` centres the slider where the value cannot. A `mean_time` may be typed as a rate."""
    label = quantity_label(quantity, space.time_unit)
    position = min(max(fallback, quantity.low), quantity.high)
    if isinstance(value, int | float) and (quantity.low <= value <= quantity.high or (quantity.or_zero and value == 0)):
        position = value
    if value is None and quantity.kind is Kind.COUNT and quantity.slider:
        position = quantity.slider[1]  # no limit
    about = f"{quantity.help} It must be {quantity.valid_range}."
    with st.container(horizontal=True, vertical_alignment="bottom", wrap=False):
        if quantity.kind in (Kind.PROBABILITY, Kind.COUNT):
            _linear_slider(name, label, about, quantity, position, apply)
        else:
            anchor = first_value(f"{name} slider", position)
            stops = _stops(quantity, anchor, abs(anchor) or fallback)
            current = next(text for text, stop in stops.items() if stop == position)
            binding = bound(f"{name} slider", position, apply, stops.__getitem__)
            st.select_slider(label, list(stops), current, help=about, **binding)
        look = {"placeholder": quantity.or_null, "label_visibility": "collapsed", "width": 100}
        note = number_box(f"{label}, exact value", f"{name} box", quantity.kind, value, apply, space, mean_time, **look)
    if note:
        st.caption(escape.markdown(note), text_alignment="right")


def _linear_slider(
    name: str, label: str, about: str, quantity: Quantity, position: float, apply: Callable[[Any], None]
) -> None:
    low, high = quantity.slider or (quantity.low, quantity.high)
    high = max(high, first_value(f"{name} slider", position))
    binding = bound(f"{name} slider", position, apply)
    if quantity.kind is Kind.COUNT:
        st.slider(label, int(low), int(high), int(position), help=about, **binding)
    else:
        st.slider(
            label, float(low), float(high), float(position), step=_CHANCE_STEP, format="%g", help=about, **binding
        )


@lru_cache(maxsize=512)
def _stops(quantity: Quantity, value: float, centre: float) -> dict[str, float]:
    """A logarithmic slider's positions by their labels: round numbers, and the value itself."""
    middle = round(math.log10(centre))
    low, high = quantity.slider or (10.0 ** (middle - _DECADES), 10.0 ** (middle + _DECADES))
    low, high = max(min(low, centre), quantity.low), min(max(high, centre), quantity.high)
    decades = range(math.floor(math.log10(low)), math.ceil(math.log10(high)) + 1)
    stops = [float(f"{step}e{decade}") for decade in decades for step in _STEPS]
    stops = [stop for stop in stops if low * (1 - _SLACK) <= stop <= high * (1 + _SLACK)]
    if quantity.or_zero:
        stops.insert(0, 0.0)
    labelled = {short(stop, digits=4): stop for stop in (*stops, value)}
    return dict(sorted(labelled.items(), key=lambda item: item[1]))
