"""Writes results to standard output, or to a file that is written whole or not at all."""

import errno
import os
import stat
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from typing import TextIO

from irlive.base.errors import IRError
from irlive.cli.console import Progress, is_terminal


class Output:
    """A file is first written as a hidden draft beside it, which replaces it on `commit`."""

    def __init__(self, path: str | None, progress: Progress) -> None:
        self.path = None if path == "-" else path
        self._progress = progress
        self._stream: TextIO = sys.stdout
        self._draft: str | None = None
        self.terminal = sys.stdout if not self.path and is_terminal(sys.stdout) else None
        self.has_text = False

    @contextmanager
    def opened(self) -> Iterator[None]:
        try:
            self._attempt(self._open)
            yield
        finally:
            self._abandon()

    def _open(self) -> None:
        if self.path:
            self._stream = open(self._destination(self.path), "w", encoding="utf-8")  # noqa: SIM115
        elif sys.stdout is None:
            raise IRError("standard output is closed")

    def _destination(self, path: str) -> str | int:
        """Return what to open. That is a new draft, unless the path cannot be replaced."""
        from tempfile import mkstemp

        if os.path.isdir(path) or not os.path.basename(path):
            raise IRError("the output needs a file's name, and this is a folder's", path)
        if os.path.exists(path):
            if not os.path.isfile(path):
                return path
            if (descriptor := _already_open(path)) is not None:
                return os.dup(descriptor)
        folder = os.path.dirname(os.path.realpath(path))
        draft, self._draft = mkstemp(prefix=".irlive-", dir=folder)
        os.chmod(self._draft, _permissions(path))
        return draft

    def _abandon(self) -> None:
        if self._stream is not sys.stdout:
            with suppress(OSError):
                self._stream.close()
            self._stream = sys.stdout
        if self._draft:
            with suppress(OSError):
                os.chmod(self._draft, stat.S_IWRITE)  # Windows deletes no read-only file
                os.unlink(self._draft)

    def write(self, text: str) -> None:
        if not text:
            return
        self.has_text = True
        if self.terminal:
            self._progress.make_way()
        self._attempt(self._stream.write, text)

    def write_bytes(self, data: bytes) -> None:
        self._attempt(self._stream.buffer.write, data)

    def flush(self) -> None:
        with suppress(OSError, AttributeError, ValueError):  # `commit` reports a failure, once
            self._stream.flush()

    def commit(self) -> None:
        self._attempt(self._stream.close if self.path else self._stream.flush)
        if self.path and self._draft:
            self._attempt(os.replace, self._draft, os.path.realpath(self.path))
            self._draft = None

    def would_lose_results(self) -> bool:
        return self.has_text and self._draft is not None

    def _attempt(self, action: Callable[..., object], *arguments: object) -> None:
        """Do something to the output. If that fails, raise BrokenPipeError or IRError."""
        try:
            action(*arguments)
        except OSError as error:
            is_closed_on_windows = sys.platform == "win32" and error.errno == errno.EINVAL
            if isinstance(error, BrokenPipeError) or (is_closed_on_windows and not self.path):
                raise BrokenPipeError from None
            raise IRError(f"cannot write the output: {error.strerror}", self.path) from None


def _permissions(path: str) -> int:
    """Return those that a file has, or that it would get if it were made in the usual way."""
    if os.path.exists(path):
        return stat.S_IMODE(os.stat(path).st_mode)
    os.umask(mask := os.umask(0))
    return 0o666 & ~mask


def _already_open(path: str) -> int | None:
    """Return the descriptor behind a name like /dev/stdout, which may be open for appending."""
    folder, name = os.path.split(os.path.abspath(path))
    if (
        name.isdecimal()
        and os.path.basename(folder) == "fd"
        and folder.startswith(("/dev", "/proc"))
    ):
        return int(name)
    for descriptor, usual_name in ((1, "stdout"), (2, "stderr")):
        with suppress(OSError):  # on macOS, such a name has a device of its own
            is_same = os.path.samestat(os.stat(path), os.fstat(descriptor))
            if is_same or (folder, name) == ("/dev", usual_name):
                return descriptor
    return None
