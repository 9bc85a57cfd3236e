"""Prints statements and programs as Spiglet or Kanga."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from itertools import repeat
from typing import Final

from irlive.ir.packed import MAIN, PackedProcedure, Unit, in_pieces
from irlive.ir.quads import KEYWORD, NONE, OPERATORS, Op, Quad

Arguments = tuple[str | int, ...]
# The ops that are written after MOVE and a destination.
EXPRESSIONS: Final = (*(KEYWORD[op] for op in OPERATORS), "HALLOCATE", "CALL")


def statement_text(op: str, dest: str | None, args: Arguments) -> str:
    """Write a statement that is given in the public form, without its labels."""
    if dest is None:
        return " ".join(map(str, (op, *args)))
    if op in EXPRESSIONS:
        return f"MOVE {dest} {expression_text(op, args)}"
    return " ".join(map(str, (op, dest, *args)))


def expression_text(op: str, args: Arguments) -> str:
    words = (op, *args[:1], "(", *args[1:], ")") if op == "CALL" else (op, *args)
    return " ".join(map(str, words))


def public_form(quad: Quad, spell: Callable[[int], str]) -> tuple[str, str | None, Arguments]:
    """Return a quad's op, dest and args as the public Statement has them."""
    args: list[str | int] = []
    if quad.left != NONE:
        args.append(spell(quad.left))
    if quad.literal is not None:
        args.append(quad.literal)
    if quad.right != NONE:
        args.append(spell(quad.right))
    dest = None if quad.dest == NONE else spell(quad.dest)
    return KEYWORD[quad.op], dest, (*args, *map(spell, quad.args))


def quad_text(quad: Quad, spell: Callable[[int], str]) -> str:
    return statement_text(*public_form(quad, spell))


# For each op, the word before the destination, and the word after it if there is one.
_FIRST_WORD = ["MOVE" if word in EXPRESSIONS else word for word in KEYWORD.values()]
_SECOND_WORD = [f" {word}" if word in EXPRESSIONS else "" for word in KEYWORD.values()]


def quad_texts(procedure: PackedProcedure, span: range, spell: Callable[[int], str]) -> list[str]:
    """Return `quad_text` of a run of positions.

    This second printer works a column at a time, and spells each variable once. It is kept for
    its speed (see docs/architecture.md), and tests/ir/test_printing.py holds it to `quad_text`.
    """
    part = slice(span.start, span.stop)
    ops, dests = procedure.ops[part], procedure.dests[part]
    lefts, rights = procedure.lefts[part], procedure.rights[part]
    names = {variable: f" {spell(variable)}" for variable in {*dests, *lefts, *rights} - {NONE}}
    names[NONE] = ""
    literals = ["" if literal is None else f" {literal}" for literal in procedure.literals[part]]
    texts = [
        f"{_FIRST_WORD[op]}{names[dest]}{_SECOND_WORD[op]}{names[left]}{literal}{names[right]}"
        for op, dest, left, literal, right in zip(ops, dests, lefts, literals, rights, strict=True)
    ]
    at = -1
    while (at := ops.find(Op.CALL, at + 1)) >= 0:
        if dests[at] == NONE:
            texts[at] = texts[at].removeprefix("MOVE ")
        else:
            arguments = [f"{spell(arg)} " for arg in procedure.args[span.start + at]]
            texts[at] += f" ( {''.join(arguments)})"
    return texts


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
        for span in in_pieces(range(len(procedure)), 500):
            texts = quad_texts(procedure, span, unit.spell)
            yield from map(statement_line, map(labels.get, span, repeat(())), texts)
        if notes:
            yield f"// {notes[procedure.name]}\n"
