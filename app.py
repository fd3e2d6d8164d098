"""The dashboard: `streamlit run app.py`."""

from pathlib import Path

import streamlit as st

from pages._server import ask_no_other_host, keep_uploads_in_memory, welcome
from pages.state.old_widgets import lock_whole_sessions

ask_no_other_host()
keep_uploads_in_memory()
lock_whole_sessions()

# Navigation lives in the shell: here, beside a folder named pages/, a cold deep link would skip it.
app = st.App(Path(__file__).resolve().parent / "pages" / "_shell.py", lifespan=welcome)
