"""Keeping a user's text as text in each language that we write it into."""

import html
import re

_PUNCTUATION = re.compile(r"([!-/:-@\[-`{-~])")
# Streamlit finds bare links and :shortcodes: even in escaped text. An invisible joiner hides them.
_STILL_ACTIVE = re.compile(r"(:(?=\S)|@|www(?=\.))", re.IGNORECASE)


def markdown(text: str) -> str:
    return _PUNCTUATION.sub(r"\\\1", _STILL_ACTIVE.sub("\\1\u2060", " ".join(text.split())))


def plotly(text: str) -> str:
    return html.escape(text, quote=False).replace("%{", "%\u2060{")


def dot(text: str) -> str:
    """A quoted DOT string. A line break stays one."""
    escaped = html.escape(text, quote=False).replace("\\", "\\\\").replace('"', '\\"').replace("\n", "\\n")
    return f'"{escaped}"'


def unbroken(text: str) -> str:
    """No line break inside 1e-8."""
    return text.replace("e-", "e-\u2060")
