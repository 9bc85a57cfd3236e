"""Reading programs."""

import os

from irlive import limits
from irlive.ir import Unit
from irlive.syntax.parser import parse_source
from irlive.syntax.printer import program_lines
from irlive.text.decoding import read_file, read_text


class Program:
    """A parsed file, from `load` or `parse`. `str()` gives its text; Piglet's is lowered."""

    def __init__(self, unit: Unit) -> None:
        self._unit = unit

    @property
    def path(self) -> str:
        return self._unit.source.path

    @property
    def dialect(self) -> str:
        """`spiglet`, `piglet` or `kanga`."""
        return self._unit.dialect

    @property
    def procedures(self) -> tuple[str, ...]:
        """Their names, in file order."""
        return tuple(self._unit.procedures)

    def __str__(self) -> str:
        return "".join(program_lines(self._unit))

    def __repr__(self) -> str:
        return f"<irlive.Program {self.path!r}, {self.dialect}>"


def load(path: str | os.PathLike[str], *, max_size: int = limits.INPUT_MEGABYTES) -> Program:
    """Read a file of at most `max_size` megabytes. Raises IRError."""
    return Program(parse_source(read_file(path, max_size)))


def parse(
    text: str | bytes, path: str = "<string>", *, max_size: int = limits.INPUT_MEGABYTES
) -> Program:
    """Like `load`, for text or a file's bytes. `path` names it in errors."""
    return Program(parse_source(read_text(text, path, max_size)))
