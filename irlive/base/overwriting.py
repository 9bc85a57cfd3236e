"""The one rule that keeps every output off every input, and off every other output."""

import os
import stat
from collections.abc import Hashable, Iterable

from irlive.base.errors import IRError

File = str | int  # a path, or an open descriptor


class Destinations:
    """The files that a command will write. Raises IRError if two of them are one file."""

    def __init__(self, outputs: Iterable[File]) -> None:
        self._names: dict[Hashable, str] = {}
        for output in outputs:
            name = output if isinstance(output, str) else "<stdout>"
            if (identity := _identity(output)) in self._names:
                raise IRError("two outputs would be written to this one file", name)
            if identity:
                self._names[identity] = name

    def keep_off(self, inputs: Iterable[File]) -> None:
        """Raise IRError if one of these is a destination, under whatever name."""
        for identity in map(_identity, inputs) if self._names else ():
            if identity in self._names:
                raise IRError("the output would overwrite an input", self._names[identity])


def _identity(file: File) -> Hashable:
    """Return what all the names of a file share. A device or a pipe has no identity."""
    try:
        status = os.stat(file)
    except OSError:
        return os.path.normcase(os.path.realpath(file)) if isinstance(file, str) else None
    return (status.st_dev, status.st_ino) if stat.S_ISREG(status.st_mode) else None
