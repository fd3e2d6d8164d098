"""What a user can say about a file, and the error that asks for it."""

from dataclasses import dataclass
from types import MappingProxyType
from typing import Any

from ...errors import InputError, quoted, suggestion

NONE = "none"
ROLES = (
    "time",
    "status",
    "count",
    "entry",
    "lower",
    "start",
    "survivors",
    "failed_count",
    "suspended_count",
    "demands",
    "id",
)
CHOICES = MappingProxyType(
    {
        "date_order": ("dmy", "mdy", "ymd"),
        "ages": ("cumulative", "separate", "totals"),
        "failures_found": ("at-once", "by-then", "since-last"),
        "hidden_rows": ("use", "skip"),
    }
)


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
    found_failed: tuple[str, ...] = ()
    entry_column: str | None = None
    lower_column: str | None = None
    start_column: str | None = None
    survivors_column: str | None = None
    failed_count_column: str | None = None
    suspended_count_column: str | None = None
    demands_column: str | None = None
    id_column: str | None = None
    ignore_column: tuple[str, ...] = ()
    as_of: str | None = None
    date_order: str | None = None
    time_unit: str | None = None
    ages: str | None = None
    failures_found: str | None = None
    hidden_rows: str | None = None
    skip_row: tuple[str, ...] = ()

    def __post_init__(self) -> None:
        for name, choices in CHOICES.items():
            if (value := getattr(self, name)) not in (None, *choices):
                raise InputError(f"{name.replace('_', ' ')} cannot be {quoted(value)}; {suggestion(None, choices)}")

    def column(self, role: str) -> str | None:
        name: str | None = getattr(self, f"{role}_column")
        return name


class Question(InputError):
    """The file can be read in more than one way. `option` names the one that settles it, as can the `others`."""

    def __init__(self, reason: str, option: str, *others: str) -> None:
        super().__init__(reason)
        self.option, self.options = option, (option, *others)

    def __reduce__(self) -> tuple[Any, ...]:
        """An exception is unpickled from its message alone, unless it says otherwise."""
        return type(self), (self.reason, *self.options), self.__dict__
