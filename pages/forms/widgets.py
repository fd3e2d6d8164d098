"""Widgets that show a value which is kept elsewhere.

Writing to a live widget's state loses quick input. So a widget is mounted afresh, under a new key,
whenever its value was changed by something else, and callbacks from an old key are ignored.
"""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, TypeVar

import streamlit as st

from ..state.session import kept, settings

T = TypeVar("T")
_MOST_MOUNTS = 3000


@dataclass
class _Mount:
    key: str
    value: Any
    first_value: Any


def fresh_key(name: str) -> str:
    st.session_state["mounted"] = count = st.session_state.get("mounted", 0) + 1
    return f"{name}#{count}"


def _mount(name: str, value: Any) -> _Mount:
    mounts: dict[str, _Mount] = kept("mounts", dict)
    mount = mounts.pop(name, None)
    if mount is None or mount.value != value:
        mount = _Mount(fresh_key(name), value, value)
    mounts[name] = mount
    if len(mounts) > _MOST_MOUNTS:
        del mounts[next(iter(mounts))]
    return mount


def first_value(name: str, value: T) -> T:
    """What the widget that now shows `value` was mounted with."""
    first: T = _mount(name, value).first_value
    return first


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


def tick(label: str, name: str, *, default: bool, **more: Any) -> bool:
    """A tick box for one display setting."""
    value, binding = setting(name, default)
    st.checkbox(label, value, **binding, **more)
    return value


def switch(label: str, name: str, options: Sequence[str], default: str | None = None, **more: Any) -> str:
    """A row of buttons that picks one display setting."""
    value = next(str(wish) for wish in (settings().get(name), default, *options) if wish in options)
    binding = bound(f"{name} {'/'.join(options)}", value, lambda new: settings().__setitem__(name, new))
    st.segmented_control(label, options, default=value, required=True, label_visibility="collapsed", **binding, **more)
    return value


def choose(label: str, name: str, options: Mapping[T, str], default: T | None = None, **more: Any) -> T:
    """A list that picks one display setting. A choice that is no longer offered gives way to the default."""
    wishes: list[Any] = [settings().get(name, ...), default, *options]
    value: T = next(key for key in wishes if key in options)
    pick(label, name, options, value, lambda new: settings().__setitem__(name, new), **more)
    return value
