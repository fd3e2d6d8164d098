"""The row of buttons that act on the selected block."""

from functools import partial

import streamlit as st

from engine.models.system.editing import arranging, backing, linking, lookup
from engine.models.system.editing.design import Action, Design

from ..drawing import escape
from ..forms.widgets import choose
from ..state.session import Selection, Workspace
from .controls import act

DEPENDENCY = (
    "A unit whose failure breaks these, so that each needs its own repair. "
    "If they only stop while it is down, as without power, add it in series instead."
)


def action_buttons(space: Workspace, design: Design) -> None:
    is_link, is_whole = lookup.is_link(design.selected), design.selected == lookup.WHOLE

    def button(label: str, action: Action, about: str, usable: bool = not is_link) -> None:
        st.button(label, help=about, on_click=act, args=(space, action), disabled=not usable)

    with st.container(horizontal=True, gap="xsmall", key="actions"):
        button("Add in series", arranging.add_in_series, "A unit that is needed too, in the same branch.")
        button("Add in parallel", arranging.add_in_parallel, "A unit that runs beside it; either will do.")
        button("Add a standby", backing.add_standby, "A copy that waits, and is started when this fails.")
        menu = st.popover("Share a spare", key=f"share {space.selection.serial}", on_change="rerun", disabled=is_link)
        if menu.open and not is_link:
            with menu:
                _share(space, design)
        button("Add a common cause", linking.add_common_cause, "One event that fails all of these at once.")
        button("Duplicate", arranging.duplicate, "A copy, next to it.", not (is_link or is_whole))
        button("Delete", arranging.delete, "Undo brings it back.", not is_whole)
        menu = st.popover("More", key=f"more actions {space.selection.serial}", on_change="rerun", disabled=is_link)
        if menu.open and not is_link:
            with menu:
                button("Add a dependency", linking.add_dependency, DEPENDENCY)
                button("Move it earlier", arranging.move_earlier, "In its group, or among the standbys.", not is_whole)
                _fold_button(space, design)


def _share(space: Workspace, design: Design) -> None:
    served = backing.jobs(design)
    if not served:
        st.caption("Select a unit that runs, or a group of them.")
        return

    def offer(label: str, spare: str = "", also: str = "") -> None:
        st.button(
            escape.markdown(label), on_click=act, args=(space, partial(backing.share_spare, spare=spare, also=also))
        )

    for spare in backing.spares_to_share(design):
        offer(f"Use {spare} here too", spare=spare)
    if len(served) > 1:
        offer("One new spare for both" if len(served) == 2 else f"One new spare for all {len(served)}")
    elif others := backing.other_jobs(design):
        also = choose("A new spare, shared with", "shared with", {name: name for name in others})
        offer("Add that spare", also=also)
    else:
        st.caption("There is no other unit to share one with yet.")


def _fold_button(space: Workspace, design: Design) -> None:
    target = design.target()
    can_fold = target != lookup.WHOLE and not lookup.find(design.system, "units", target)

    def fold() -> None:
        space.folded ^= {target}
        space.selection = Selection(target)

    st.button("Unfold it" if target in space.folded else "Fold it into one block", on_click=fold, disabled=not can_fold)
