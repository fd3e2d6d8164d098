"""Streamlit keeps a record of every widget that a visit has ever shown, about 2 kB each, and we mount
new ones on each edit. It has no public way to drop them, so this reaches in, and does nothing where
a later Streamlit is built otherwise."""

import threading
from contextlib import suppress
from typing import Any
from weakref import WeakValueDictionary

from streamlit.runtime.scriptrunner import get_script_run_ctx
from streamlit.runtime.state import SafeSessionState

KEPT = 200  # the newest, for which the browser may still send a value

_streamlits_init = SafeSessionState.__init__
_locks: WeakValueDictionary[int, Any] = WeakValueDictionary()  # by the id of the state, while a run holds both
_choosing_a_lock = threading.Lock()


def lock_whole_sessions() -> None:
    """Streamlit gives each run a lock of its own, yet a superseded run goes on beside the next, with the
    same records. Have all runs of a session share one lock. Call this before the first run."""

    def init(self: SafeSessionState, state: Any, *args: Any, **kwargs: Any) -> None:
        _streamlits_init(self, state, *args, **kwargs)
        with _choosing_a_lock:
            object.__setattr__(self, "_lock", _locks.setdefault(id(state), threading.RLock()))

    SafeSessionState.__init__ = init  # type: ignore[method-assign]


def forget_old_widgets() -> None:
    if (context := get_script_run_ctx()) is None:
        return
    with suppress(AttributeError), context.session_state._lock:
        state = context.session_state._state
        records, held = state._new_widget_state.widget_metadata, {*state._old_state, *state._new_widget_state.states}
        keys = state._key_id_mapper
        for widget in [widget for widget in list(records) if widget not in held][:-KEPT]:
            records.pop(widget, None)
            if (key := keys._id_key_mapping.pop(widget, None)) and keys._key_id_mapping.get(key) == widget:
                del keys._key_id_mapping[key]
