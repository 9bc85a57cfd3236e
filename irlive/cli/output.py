"""Where results go: standard output, or a file that is written whole or not at all."""

import io
import os
import stat
import sys
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager, suppress
from typing import TextIO

from irlive.cli.console import style_for
from irlive.cli.progress import Progress
from irlive.errors import IRError


def _already_open(path: str) -> int | None:
    """The descriptor behind a name like /dev/stdout. The shell may have opened it to append."""
    folder, name = os.path.split(os.path.abspath(path))
    is_descriptor = name.isdecimal() and os.path.basename(folder) == "fd"
    for descriptor in [int(name)] if is_descriptor else (1, 2):
        with suppress(OSError, OverflowError):
            if os.path.samestat(os.stat(path), os.fstat(descriptor)):
                return descriptor
    return None


class Output:
    def __init__(self, path: str | None, progress: Progress) -> None:
        self._path = None if path == "-" else path
        self._progress = progress
        self._stream: TextIO = sys.stdout
        self._draft: str | None = None
        self._committed = False
        self._record: Callable[[str], None] | None = None
        self.style = style_for(None if self._path else sys.stdout)
        self.has_text = False
        self._is_terminal = not self._path and sys.stdout is not None and sys.stdout.isatty()

    @contextmanager
    def opened(self, inputs: list[str]) -> Iterator[None]:
        if self._path is None:
            if sys.stdout is None:
                raise IRError("standard output is closed")
            if isinstance(sys.stdout, io.TextIOWrapper):
                encoding = None if self._is_terminal else "utf-8"
                sys.stdout.reconfigure(encoding=encoding, errors="backslashreplace")
            yield
            return
        try:
            with open(self._destination(self._path, inputs), "w", encoding="utf-8") as self._stream:
                yield
            if self._draft and self._committed:
                os.replace(self._draft, os.path.realpath(self._path))
        finally:
            self._stream = sys.stdout
            if self._draft:
                with suppress(FileNotFoundError):
                    os.chmod(self._draft, stat.S_IWRITE)  # Windows deletes no read-only file
                    os.unlink(self._draft)

    def _destination(self, path: str, inputs: list[str]) -> str | int:
        """A draft beside the file, unless it is a device or a pipe, which cannot be replaced."""
        if os.path.isdir(path) or not os.path.basename(path):
            raise IRError("-o needs a file's name, and this is a folder's", path)
        exists = os.path.exists(path)
        if exists and not os.path.isfile(path):
            return path
        if exists and any(os.path.isfile(each) and os.path.samefile(each, path) for each in inputs):
            raise IRError("the output would overwrite an input", path)
        if exists and (descriptor := _already_open(path)) is not None:
            return os.dup(descriptor)
        draft = os.path.join(
            os.path.dirname(os.path.realpath(path)), f".irlive-{os.urandom(6).hex()}"
        )
        descriptor = os.open(draft, os.O_WRONLY | os.O_CREAT | os.O_EXCL, 0o666)
        self._draft = draft
        if exists:
            os.chmod(draft, stat.S_IMODE(os.stat(path).st_mode))
        return descriptor

    def divert(self, record: Callable[[str], None]) -> None:
        """For a worker, whose text will follow other text."""
        self._record, self.has_text = record, True

    def write(self, pieces: Iterable[str]) -> None:
        if self._record:
            for piece in pieces:
                self._record(piece)
        elif self._is_terminal:
            for piece in pieces:
                self.has_text = True
                with self._progress.hidden(stay_hidden=not piece.endswith("\n")):
                    self._stream.write(piece)
        else:
            for piece in filter(None, pieces):
                self.has_text = True
                self._stream.write(piece)

    def flush(self) -> None:
        with suppress(OSError, AttributeError):  # `commit` reports a failure, once
            self._stream.flush()

    def commit(self) -> None:
        self._stream.flush()
        self._committed = True

    def would_lose_results(self) -> bool:
        return self.has_text and self._draft is not None
