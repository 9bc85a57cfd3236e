"""Finds out what the standard streams can show: their encoding, width and colour."""

import io
import os
import sys
from contextlib import suppress
from typing import TextIO, TypeGuard

from irlive.base.terminal import Style

_VIRTUAL_TERMINAL_PROCESSING = 4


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
