"""The dashboard: `streamlit run app.py`."""

from pathlib import Path

import streamlit as st

# Navigation lives in the shell: here, beside a folder named pages/, a cold deep link would skip it.
app = st.App(Path(__file__).resolve().parent / "pages" / "_shell.py")
