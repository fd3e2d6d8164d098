"""Runs before every page: settings, style and navigation."""

import sys
from pathlib import Path

import streamlit as st

HERE = Path(__file__).resolve().parent
if str(HERE.parent) not in sys.path:
    sys.path.insert(0, str(HERE.parent))

from pages._preload import finish_imports, finish_imports_for_home  # noqa: E402

finish_imports_for_home()

from engine.models import MODELS  # noqa: E402
from pages.drawing.files import asset  # noqa: E402
from pages.state.old_widgets import forget_old_widgets  # noqa: E402

forget_old_widgets()

st.set_page_config(page_icon=str(HERE / "drawing" / "assets" / "icon.svg"), layout="wide", initial_sidebar_state=390)
st.html(f"<style>{''.join(asset(f'{name}.css') for name in ('style', 'blocks', 'editor', 'live'))}</style>")

home = st.Page("home.py", title="Standby Lab", default=True)
models = {key: st.Page(f"{key}.py", title=model.title) for key, model in MODELS.items()}
own = [models.pop("system"), st.Page("fit.py", title="Fit life data")]
page = st.navigation([home, *models.values(), *own], position="top")
if page is home:
    page.run()
    finish_imports()  # while the visitor reads
else:
    finish_imports()
    page.run()
