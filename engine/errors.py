"""The errors that the engine raises on purpose. Their messages are fit to show to a user."""

from collections.abc import Iterable
from difflib import get_close_matches

Path = tuple[str | int, ...]


class InputError(ValueError):
    """Bad input. `path` leads to the field at fault, where there is one."""

    def __init__(self, reason: str, path: Path = ()) -> None:
        super().__init__(f"{path_text(path)}: {reason}" if path else reason)
        self.reason = reason
        self.path = path


class LimitError(InputError):
    """Valid input that asks for more work or precision than a stated limit allows."""


def path_text(path: Path) -> str:
    """("units", 0, "life") reads units[0].life."""
    steps = (f"[{s}]" if isinstance(s, int) else f".{s if s.isidentifier() else quoted(s)}" for s in path)
    return "".join(step[:70] for step in steps).removeprefix(".")


def quoted(value: object) -> str:
    """A user's value, on one line and short enough for a message."""
    if isinstance(value, int) and value.bit_length() > 128:
        return "a huge number"
    try:
        text = "null" if value is None else " ".join(line.strip() for line in repr(value).splitlines())
    except (ValueError, RecursionError):  # it holds a huge number, or is nested very deeply
        return f"a huge {type(value).__name__}"
    return text if len(text) <= 60 else text[:57] + "..."


def suggestion(word: object, known: Iterable[str]) -> str:
    """The known name nearest to `word`, or else a list of them."""
    names = list(known)
    close = get_close_matches(word[:80], names, n=1, cutoff=0.5) if isinstance(word, str) else []
    if close:
        return f"did you mean {close[0]!r}?"
    return f"expected one of: {', '.join(names[:20])}{', ...' if len(names) > 20 else ''}"
