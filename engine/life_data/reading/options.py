"""What a user can say about a file, and the error that asks for it."""

from dataclasses import dataclass
from typing import Any

from ...errors import InputError

NO_COLUMN = "none"


@dataclass(frozen=True)
class Options:
    """None, or nothing listed, leaves it to the reader. A column is a name, a number from 1, or "none"."""

    sheet: str | None = None
    encoding: str | None = None
    delimiter: str | None = None
    decimal: str | None = None
    time_column: str | None = None
    status_column: str | None = None
    count_column: str | None = None
    failed: tuple[str, ...] = ()
    suspended: tuple[str, ...] = ()


class Question(InputError):
    """The file can be read in more than one way. `option` names the one that settles it."""

    def __init__(self, reason: str, option: str) -> None:
        super().__init__(reason)
        self.option = option

    def __reduce__(self) -> tuple[Any, ...]:
        """An exception is unpickled from its message alone, unless it says otherwise."""
        return type(self), (self.reason, self.option), self.__dict__
