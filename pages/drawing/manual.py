"""A model's page of the manual, which the dashboard shows too."""

import re
from pathlib import Path

_FOLDER = Path(__file__).resolve().parents[2] / "docs" / "models"


def sections(model: str) -> dict[str, str]:
    """The text under each second-level heading."""
    pieces = re.split(r"^## (.+)\n", (_FOLDER / f"{model}.md").read_text(encoding="utf-8"), flags=re.MULTILINE)
    return dict(zip(pieces[1::2], pieces[2::2], strict=True))
