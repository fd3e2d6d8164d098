"""Letting a caller stop a long solve.

A solver calls `checkpoint` in each turn of a loop that may run long. The caller's function is found through a
context variable, as numpy's error policy is, so that it need not be handed through every method and no thread
sees another's.
"""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar

_heartbeat: ContextVar[Callable[[], None] | None] = ContextVar("heartbeat", default=None)


@contextmanager
def interruptible(heartbeat: Callable[[], None] | None) -> Iterator[None]:
    """Within this, each checkpoint calls `heartbeat`. An exception from it stops the work."""
    token = _heartbeat.set(heartbeat)
    try:
        yield
    finally:
        _heartbeat.reset(token)


def checkpoint() -> None:
    if heartbeat := _heartbeat.get():
        heartbeat()
