"""Turning the contents of a user's file into a scenario."""

import warnings
from collections.abc import Callable

from ..errors import InputError, LimitError, quoted
from ..scenario import MOST_FILE_BYTES, Scenario, load_json, parse_scenario
from .galileo.parsing import is_galileo, without_comments
from .links import from_link, is_link
from .text import decoded


def read_scenario(content: bytes | str, warn: Callable[[str], None] | None = None) -> Scenario:
    """Read the contents of a scenario file or a Galileo fault tree, or a dashboard link.

    `warn` is told of anything in the file that is accepted but may not mean what its author meant.
    Without it, these are Python warnings.
    """
    if not isinstance(content, str | bytes | bytearray):
        raise InputError(f"expected the contents of a file, as text or bytes, or a link, not {quoted(content)}")
    if warn is None:
        warn = warnings.warn
    elif not callable(warn):
        raise InputError(f"warn must be a function that takes a sentence, not {quoted(warn)}")
    if len(content) > MOST_FILE_BYTES:
        raise LimitError(f"a scenario file can be at most {MOST_FILE_BYTES:,} bytes")
    text = content.removeprefix("\ufeff") if isinstance(content, str) else _text(content, warn)
    if not text.strip():
        raise InputError("the file is empty")
    if is_link(text):
        return from_link(text).scenario
    if not is_galileo(text):
        return parse_scenario(load_json(text))
    from .galileo.reading import from_galileo  # it loads the whole model of a built system

    return from_galileo(text, warn)


def _text(content: bytes, warn: Callable[[str], None]) -> str:
    """A fault tree's comments may be in any code page, since they change nothing."""
    try:
        return decoded(content)
    except InputError:
        text = content.decode("utf-8-sig", "replace")
        if not is_galileo(text) or "\ufffd" in without_comments(text):
            raise
    line = len(text[: text.index("\ufffd") + 1].splitlines())
    warn(f"Line {line}: a comment is not UTF-8 text, and is passed over.")
    return text
