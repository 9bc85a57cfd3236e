"""The public Program, and the functions that read one."""

import os
from collections.abc import Iterable, Iterator

from irlive.api.packing import assemble
from irlive.base import limits
from irlive.base.decoding import read_file, read_text
from irlive.ir.packed import Unit
from irlive.ir.printing import program_lines
from irlive.ir.reading.parser import parse_source
from irlive.ir.statements import Procedure, procedure_of


class Program:
    """A whole program. Get one from `load`, `parse` or `Program.of`.

    `program[name]` is a Procedure, and iterating gives the names. `str(program)` is its text.
    Piglet appears as the Spiglet that it lowers to.
    """

    def __init__(self, unit: Unit) -> None:
        if not isinstance(unit, Unit):
            raise TypeError("a Program comes from irlive.load, irlive.parse or Program.of")
        self._unit = unit
        self._procedures: dict[str, Procedure] = {}

    @property
    def path(self) -> str:
        """The name of the file, as errors give it."""
        return self._unit.source.path

    @property
    def dialect(self) -> str:
        """One of "spiglet", "piglet" and "kanga"."""
        return self._unit.dialect

    @property
    def procedures(self) -> tuple[str, ...]:
        """The procedures' names, in the order of the file."""
        return tuple(self._unit.procedures)

    @classmethod
    def of(cls, procedures: Iterable[Procedure]) -> "Program":
        """Put procedures together as a program, whose lines are those of its `str()`.

        It accepts what `parse` would. For anything else it raises an IRError that names the
        procedure and the position.
        """
        return cls(assemble(procedures))

    def __getitem__(self, name: str) -> Procedure:
        """Return the procedure of this name. Raises KeyError if there is none."""
        if name not in self._procedures:
            self._procedures[name] = procedure_of(self._unit, self._unit.procedures[name])
        return self._procedures[name]

    def __iter__(self) -> Iterator[str]:
        """Go through the procedures' names."""
        return iter(self._unit.procedures)

    def __contains__(self, name: object) -> bool:
        return name in self._unit.procedures

    def __str__(self) -> str:
        return "".join(program_lines(self._unit))

    def __repr__(self) -> str:
        return f"<irlive.Program {self.path!r}, {self.dialect}>"


def unit_of(program: object, argument: str = "program") -> Unit:
    """Return the Unit behind a Program, or raise a TypeError that says how to get a Program."""
    if isinstance(program, Program):
        return program._unit
    message = f"{argument} must be an irlive.Program, not {type(program).__name__}"
    if isinstance(program, str | bytes | os.PathLike):
        raise TypeError(f"{message}: use irlive.parse(text) or irlive.load(path)")
    if hasattr(program, "kanga"):
        raise TypeError(f"{message}: use irlive.parse(allocation.kanga)")
    raise TypeError(f"{message}: use irlive.load, irlive.parse or irlive.Program.of(procedures)")


def load(path: str | os.PathLike[str], *, max_size: int = limits.INPUT_MEGABYTES) -> Program:
    """Read a file of Piglet, Spiglet or Kanga. The dialect is told from the text.

    Raises IRError for bad input, and for a file of more than `max_size` megabytes.
    """
    return Program(parse_source(read_file(path, max_size)))


def parse(
    text: str | bytes, path: str = "<string>", *, max_size: int = limits.INPUT_MEGABYTES
) -> Program:
    """Read a program from its text, or from a file's bytes. Errors call it `path`.

    Raises IRError for bad input, and for a text of more than `max_size` megabytes.
    """
    return Program(parse_source(read_text(text, path, max_size)))
