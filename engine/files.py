"""Turning the contents of a user's file into a scenario."""

from .errors import LimitError
from .links import from_link, is_link
from .scenario import MOST_FILE_BYTES, Scenario, load_json, parse_scenario
from .text import decoded


def read_scenario(content: bytes | str) -> Scenario:
    """Read the contents of a scenario file, or a dashboard link."""
    if len(content) > MOST_FILE_BYTES:
        raise LimitError(f"a scenario file can be at most {MOST_FILE_BYTES:,} bytes")
    text = content.removeprefix("\ufeff") if isinstance(content, str) else decoded(content)
    return from_link(text).scenario if is_link(text) else parse_scenario(load_json(text))
