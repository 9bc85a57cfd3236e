"""Pauses Python's cycle collector while a large program is read or analysed.

Building millions of objects makes the collector scan them again and again, and it finds nothing.
"""

import gc
from collections.abc import Iterator
from contextlib import contextmanager


@contextmanager
def gc_paused() -> Iterator[None]:
    """Only a pause that stops the collector restarts it, so pauses may nest or overlap."""
    if is_running := gc.isenabled():
        gc.disable()
    try:
        yield
    finally:
        if is_running:
            gc.enable()
