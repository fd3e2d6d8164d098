"""Widgets that show a value which is kept elsewhere.

Writing to a live widget's state loses quick input. So a widget is mounted afresh, under a new key,
whenever its value was changed by something else, and callbacks from an old key are ignored.
"""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import Any, TypeVar

import streamlit as st

from engine.formatting import short
from engine.parameters import Kind, Quantity

from . import escape
from .session import kept, settings

T = TypeVar("T")
_STEPS = (1, 1.1, 1.2, 1.3, 1.5, 1.6, 1.8, 2, 2.2, 2.5, 2.8, 3, 3.5, 4, 4.5, 5, 5.5, 6, 7, 8, 9)
_DECADES = 2
_MOST_MOUNTS = 3000


@dataclass
class _Mount:
    key: str
    value: Any
    first_value: Any


def _mount(name: str, value: Any) -> _Mount:
    mounts: dict[str, _Mount] = kept("mounts", dict)
    mount = mounts.pop(name, None)
    if mount is None or mount.value != value:
        st.session_state["mounted"] = count = st.session_state.get("mounted", 0) + 1
        mount = _Mount(f"{name}#{count}", value, value)
    mounts[name] = mount
    if len(mounts) > _MOST_MOUNTS:
        del mounts[next(iter(mounts))]
    return mount


def bound(
    name: str, value: T, apply: Callable[[T], None], read: Callable[[Any], T] = lambda raw: raw
) -> dict[str, Any]:
    """The `key` and `on_change` arguments of a widget that shows `value` and reports to `apply`."""
    mount = _mount(name, value)

    def changed() -> None:
        if st.session_state["mounts"].get(name) is mount:
            mount.value = read(st.session_state[mount.key])
            apply(mount.value)

    return {"key": mount.key, "on_change": changed}


def pick(
    label: str, name: str, options: Mapping[T, str], value: T | None, apply: Callable[[T], None], **more: Any
) -> None:
    keys = list(options)
    index = keys.index(value) if value in options else None  # type: ignore[arg-type]
    binding = bound(name, value, lambda key: None if key is None else apply(key))
    st.selectbox(label, keys, index, format_func=options.__getitem__, **binding, **more)


def setting(name: str, default: T) -> tuple[T, dict[str, Any]]:
    """A display setting that outlives its widget, and the arguments that bind a widget to it."""
    value: T = settings().get(name, default)
    return value, bound(name, value, lambda new: settings().__setitem__(name, new))


def switch(label: str, name: str, options: Sequence[str], **more: Any) -> str:
    """A row of buttons that picks one display setting."""
    value, binding = setting(f"{name} {'/'.join(options)}", options[0])
    st.segmented_control(label, options, default=value, required=True, label_visibility="collapsed", **binding, **more)
    return value


def typed(label: str, name: str, default: float | None, sticky: bool = False, **more: Any) -> float | None:
    """A number box for a display setting. A `sticky` one keeps its first default when that moves."""
    if sticky:
        settings().setdefault(name, default)
    value, binding = setting(name, default)
    st.number_input(label, value=value, format="%g", **binding, **more)
    return value


def quantity_label(quantity: Quantity, time_unit: str) -> str:
    base, _, index = quantity.symbol.partition("_")
    symbol = f"${base}_{{{index}}}$" if index else f"*{base}*" if base else ""
    unit = quantity.kind.unit(time_unit)
    return f"{quantity.label} {symbol}" + (f" ({escape.markdown(unit)})" if unit else "")


def slider_and_box(
    name: str,
    quantity: Quantity,
    value: float | None,
    apply: Callable[[Any], None],
    time_unit: str,
    fallback: float,
    empty: str = "",
) -> None:
    """`fallback` centres the slider where the value cannot. `empty` says what an empty box means."""
    label = quantity_label(quantity, time_unit)
    usable = value is not None and (quantity.low <= value <= quantity.high or (quantity.or_zero and value == 0))
    position = value if usable and value is not None else min(max(fallback, quantity.low), quantity.high)
    if value is None and quantity.kind is Kind.COUNT and quantity.slider:
        position = quantity.slider[1]  # no limit
    about = f"{quantity.help} It must be {quantity.valid_range}."
    with st.container(horizontal=True, vertical_alignment="bottom", wrap=False):
        if quantity.kind in (Kind.PROBABILITY, Kind.COUNT):
            _linear_slider(name, label, about, quantity, position, apply)
        else:
            anchor = _mount(f"{name} slider", position).first_value
            stops = _stops(quantity, anchor, abs(anchor) or fallback)
            current = next(text for text, stop in stops.items() if stop == position)
            binding = bound(f"{name} slider", position, apply, stops.__getitem__)
            st.select_slider(label, list(stops), current, help=about, **binding)
        st.number_input(
            f"{label}, exact value",
            value=None if value is None else float(value),
            format="%g",
            step=1.0 if quantity.kind is Kind.COUNT else _box_step(_mount(f"{name} box", value).first_value),
            placeholder=empty,
            label_visibility="collapsed",
            width=100,
            **bound(f"{name} box", value, apply),
        )


def _linear_slider(
    name: str, label: str, about: str, quantity: Quantity, position: float, apply: Callable[[Any], None]
) -> None:
    low, high = quantity.slider or (quantity.low, quantity.high)
    high = max(high, _mount(f"{name} slider", position).first_value)
    binding = bound(f"{name} slider", position, apply)
    if quantity.kind is Kind.COUNT:
        st.slider(label, int(low), int(high), int(position), help=about, **binding)
    else:
        st.slider(label, float(low), float(high), float(position), 0.005, "%g", help=about, **binding)


def _box_step(value: float | None) -> float:
    """For the arrow keys."""
    return 10.0 ** (math.floor(math.log10(abs(value))) - 1) if value and 1e-300 < abs(value) < 1e300 else 0.01


@lru_cache(maxsize=512)
def _stops(quantity: Quantity, value: float, centre: float) -> dict[str, float]:
    """A logarithmic slider's positions by their labels: round numbers, and the value itself."""
    middle = round(math.log10(centre))
    low, high = quantity.slider or (10.0 ** (middle - _DECADES), 10.0 ** (middle + _DECADES))
    low, high = max(min(low, centre), quantity.low), min(max(high, centre), quantity.high)
    decades = range(math.floor(math.log10(low)), math.ceil(math.log10(high)) + 1)
    stops = [float(f"{step}e{decade}") for decade in decades for step in _STEPS]
    stops = [0.0] * quantity.or_zero + [stop for stop in stops if low * 0.999 <= stop <= high * 1.001]
    labelled = {short(stop, 4): stop for stop in (*stops, value)}
    return dict(sorted(labelled.items(), key=lambda item: item[1]))


def choose(label: str, name: str, options: Mapping[T, str], default: T | None = None, **more: Any) -> T:
    """A list that picks one display setting. A choice that is no longer offered gives way to the default."""
    wishes: list[Any] = [settings().get(name, ...), default, *options]
    value: T = next(key for key in wishes if key in options)
    pick(label, name, options, value, lambda new: settings().__setitem__(name, new), **more)
    return value
