"""Controls that the Build tab's forms share."""

from collections.abc import Callable
from functools import partial
from typing import Any

import streamlit as st

from engine import InputError
from engine.errors import Path, path_text
from engine.models.system.structure import editing
from engine.schema.parameters import get

from ..drawing import escape
from ..forms.widgets import bound, pick
from ..state.session import Workspace

ROOT: Path = ("parameters",)
LONGEST_NAME = 60  # that the engine accepts


def widget_name(space: Workspace, *path: str | int) -> str:
    return f"builder {space.generation} {path_text(path)}"


def reshaping(space: Workspace, change: Callable[[], object]) -> Callable[[], None]:
    """A button's action. Things change places in their lists, so all widgets start afresh."""

    def act() -> None:
        try:
            change()
        except InputError as error:
            st.session_state["builder problem"] = error
            return
        space.generation += 1
        space.pending = {
            key: value for key, value in space.pending.items() if key[0] in editing.names(space.draft["parameters"])
        }
        space.check()

    return act


def members(space: Workspace, label: str, path: Path, options: list[str], **more: Any) -> None:
    """Picks the names in a list. Groups in it stay."""
    names = list(dict.fromkeys(name for name in get(space.draft, path) if isinstance(name, str)))
    options = list(dict.fromkeys([*options, *names]))

    def apply(picked: list[str]) -> None:
        before = get(space.draft, path)
        kept = [member for member in before if not isinstance(member, str) or member in picked]
        space.put(path, kept + [name for name in picked if name not in before])

    binding = bound(widget_name(space, *path, hash(tuple(options))), names, apply)
    st.multiselect(label, options, names, **binding, **more)


def name_box(space: Workspace, label: str, path: Path) -> None:
    """Renames a position or a train wherever it is named."""
    name = get(space.draft, path)["name"]
    text = space.pending.get((name, "name"), (name,))[0]

    def rename(new: str) -> None:
        space.attempt(name, "name", new, partial(editing.rename, space.draft["parameters"], name, new.strip()))

    st.text_input(label, text, max_chars=LONGEST_NAME, width=190, **bound(widget_name(space, *path[1:]), text, rename))


def group(space: Workspace, path: Path, names: list[str], nested: bool = False) -> None:
    data = get(space.draft, path)
    most = max(len(data["of"]), 0 if data["needs"] == "all" else data["needs"])
    needs: dict[int | str, str] = {"all": "All", **{k: str(k) for k in range(1, most + 1)}}
    with st.container(border=True):
        with st.container(horizontal=True, vertical_alignment="bottom"):
            apply = partial(space.put, (*path, "needs"))
            pick("Needs", widget_name(space, *path, most), needs, data["needs"], apply, width=90)
            members(space, "of these, and of any groups below", (*path, "of"), names)
            add = reshaping(space, partial(data["of"].append, {"needs": 1, "of": []}))
            st.button("Add a group", widget_name(space, *path, "add"), on_click=add)
            if nested:
                drop = reshaping(space, partial(get(space.draft, path[:-1]).pop, path[-1]))
                st.button("Remove", widget_name(space, *path, "drop"), on_click=drop)
        if space.problem and space.problem.path[:-1] == path:
            st.error(escape.markdown(space.problem.reason))
        for index, member in enumerate(data["of"]):
            if not isinstance(member, str):
                group(space, (*path, "of", index), names, nested=True)
