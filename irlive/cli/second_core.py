"""Doing one piece of work in a forked copy of this process.

It is only ever a gain in time: where it fails, the caller does the work itself.
"""

import os
import sys
from collections.abc import Callable
from contextlib import ExitStack, suppress
from typing import TypeVar, cast

from irlive.source import Source

Result = TypeVar("Result")
_PAYS_FROM = 8_000_000  # characters


def second_core_pays(source: Source) -> bool:
    """Elsewhere than on Linux, forking is missing or unsafe."""
    is_large = len(source.text) >= _PAYS_FROM
    return is_large and sys.platform == "linux" and len(os.sched_getaffinity(0)) > 1


class SecondCore(ExitStack):
    """Whatever it has started ends with its `with` block."""

    def start(self, work: Callable[[], Result]) -> Callable[[], Result | None]:
        """Returns a function that waits for the result, or for None."""
        import pickle

        try:
            reading, writing = map(open, os.pipe(), ("rb", "wb"))
            self.enter_context(reading)
            with writing:
                if not (child := os.fork()):
                    try:
                        reading.close()
                        writing.write(pickle.dumps(work()))
                        writing.flush()
                    finally:
                        os._exit(0)  # with no message, and none of the parent's clean-up
        except OSError:
            return lambda: None
        self.callback(_end, child)

        def result() -> Result | None:
            try:
                return cast(Result, pickle.loads(reading.read()))
            except (EOFError, pickle.UnpicklingError):
                return None

        return result


def _end(child: int) -> None:
    from signal import SIGKILL

    with suppress(ProcessLookupError, ChildProcessError):  # if the system reaps children itself
        os.kill(child, SIGKILL)
        os.waitpid(child, 0)
