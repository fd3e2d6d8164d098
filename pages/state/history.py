"""What can be undone and redone."""

from itertools import count
from secrets import token_hex
from typing import Generic, TypeVar

T = TypeVar("T")
MOST_STEPS = 100


class History(Generic[T]):
    """Each step has an id, by which the browser's own history can name it."""

    def __init__(self, first: T) -> None:
        self._prefix, self._numbers = token_hex(4), count()
        self._steps, self.at = [(self._new_id(), first)], 0

    @property
    def ids(self) -> list[str]:
        return [step for step, _ in self._steps]

    @property
    def current(self) -> T:
        return self._steps[self.at][1]

    @property
    def can_redo(self) -> bool:
        return self.at < len(self._steps) - 1

    def record(self, state: T) -> None:
        """A state that equals the current one takes its place."""
        if state == self.current:
            self._steps[self.at] = self.ids[self.at], state
        else:
            self._steps = [*self._steps[: self.at + 1], (self._new_id(), state)][-MOST_STEPS:]
            self.at = len(self._steps) - 1

    def move(self, by: int) -> T:
        self.at = min(max(self.at + by, 0), len(self._steps) - 1)
        return self.current

    def _new_id(self) -> str:
        return f"{self._prefix}-{next(self._numbers)}"
