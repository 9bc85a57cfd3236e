"""Pauses Python's cycle collector while a large program is read or analysed.

Building millions of objects makes the collector scan them again and again, and it finds nothing.
"""

import gc
from threading import Lock


class _Pause:
    """All threads share one collector, so the first pause stops it and the last restarts it."""

    _lock = Lock()
    _pauses = 0
    _was_enabled = False

    def __enter__(self) -> None:
        with self._lock:
            if not self._pauses:
                self._was_enabled = gc.isenabled()
                gc.disable()
            self._pauses += 1

    def __exit__(self, *_: object) -> None:
        with self._lock:
            self._pauses -= 1
            if not self._pauses and self._was_enabled:
                gc.enable()


gc_paused = _Pause()
