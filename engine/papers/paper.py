from collections.abc import Callable, Sequence
from dataclasses import dataclass

from ..exhibits import Exhibit


@dataclass(frozen=True)
class Study:
    """`note` says what to see, and where we differ from the paper and why."""

    title: str
    note: str
    exhibits: Callable[[], Sequence[Exhibit]]


@dataclass(frozen=True)
class Paper:
    citation: str
    studies: tuple[Study, ...]
