"""Prints statements and programs as Spiglet or Kanga."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import partial
from itertools import count, repeat
from typing import Any, Final, TypeVar

from irlive.base.memo import Memo
from irlive.ir.packed import MAIN, Unit
from irlive.ir.quads import KEYWORD, NONE, OPERATORS, Literal, Op, QuadFields

Word = TypeVar("Word")
Arguments = tuple[str | int, ...]
# The ops that are written after MOVE and a destination.
EXPRESSIONS: Final = (*(KEYWORD[op] for op in OPERATORS), "HALLOCATE", "CALL")
_AT_ONCE = 1000  # statements


def statement_text(op: str, dest: str | None, args: Arguments) -> str:
    """Write a statement that is given in the public form, without its labels."""
    return _text(op, dest, list(map(str, args)))


def quad_text(quad: QuadFields, spell: Callable[[int], str]) -> str:
    return _text(*_parts(quad, spell, str))


class QuadWriter:
    """Writes many statements at once. `_text` lays out each kind of statement for it."""

    def __init__(self, spell: Callable[[int], str]) -> None:
        self._spell = spell
        self._operands = Memo(partial(_operand, spell))

    def texts(self, columns: Sequence[Sequence[Any]]) -> list[str]:
        """Write the statements whose fields are in these columns."""
        operand = self._operands
        return [
            f"{_BEFORE_DEST[op]}{operand[dest]}{_AFTER_DEST[op]}"
            f"{operand[left]}{_LITERALS[literal]}{operand[right]}"
            if op != _CALL
            else quad_text((op, dest, left, right, literal, args), self._spell)
            for op, dest, left, right, literal, args in zip(*columns, strict=True)
        ]


def _operand(spell: Callable[[int], str], variable: int) -> str:
    return "" if variable == NONE else f" {spell(variable)}"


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


_BEFORE_DEST, _AFTER_DEST = zip(
    *(_text(word, "DEST", []).split(" DEST") for word in KEYWORD.values()), strict=True
)
_LITERALS = Memo[Literal, str](lambda literal: "" if literal is None else f" {literal}")
_CALL = Op.CALL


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
    writer = QuadWriter(unit.spell)
    for index, procedure in enumerate(unit.procedures.values()):
        if index:
            yield "\n"
        yield header_text(procedure.name, procedure.params, procedure.frame)
        labels = procedure.labels_by_position()
        for start in range(0, len(procedure), _AT_ONCE):
            texts = writer.texts(procedure.columns().cut(start, start + _AT_ONCE)[:6])
            own_labels = map(labels.get, count(start), repeat(()))
            yield "".join(map(statement_line, own_labels, texts))
        if notes:
            yield f"// {notes[procedure.name]}\n"
