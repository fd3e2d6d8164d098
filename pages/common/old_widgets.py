"""Streamlit keeps a record of every widget that a visit has ever shown, about 2 kB each, and we mount
new ones on each edit. It has no public way to drop them, so this reaches in, and does nothing where
a later Streamlit is built otherwise."""

from contextlib import suppress

from streamlit.runtime.scriptrunner import get_script_run_ctx

KEPT = 200  # the newest, for which the browser may still send a value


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
