"""Reading programs."""

import os
from collections.abc import Iterable, Iterator

from irlive import limits
from irlive.ir import Unit
from irlive.statements.assembly import assembled
from irlive.statements.values import Procedure, Statement, procedure_of
from irlive.syntax.parser import parse_source
from irlive.syntax.printer import program_lines
from irlive.text.decoding import read_file, read_text

__all__ = ["Procedure", "Program", "Statement", "load", "parse", "unit_of"]


class Program:
    """A parsed file, from `load`, `parse` or `of`. `str()` gives its text; Piglet's is lowered."""

    def __init__(self, unit: Unit) -> None:
        if not isinstance(unit, Unit):
            raise TypeError("a Program comes from irlive.load, irlive.parse or Program.of")
        self._unit = unit
        self._procedures: dict[str, Procedure] = {}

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

    @classmethod
    def of(cls, procedures: Iterable[Procedure]) -> "Program":
        """Takes what `parse` would, and raises IRError for the rest. Lines are those of `str()`."""
        return cls(assembled(procedures))

    def __getitem__(self, name: str) -> Procedure:
        if name not in self._procedures:
            self._procedures[name] = procedure_of(self._unit, self._unit.procedures[name])
        return self._procedures[name]

    def __iter__(self) -> Iterator[str]:
        """The procedures' names."""
        return iter(self._unit.procedures)

    def __contains__(self, name: object) -> bool:
        return name in self._unit.procedures

    def __str__(self) -> str:
        return "".join(program_lines(self._unit))

    def __repr__(self) -> str:
        return f"<irlive.Program {self.path!r}, {self.dialect}>"


def unit_of(program: Program, argument: str = "program") -> Unit:
    if isinstance(program, Program):
        return program._unit
    message = f"{argument} must be an irlive.Program, not {type(program).__name__}"
    if isinstance(program, str | bytes | os.PathLike):
        raise TypeError(f"{message}: use irlive.parse(text) or irlive.load(path)")
    if hasattr(program, "kanga"):
        raise TypeError(f"{message}: use irlive.parse(allocation.kanga)")
    raise TypeError(f"{message}: use irlive.load, irlive.parse or irlive.Program.of(procedures)")


def load(path: str | os.PathLike[str], *, max_size: int = limits.INPUT_MEGABYTES) -> Program:
    """Read a file of at most `max_size` megabytes. Raises IRError."""
    return Program(parse_source(read_file(path, max_size)))


def parse(
    text: str | bytes, path: str = "<string>", *, max_size: int = limits.INPUT_MEGABYTES
) -> Program:
    """Like `load`, for text or a file's bytes. `path` names it in errors."""
    return Program(parse_source(read_text(text, path, max_size)))
