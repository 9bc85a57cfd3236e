"""Runs a command that may misbehave. Its time and output are bounded, and its group is ended.

Its streams are files, not pipes, so neither a full pipe nor a child that holds one can block us.
"""

import os
import shutil
import signal
import subprocess
import sys
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path
from tempfile import TemporaryFile
from threading import Event
from time import perf_counter
from typing import IO, Final, NamedTuple

from irlive.base import limits
from irlive.base.errors import IRError
from irlive.base.escaping import command_line
from irlive.base.wording import quote

TOO_SLOW: Final = "too slow"
TOO_LONG: Final = "too long"
_CANCELLED = "cancelled"
_WATCH_SECONDS = 0.005
_RUNNERS = {".py": "python", ".jar": "java -jar", ".java": "java", ".class": "java", ".sh": "bash"}


class ProcessResult(NamedTuple):
    status: int
    stopped: str | None  # why it was ended from outside
    seconds: float
    output: bytes
    errors: bytes


def run_bounded(
    command: Sequence[str],
    stdin: Path,
    seconds: float,
    *,
    most_output: int = limits.COMMAND_OUTPUT_BYTES,
    cancelled: Event | None = None,
) -> ProcessResult:
    """Run a command on a file as its standard input. Raises IRError if it cannot start.

    It may print `most_output` bytes. If that is 0, its output is thrown away.
    """
    with stdin.open("rb") as source, TemporaryFile() as output, TemporaryFile() as errors:
        start, stopped = perf_counter(), None
        process = _start(command, source, output if most_output else None, errors)
        try:
            while not stopped and process.returncode is None:
                with suppress(subprocess.TimeoutExpired):
                    process.wait(_WATCH_SECONDS)
                taken = perf_counter() - start
                if _size(output) > most_output or _size(errors) > limits.COMMAND_OUTPUT_BYTES:
                    stopped = TOO_LONG
                elif taken > seconds and process.returncode is None:
                    stopped = TOO_SLOW
                elif cancelled and cancelled.is_set():
                    stopped = _CANCELLED
        finally:
            _end_group(process)
            process.wait()
        printed, complained = _start_of(output), _start_of(errors)
    return ProcessResult(process.returncode, stopped, taken, printed, complained)


def _start(
    command: Sequence[str],
    source: IO[bytes],
    output: IO[bytes] | None,
    errors: IO[bytes],
) -> "subprocess.Popen[bytes]":
    # Windows finds a .bat or .cmd only by its whole name.
    program = shutil.which(command[0]) or command[0] if sys.platform == "win32" else command[0]
    try:
        return subprocess.Popen(
            [program, *command[1:]],
            stdin=source,
            stdout=output or subprocess.DEVNULL,
            stderr=errors,
            start_new_session=sys.platform != "win32",
        )
    except OSError as error:
        reason = str(error.strerror).replace("%1", "it")  # Windows leaves the name out
        hint = _how_to_run(command[0])
        raise IRError(f"cannot run {quote(command[0])}: {reason}", hint=hint) from None


def _how_to_run(program: str) -> str | None:
    if " " in program and not os.path.exists(program):
        return "it runs without a shell, so do not quote the whole command"
    stem, suffix = os.path.splitext(program)
    if not (runner := _RUNNERS.get(suffix.lower())):
        return None
    words = [*runner.split(), stem if suffix == ".class" else program]
    return f"name the program that runs this file, as in: -- {command_line(words)}"


def _end_group(process: "subprocess.Popen[bytes]") -> None:
    if sys.platform == "win32":
        if process.poll() is None:
            with suppress(OSError):
                command = ["taskkill", "/F", "/T", "/PID", str(process.pid)]
                subprocess.run(command, capture_output=True, check=False)
            process.kill()
        return
    with suppress(ProcessLookupError, PermissionError):  # macOS refuses a group of zombies
        os.killpg(process.pid, signal.SIGKILL)


def _size(stream: IO[bytes]) -> int:
    return os.fstat(stream.fileno()).st_size


def _start_of(stream: IO[bytes]) -> bytes:
    stream.seek(0)
    return stream.read(limits.COMMAND_OUTPUT_BYTES + 1)
