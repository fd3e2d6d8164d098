"""Turning the contents of a user's file into a scenario."""

from .errors import LimitError
from .scenario import MOST_FILE_BYTES, Scenario, load_json, parse_scenario
from .text import decoded


def read_scenario(content: bytes | str) -> Scenario:
    """Read the contents of a scenario file."""
    if len(content) > MOST_FILE_BYTES:
        raise LimitError(f"a scenario file can be at most {MOST_FILE_BYTES:,} bytes")
    text = content.removeprefix("\ufeff") if isinstance(content, str) else decoded(content)
    return parse_scenario(load_json(text))
