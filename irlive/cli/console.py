"""Finds out what the standard streams can show, and draws a progress bar where one can."""

import io
import os
import sys
from collections.abc import Iterator, Sequence
from contextlib import suppress
from time import perf_counter
from typing import Any, TextIO, TypeGuard, TypeVar

from irlive.base.terminal import Style

_VIRTUAL_TERMINAL_PROCESSING = 4

Item = TypeVar("Item")

_QUIET_SECONDS = 1.0
_USUAL_WIDTH = 80
_MARGIN = 4  # or the ^C that a terminal prints would start a new line, and leave the bar behind
_BAR = "{desc}{percentage:3.0f}%|{bar}| {n:,}/{total:,} {unit}, {remaining} left"


def is_terminal(stream: TextIO | None) -> TypeGuard[TextIO]:
    """On Windows, `isatty` alone would also take NUL for one."""
    if stream is None or not stream.isatty():
        return False
    return sys.platform != "win32" or _windows_console(stream) is not None


def set_encodings() -> None:
    """A file or a pipe gets UTF-8 on every system. A terminal keeps its own encoding."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            encoding = None if is_terminal(stream) else "utf-8"
            stream.reconfigure(encoding=encoding, errors="backslashreplace")


def style_for(stream: TextIO | None, width: int | None = None) -> Style:
    """Return the style for a stream, or for None that of a file.

    Unless it is given a width, only a terminal has one.
    """
    wants_colour = takes_escapes(stream) or bool(stream and os.environ.get("FORCE_COLOR"))
    colour = wants_colour and not os.environ.get("NO_COLOR")
    if not is_terminal(stream):
        return Style(colour, width, has_width=True) if width else Style(colour)
    if not width and (columns := os.environ.get("COLUMNS", "")).isdecimal() and len(columns) < 6:
        width = int(columns)
    with suppress(OSError):
        width = width or os.get_terminal_size(stream.fileno()).columns
    return Style(colour, width or Style().width, has_width=True)


def takes_escapes(stream: TextIO | None) -> bool:
    return is_terminal(stream) and os.environ.get("TERM") != "dumb" and _enable_escapes(stream)


def _enable_escapes(stream: TextIO) -> bool:
    """Tell a Windows console to obey escape codes, and not show them. An old one cannot."""
    if sys.platform == "win32" and (console := _windows_console(stream)):
        import ctypes

        handle, mode = console
        set_mode = ctypes.windll.kernel32.SetConsoleMode
        return bool(set_mode(handle, mode | _VIRTUAL_TERMINAL_PROCESSING))
    return True


def _windows_console(stream: TextIO) -> tuple[object, int] | None:
    """Return the handle and the mode of the console that a stream leads to, if it does."""
    if sys.platform == "win32":
        import ctypes
        import msvcrt

        handle, mode = ctypes.c_void_p(msvcrt.get_osfhandle(stream.fileno())), ctypes.c_ulong()
        if ctypes.windll.kernel32.GetConsoleMode(handle, ctypes.byref(mode)):
            return handle, mode.value
    return None


class Progress:
    """There is one bar at most. Work within work that has a bar gets none of its own."""

    def __init__(self) -> None:
        self._is_wanted = takes_escapes(sys.stderr)
        self._quiet_until = perf_counter() + _QUIET_SECONDS
        self._bar: Any = None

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
            width = os.get_terminal_size(sys.stderr.fileno()).columns or _USUAL_WIDTH
            settings = {"bar_format": _BAR, "leave": False, "ncols": width - _MARGIN, "miniters": 1}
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
