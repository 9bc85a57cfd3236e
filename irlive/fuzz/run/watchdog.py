"""Ends the user's commands if irlive is killed before it can do that itself. It is for Linux.

A shell holds one end of a pipe, and is told the process groups that are running. The system closes
the other end however irlive ends, and the shell then kills them, and all that carry irlive's mark.
"""

import atexit
import os
import subprocess
import sys
from contextlib import suppress
from threading import Lock

_SCRIPT = """
while read -r line; do groups=$line; done
kill -s KILL -- $groups
for file in $(grep -lsaF "$1" /proc/[0-9]*/environ); do
    folder=${file%/*}
    kill -s KILL "${folder#/proc/}"
done
"""


class Watchdog:
    def __init__(self, variable: str) -> None:
        """Each command has this variable in its environment, with a value from `new_mark`."""
        self._variable, self._prefix = variable, os.urandom(8).hex()
        self._groups: set[int] = set()
        self._shell: subprocess.Popen[bytes] | None = None
        self._lock = Lock()

    def new_mark(self) -> str:
        """Return the mark for a command that is about to start, and start watching."""
        with self._lock, suppress(OSError):  # without a shell, commands still run
            if sys.platform == "linux" and not self._shell:
                self._shell = subprocess.Popen(
                    ["/bin/sh", "-c", _SCRIPT, "watchdog", f"{self._variable}={self._prefix}"],
                    bufsize=0,
                    stdin=subprocess.PIPE,
                    stdout=subprocess.DEVNULL,
                    stderr=subprocess.DEVNULL,
                    start_new_session=True,
                )
                atexit.register(self._shell.communicate)
        return self._prefix + os.urandom(8).hex()

    def watch(self, group: int) -> None:
        with self._lock:
            self._groups.add(group)
            self._tell()

    def forget(self, group: int) -> None:
        with self._lock:
            self._groups.discard(group)
            self._tell()

    def _tell(self) -> None:
        if self._shell and self._shell.stdin:
            line = " ".join(f"-{group}" for group in self._groups)
            with suppress(OSError):
                self._shell.stdin.write(f"{line}\n".encode())
