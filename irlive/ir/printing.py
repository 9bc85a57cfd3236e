"""Prints statements and programs as Spiglet or Kanga."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import Final, TypeVar

from irlive.ir.packed import MAIN, Unit
from irlive.ir.quads import KEYWORD, NONE, OPERATORS, QuadFields

Word = TypeVar("Word")
Arguments = tuple[str | int, ...]
# The ops that are written after MOVE and a destination.
EXPRESSIONS: Final = (*(KEYWORD[op] for op in OPERATORS), "HALLOCATE", "CALL")


def statement_text(op: str, dest: str | None, args: Arguments) -> str:
    """Write a statement that is given in the public form, without its labels."""
    return _text(op, dest, list(map(str, args)))


def quad_text(quad: QuadFields, spell: Callable[[int], str]) -> str:
    return _text(*_parts(quad, spell, str))


def public_form(quad: QuadFields, spell: Callable[[int], str]) -> tuple[str, str | None, Arguments]:
    """Return a quad's op, dest and args as the public Statement has them."""
    op, dest, args = _parts(quad, spell, lambda literal: literal)
    return op, dest, tuple(args)


def _parts(
    quad: QuadFields, spell: Callable[[int], str], convert: Callable[[str | int], Word]
) -> tuple[str, str | None, list[str | Word]]:
    op, dest, left, right, literal, args = quad
    operands: list[str | Word] = [] if left == NONE else [spell(left)]
    if literal is not None:
        operands.append(convert(literal))
    if right != NONE:
        operands.append(spell(right))
    if args:
        operands += map(spell, args)
    return KEYWORD[op], None if dest == NONE else spell(dest), operands


def _text(op: str, dest: str | None, operands: list[str]) -> str:
    if dest is None:
        return " ".join([op, *operands])
    if op == "CALL":
        return " ".join(["MOVE", dest, op, *operands[:1], "(", *operands[1:], ")"])
    if op in EXPRESSIONS:
        return " ".join(["MOVE", dest, op, *operands])
    return " ".join([op, dest, *operands])


def header_text(name: str, params: int, frame: tuple[int, int] | None) -> str:
    if frame:
        slots, most_arguments = frame
        return f"{name} [{params}] [{slots}] [{most_arguments}]\n"
    return "MAIN\n" if name == MAIN else f"{name} [{params}]\nBEGIN\n"


def statement_line(labels: Sequence[str], text: str) -> str:
    """Put a statement on a line, with its labels in the margin. An exit is not indented."""
    names = " ".join(labels)
    if not text.startswith(("RETURN", "END")):
        return f"{names:7} {text}\n"
    line = f"{names} {text}\n".lstrip()
    return f"{line}END\n" if text.startswith("RETURN") else line


def program_lines(unit: Unit, notes: Mapping[str, str] | None = None) -> Iterator[str]:
    """Write a whole program, in pieces. `notes` has a comment to follow each procedure."""
    for index, procedure in enumerate(unit.procedures.values()):
        if index:
            yield "\n"
        yield header_text(procedure.name, procedure.params, procedure.frame)
        labels = procedure.labels_by_position()
        for pos, quad in enumerate(procedure.fields()):
            yield statement_line(labels.get(pos, ()), quad_text(quad, unit.spell))
        if notes:
            yield f"// {notes[procedure.name]}\n"
