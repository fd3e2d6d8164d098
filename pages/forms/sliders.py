"""A quantity's slider, with its number box beside it."""

import math
from collections.abc import Callable
from functools import lru_cache
from typing import Any

import streamlit as st

from engine.schema.digits import short
from engine.schema.parameters import Kind, Quantity

from ..drawing import escape
from ..state.entries import Entered, text_of
from ..state.session import Workspace
from .number_box import number_box
from .widgets import bound, first_value

_STEPS = (1, 1.1, 1.2, 1.3, 1.5, 1.6, 1.8, 2, 2.2, 2.5, 2.8, 3, 3.5, 4, 4.5, 5, 5.5, 6, 7, 8, 9)
_DECADES = 2
# A chance's stops crowd towards both ends, so that 0.99 and 0.9999 lie well apart.
_SMALL_CHANCES = (0, 1e-6, 1e-5, 5e-5, 1e-4, 2e-4, 5e-4, 0.001, 0.002, 0.003, 0.005, 0.007, 0.01, 0.015)
_LOW_CHANCES = (*_SMALL_CHANCES, *(n / 100 for n in range(2, 10)), *(n / 40 for n in range(4, 21)))
_CHANCES = sorted({round(chance, 9) for low in _LOW_CHANCES for chance in (low, 1 - low)})
_SLACK = 0.001  # so that rounding does not drop a stop at either end
_BOX_WIDTHS, _DIGIT_WIDTH, _BOX_PADDING = (100, 200), 7.2, 28  # in pixels

Offer = Callable[[str, dict[str, float], str], None]  # takes a slider's key, its stops, and the label of its value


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
    offer: Offer,
    mean_time: bool = False,
) -> None:
    """`fallback` centres the slider where the value cannot. A `mean_time` may be typed as a rate."""
    label = quantity_label(quantity, space.time_unit)
    position = min(max(fallback, quantity.low), quantity.high)
    if isinstance(value, int | float) and (quantity.low <= value <= quantity.high or (quantity.or_zero and value == 0)):
        position = value
    if value is None and quantity.kind is Kind.COUNT and quantity.slider:
        position = quantity.slider[1]  # no limit
    about, anchor = f"{quantity.help} It must be {quantity.valid_range}.", first_value(f"{name} slider", position)
    stops = _stops(quantity, anchor, abs(anchor) or fallback)
    current = next(text for text, stop in stops.items() if stop == position)
    with st.container(horizontal=True, vertical_alignment="bottom", wrap=False):
        if quantity.kind is Kind.COUNT:
            binding, ends = bound(f"{name} slider", position, apply), (min(stops.values()), max(stops.values()))
            st.slider(label, int(ends[0]), int(ends[1]), int(position), help=about, **binding)
        else:
            binding = bound(f"{name} slider", position, apply, stops.__getitem__)
            st.select_slider(label, list(stops), current, help=about, **binding)
        offer(binding["key"], stops, current)
        look = {"placeholder": quantity.or_null, "label_visibility": "collapsed", "width": _width(space, name, value)}
        note = number_box(f"{label}, exact value", f"{name} box", quantity.kind, value, apply, space, mean_time, **look)
    if note:
        st.caption(escape.markdown(note), text_alignment="right")


def _width(space: Workspace, name: str, value: Entered) -> int:
    """A long value gets a wider box."""
    entry = space.entries.get(f"{name} box")
    text = entry.text if entry and entry.value == value else text_of(value)
    return min(max(round(len(text) * _DIGIT_WIDTH + _BOX_PADDING), _BOX_WIDTHS[0]), _BOX_WIDTHS[1])


@lru_cache(maxsize=512)
def _stops(quantity: Quantity, value: float, centre: float) -> dict[str, float]:
    """A slider's positions by their labels: round numbers, and the value itself."""
    if quantity.kind is Kind.COUNT:
        low, high = quantity.slider or (quantity.low, quantity.high)
        return {str(count): count for count in range(int(min(low, value)), int(max(high, value)) + 1)}
    stops = _CHANCES if quantity.kind is Kind.PROBABILITY else _logarithmic(quantity, centre)
    labelled = {short(stop, digits=4): float(stop) for stop in (*stops, value)}
    return dict(sorted(labelled.items(), key=lambda item: item[1]))


def _logarithmic(quantity: Quantity, centre: float) -> list[float]:
    middle = round(math.log10(centre))
    low, high = quantity.slider or (10.0 ** (middle - _DECADES), 10.0 ** (middle + _DECADES))
    low, high = max(min(low, centre), quantity.low), min(max(high, centre), quantity.high)
    decades = range(math.floor(math.log10(low)), math.ceil(math.log10(high)) + 1)
    stops = [float(f"{step}e{decade}") for decade in decades for step in _STEPS]
    stops = [stop for stop in stops if low * (1 - _SLACK) <= stop <= high * (1 + _SLACK)]
    return [0.0, *stops] if quantity.or_zero else stops
