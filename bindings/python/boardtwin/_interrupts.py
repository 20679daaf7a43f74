"""Ctrl-C for boards with parts in Python.

Python raises KeyboardInterrupt wherever it happens to be. In a part, that would leave the part half-way through a
change and the board unable to go on. So the first Ctrl-C waits for a moment between parts; a second does not.
"""

import signal
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from types import FrameType

__tracebackhide__ = True  # For pytest.


class _Deferred:
    def __init__(self, handler: Callable[[int, FrameType | None], object]) -> None:
        self.handler = handler
        self.waiting = False

    def __call__(self, number: int, frame: FrameType | None) -> None:
        self.waiting = not self.waiting
        if not self.waiting:
            self.handler(number, frame)

    def deliver(self) -> None:
        if self.waiting:
            self(signal.SIGINT, None)


def _handler() -> object:
    """Only the main thread hears signals."""
    return signal.getsignal(signal.SIGINT) if threading.current_thread() is threading.main_thread() else None


def poll() -> None:
    """The simulator calls this where it can stop."""
    if isinstance(handler := _handler(), _Deferred):
        handler.deliver()


@contextmanager
def deferred(wanted: bool) -> Iterator[None]:
    handler = _handler() if wanted else None
    if not callable(handler) or isinstance(handler, _Deferred):
        yield
        return
    waiter = _Deferred(handler)
    signal.signal(signal.SIGINT, waiter)
    try:
        yield
    finally:
        signal.signal(signal.SIGINT, handler)
        waiter.deliver()
