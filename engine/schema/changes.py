"""Changing one value in a scenario's plain data, at a path that a caller gave and may have mistyped."""

from collections.abc import Mapping
from operator import index
from typing import Any

from ..errors import InputError, Path, quoted, suggestion
from .parameters import put_balanced

_EXAMPLE = "such as ('parameters', 'a', 'rate')"


def change(data: dict[str, Any], path: object, value: object) -> None:
    """The last key may be new: whether it is allowed is for the scenario's own check to say."""
    if not isinstance(path, tuple) or not path:
        raise InputError(f"a path must be a tuple of keys, {_EXAMPLE}, not {quoted(path)}")
    holder: Any = data
    walked: Path = ()
    for step in path[:-1]:
        key = _key(holder, step, walked)
        if isinstance(holder, dict) and key not in holder:
            raise InputError(f"unknown key; {_nearest(key, holder)}", (*walked, key))
        holder[key] = _own_copy(holder[key])
        holder, walked = holder[key], (*walked, key)
    walked = (*walked, _key(holder, path[-1], walked))
    try:
        put_balanced(data, walked, value)
    except InputError as error:
        raise InputError(error.reason, walked) from None


def _key(holder: object, step: Any, path: Path) -> str | int:
    """`step` as a key of `holder`, which lies at `path`. An index is then counted from the start."""
    if isinstance(holder, dict):
        if not isinstance(step, str):
            raise InputError(f"has no key {quoted(step)}; {_nearest(step, holder)}", path)
        return step
    if not isinstance(holder, list):
        raise InputError(f"is {quoted(holder)}, which has no {quoted(step)}; give it a whole new value", path)
    try:
        return range(len(holder))[index(step)]
    except (TypeError, IndexError):
        expected = f"expected an index from 0 to {len(holder) - 1}" if holder else "the list is empty"
        raise InputError(f"has no item {quoted(step)}; {expected}", path) from None


def _nearest(step: object, holder: dict[Any, Any]) -> str:
    return suggestion(step, [key for key in holder if isinstance(key, str)])


def _own_copy(part: object) -> object:
    """An earlier change may have put the caller's own dictionary or list here."""
    if isinstance(part, Mapping):
        return dict(part)
    return list(part) if isinstance(part, list | tuple) else part
