"""Shows a progress bar on a terminal, once some work has lasted a second."""

import sys
from collections.abc import Iterator, Sequence
from time import perf_counter
from typing import Any, TypeVar

from irlive.cli.console import takes_escapes

Item = TypeVar("Item")

_QUIET_SECONDS = 1.0
_BAR = "{desc}{percentage:3.0f}%|{bar}| {n:,}/{total:,} {unit}, {remaining} left"


class Progress:
    """There is one bar at most. Work within work that has a bar gets none of its own."""

    def __init__(self) -> None:
        self._is_wanted = takes_escapes(sys.stderr)
        self._quiet_until = perf_counter() + _QUIET_SECONDS
        self._bar: Any = None

    def __reduce__(self) -> tuple[type, tuple[()]]:
        """A spawned worker has no part in this process's bar."""
        return Progress, ()

    def counted(self, items: Iterator[Item], sizes: Sequence[int], unit: str) -> Iterator[Item]:
        """Pass on some items, and count each one's size as done when the next is asked for."""
        done, total = 0, sum(sizes)
        for size, item in zip(sizes, items, strict=False):
            yield item
            self.show(done := done + size, total, unit)

    def show(self, done: int, total: int, unit: str, about: str = "") -> None:
        bar = self._bar
        if bar is not None and (bar.total, bar.unit) != (total, unit):
            return
        if not self._is_wanted:
            return
        if done >= total or _pager_has_terminal():
            self.close()
        elif bar is not None:
            bar.set_description_str(about, refresh=False)
            bar.update(done - bar.n)
        elif perf_counter() >= self._quiet_until:
            from tqdm import tqdm

            tqdm.monitor_interval = 0  # its thread would make forking unsafe
            settings = {"bar_format": _BAR, "leave": False, "dynamic_ncols": True, "miniters": 1}
            self._bar = tqdm(desc=about, total=total, initial=done, unit=unit, **settings)

    def close(self) -> None:
        """Erase the bar."""
        if self._bar is not None:
            self._bar.close()
            self._bar = None

    def make_way(self) -> None:
        """Erase the bar for other output. It comes back if that is followed by a quiet second."""
        self.close()
        self._quiet_until = perf_counter() + _QUIET_SECONDS


def _pager_has_terminal() -> bool:
    """Tell whether a pager at the end of our pipe has taken the terminal out of line mode."""
    if sys.platform == "win32":
        return False
    import termios

    try:
        return not termios.tcgetattr(sys.stderr)[3] & termios.ICANON
    except termios.error:
        return False
