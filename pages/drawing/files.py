"""The style sheets and scripts in assets/."""

from functools import cache
from pathlib import Path

_FOLDER = Path(__file__).parent / "assets"


@cache
def asset(name: str) -> str:
    return (_FOLDER / name).read_text(encoding="utf-8")
