"""Waits for another thread or process, and still notices Ctrl-C."""

from concurrent.futures import Future, wait
from typing import TypeVar

Result = TypeVar("Result")
_SECONDS = 0.05


def finished(future: Future[Result]) -> Future[Result]:
    """Return the future once it is done. On Windows, Ctrl-C cannot end a wait that has no limit."""
    while not future.done():
        wait([future], _SECONDS)
    return future
